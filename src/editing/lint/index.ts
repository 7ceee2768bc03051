import { getOrCreate } from "../../infra/lists.ts";
import { plural } from "../../infra/numbers.ts";
import { BadInput, type Place, quote } from "../../scenario/bad-input.ts";
import { SourceText } from "../../scenario/load/source-text.ts";
import { type Passage, readPassages } from "../prose/passages.ts";
import { algorithmsOf } from "./algorithm.ts";
import { checkCalls } from "./calls.ts";
import { Inference } from "./inference.ts";
import { locate } from "./locate.ts";
import type { Finding, Rule } from "./problem.ts";
import { checkReachability } from "./reachability.ts";
import { checkRecords } from "./records.ts";
import { Spec } from "./spec.ts";
import { checkValues } from "./values.ts";
import { checkVariables } from "./variables.ts";

/** A mistake in a spec's source. */
export interface Problem extends Place {
  readonly rule: Rule;
  readonly message: string;
  /** The name of the algorithm that it is in. */
  readonly algorithm: string;
  /** The number of its step, or "" outside the steps. */
  readonly step: string;
}

type Found = Finding & { readonly passage: Passage };

type Reader = (source: string) => readonly Passage[];

function findAll(
  source: string,
  read: Reader,
  isWanted: (passage: Passage) => boolean = () => true,
): Found[] {
  const algorithms = algorithmsOf(source, read(source));
  const spec = new Spec(algorithms, source);
  return algorithms
    .filter(({ passage }) => isWanted(passage))
    .flatMap((algorithm) => {
      const inference = new Inference(algorithm, spec);
      return [
        ...checkVariables(algorithm),
        ...checkCalls(algorithm, spec),
        ...checkRecords(algorithm, spec, inference),
        ...checkValues(algorithm, spec, inference),
        ...checkReachability(algorithm),
      ].map((finding) => ({ ...finding, passage: algorithm.passage }));
    });
}

/** Ways to know a problem again, the surest first: its step may have been reworded, or moved to another algorithm. */
const identities: readonly ((found: Found) => string[])[] = [
  ({ passage, step }) => [passage.key, step.text],
  ({ passage }) => [passage.key],
  ({ step }) => [step.text],
];

/** Each old problem accounts for one of the present ones. */
function without(present: readonly Found[], old: readonly Found[]): Found[] {
  const [left, unmatched] = [new Set(present), new Set(old)];
  for (const identity of identities) {
    const keyOf = (found: Found) => JSON.stringify([found.rule, found.subject, ...identity(found)]);
    const waiting = new Map<string, Found[]>();
    for (const found of unmatched) getOrCreate(waiting, keyOf(found), () => []).push(found);
    for (const found of left) {
      const match = waiting.get(keyOf(found))?.shift();
      if (match && unmatched.delete(match)) left.delete(found);
    }
  }
  return [...left];
}

/**
 * The problems in a Bikeshed source, in the order of the text. Given an earlier revision of it too, only those that are new.
 * A variable that an algorithm lacks is reported once, however often it is used.
 */
export function lintSource(
  file: string,
  source: string,
  earlier?: string,
  read: Reader = readPassages,
): Problem[] {
  try {
    return problemsIn(file, source, earlier, read);
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack"))
      throw new BadInput(`the markup of ${quote(file)} is nested too deeply to read`);
    throw error;
  }
}

function problemsIn(file: string, source: string, earlier: string | undefined, read: Reader): Problem[] {
  const { text } = new SourceText(file, source);
  const found = findAll(text, read);
  const [keys, steps] = [
    new Set(found.map(({ passage }) => passage.key)),
    new Set(found.map(({ step }) => step.text)),
  ];
  const mayMatch = ({ key, body }: Passage) =>
    keys.has(key) || [body, ...body.descendants].some((step) => steps.has(step.text));
  const old =
    earlier === undefined || found.length === 0
      ? []
      : findAll(new SourceText(file, earlier).text, read, mayMatch);
  const groups = new Map<string | Found, Found[]>();
  for (const one of without(found, old)) {
    const hasOneCure = ["undefined-variable", "out-of-scope", "used-before-let"].includes(one.rule);
    getOrCreate(groups, hasOneCure ? `${one.passage.key} ${one.rule} ${one.subject}` : one, () => []).push(
      one,
    );
  }
  const lines = text.split("\n");
  return [...groups.values()]
    .map((group): Problem => {
      const [first] = group as [Found];
      const more = new Set(group.map(({ step }) => step)).size - 1;
      return {
        file,
        ...locate(first, lines),
        rule: first.rule,
        message:
          more > 0
            ? first.message.replace(/;|$/, ` (here and in ${plural(more, "later step")})$&`)
            : first.message,
        algorithm: first.passage.name,
        step: first.step.number,
      };
    })
    .sort((a, b) => a.line - b.line || a.column - b.column);
}
