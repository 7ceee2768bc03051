import type { Link } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import { type Token, type TokenOf, textOfTokens } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Inference } from "./inference.ts";
import type { Finding } from "./problem.ts";
import { callsOf } from "./readings.ts";
import type { Spec } from "./spec.ts";
import { readType } from "./types.ts";
import { didYouMean, isWord, runsOfStep, shapeOf } from "./words.ts";

/** The strings in `"a", "b", or "c"`, at the start of some tokens. */
function stringsAt(tokens: readonly Token[]): TokenOf<"literal">[] {
  const isPart = (token: Token) => token.kind === "literal" || isWord(token, ",", "or", "nor", "null");
  const end = tokens.findIndex((token) => !isPart(token));
  const strings = tokens
    .slice(0, end < 0 ? undefined : end)
    .filter((token): token is TokenOf<"literal"> => token.kind === "literal" && token.type === "string");
  // In `mode is "a" or "b" is in the list`, the last begins another clause.
  const isSubject =
    tokens[end - 1] === strings.at(-1) &&
    (isWord(tokens[end], "is", "followed", "concatenated") || tokens[end]?.kind === "link");
  return isSubject ? strings.slice(0, -1) : strings;
}

/** The strings that the variable or the field at some place is compared with, set to, or switched on. */
function stringsFor(run: readonly Token[], at: number): TokenOf<"literal">[] {
  const after = run.slice(at + 1, at + 60);
  const [shape, before] = [shapeOf(after), shapeOf(run.slice(Math.max(0, at - 12), at))];
  const path = String.raw`(?: (?:\$|\[\S*\]) 's)*$`;
  if (new RegExp(String.raw`\bof${path}`).test(before)) return [];
  const verb = /^(is set to|set to|is( not)?( either| neither| one of)?|to)(?= ("|null))/.exec(shape)?.[0];
  if (verb && (verb !== "to" || new RegExp(String.raw`(?:set|\[set\]|and)${path}`).test(before)))
    return stringsAt(after.slice(verb.split(" ").length));
  if (!new RegExp(`(?:switch|switching|depending) on${path}`).test(before)) return [];
  return after.slice(0, 2).flatMap((token) => {
    if (token.kind === "pairs") return token.pairs.flatMap(({ names }) => names.flatMap(stringsAt));
    return token.kind === "steps"
      ? token.steps.flatMap(({ conditions }) => conditions.flatMap(stringsAt))
      : [];
  });
}

/** Some strings, and what they must be values of. */
interface Demand {
  readonly of: string;
  readonly allowed: readonly string[];
  readonly strings: readonly { readonly value: string; readonly line: number }[];
}

/** A string that every reading passes in the same place, in a call that passes every parameter that it must. */
function demandsOfCall(step: Step, link: Link, spec: Spec): Demand[] {
  const parameters = spec.signatureOf(link.term)?.parameters ?? [];
  const needed = parameters.filter(({ isOptional }) => !isOptional).length;
  return parameters.flatMap(({ name, type, isOptional }, at) => {
    const allowed = isOptional ? undefined : spec.stringsOf(readType(type));
    if (allowed === undefined) return [];
    const [value, ...others] = callsOf(step, link).map(({ args }) => {
      const given = args.length >= needed && args.length <= parameters.length ? args[at]?.value : undefined;
      return given?.kind === "text" && given.type === "string" ? given.value : undefined;
    });
    const line =
      runsOfStep(step)
        .flat()
        .find((token) => token.kind === "literal" && token.value === value)?.line ?? link.line;
    return value !== undefined && others.every((other) => other === value)
      ? { of: name, allowed, strings: [{ value, line }] }
      : [];
  });
}

function demandsIn(step: Step, spec: Spec, inference: Inference): Demand[] {
  return runsOfStep(step).flatMap((run) =>
    run.flatMap((token, at) => {
      const allowed = spec.stringsOf(inference.typeAt(run, at));
      return [
        ...(allowed ? [{ of: textOfTokens([token]), allowed, strings: stringsFor(run, at) }] : []),
        ...(token.kind === "link" ? demandsOfCall(step, token, spec) : []),
      ];
    }),
  );
}

/** Strings that are not in the enumeration which they are compared with, put into or passed as. */
export function checkValues({ passage }: Algorithm, spec: Spec, inference: Inference): Finding[] {
  return passage.steps.flatMap((step) =>
    demandsIn(step, spec, inference).flatMap(({ of, allowed, strings }) =>
      strings
        .filter(({ value }) => !allowed.includes(value))
        .map(({ value, line }): Finding => {
          const advice =
            didYouMean(value, allowed) || `, which has ${allowed.map((one) => `"${one}"`).join(", ")}`;
          return {
            rule: "unknown-value",
            message: `"${value}" is not a value of ${of}${advice}`,
            step,
            line,
            subject: value,
          };
        }),
    ),
  );
}
