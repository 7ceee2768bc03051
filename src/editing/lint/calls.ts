import { plural } from "../../infra/numbers.ts";
import type { Signature } from "../prose/signature.ts";
import type { Step } from "../prose/steps.ts";
import { type Token, textOfTokens } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Finding } from "./problem.ts";
import { type Call, callsOf } from "./readings.ts";
import type { Spec } from "./spec.ts";
import { isWord, runsOfStep, shapeOf } from "./words.ts";

/** The least and the most that a count can be taken for. */
type Range = readonly [least: number, most: number];

const separator = / (?:, and|,|and|to|from|in|into|on|with|for|given|using|as|at|of|by|against) /;

function countTaken({ title, parameters, isBracketed }: Signature): Range {
  // A subject need not stand beside the link, as in "|a| is not exposed in |b|". Web IDL lets callers leave a realm out.
  const needed = new Set(
    parameters
      .filter(({ name, isOptional, isSubject }) => !isOptional && !isSubject && name !== "realm")
      .map(({ position }) => position),
  );
  // An algorithm that is for a record may leave the record itself unnamed.
  return [needed.size, parameters.length + Number(!isBracketed && Boolean(title?.term.scope))];
}

/** A tuple may be one argument or several, and "in parallel" or "within a document" may be none. */
function countGiven({ args }: Call): Range {
  const sure = args.filter(
    ({ lead, value }, at) => value.kind !== "term" && (at === 0 || /^(|given|with)$/.test(lead)),
  );
  return [
    sure.length,
    args.reduce((sum, { value }) => sum + (value.kind === "tuple" ? value.items.length : 1), 0),
  ];
}

/** The arguments of `Name(a, b)`, where `at` is the place of the name. */
function countInBrackets(run: readonly Token[], at: number): Range[] {
  if (!isWord(run[at + 1], "(")) return [];
  let [depth, count] = [0, Number(!isWord(run[at + 2], ")"))];
  for (const token of run.slice(at + 1)) {
    if (isWord(token, "(", "[", "«", "{")) depth++;
    else if (isWord(token, ")", "]", "»", "}") && --depth === 0) return [[count, count]];
    else if (depth === 1 && isWord(token, ",")) count++;
  }
  return [];
}

function messageOf(name: string, { parameters }: Signature, given: number): string {
  const [least, most] = [parameters.filter(({ isOptional }) => !isOptional).length, parameters.length];
  const taken = least === most ? most : `${least} ${most > least + 1 ? "to" : "or"} ${most}`;
  const names = parameters.map((one) => (one.isOptional ? `optional ${one.name}` : one.name)).join(", ");
  return `"${name}" is given ${plural(given, "argument")}, but takes ${taken}${names && `: ${names}`}`;
}

/** The number of arguments at a call, if it is too low in every reading, or too high. */
function misfitOf(
  counts: readonly Range[],
  signature: Signature,
  run: readonly Token[],
  at: number,
): number | undefined {
  const [least, most] = countTaken(signature);
  const isProse = !signature.isBracketed;
  // The subject of "|list| matches |origin|" may have no name in the lead-in.
  const hasSubject =
    isProse && at > 0 && (run[at - 1]?.kind !== "word" || isWord(run[at - 1], "]", ")", "not", "it"));
  // The grammar may take the last arguments for another call's, or for the next statement.
  const clause = shapeOf(run.slice(at + 1))
    .replace(/^(, )?[a-z]+ /, "")
    .replace(/(^| )(\.$|\. [a-z]|;|then|is|↓).*/, "");
  const mayGoOn = isProse && clause.split(separator).length >= Math.max(2, least);
  const isWrong =
    (!mayGoOn && counts.every(([, high]) => high < least)) ||
    counts.every(([low]) => low > most + Number(hasSubject));
  return isWrong ? counts[0]?.[1] : undefined;
}

function* checkStep(step: Step, spec: Spec): Generator<Finding> {
  for (const run of runsOfStep(step)) {
    for (const [at, link] of run.entries()) {
      const signature = link.kind === "link" ? spec.signatureOf(link.term) : undefined;
      if (link.kind !== "link" || signature === undefined) continue;
      const counts = signature.isBracketed ? countInBrackets(run, at) : callsOf(step, link).map(countGiven);
      const counted = misfitOf(counts, signature, run, at);
      if (counted === undefined) continue;
      const subject = textOfTokens(link.shown);
      yield {
        rule: "argument-count",
        message: messageOf(subject, signature, counted),
        step,
        line: link.line,
        subject,
      };
    }
  }
}

/** Calls of this spec's own algorithms that have too few arguments in every reading, or too many. */
export function checkCalls({ passage }: Algorithm, spec: Spec): Finding[] {
  return passage.steps.flatMap((step) => [...checkStep(step, spec)]);
}
