import { plural } from "../../infra/numbers.ts";
import type { Link } from "../prose/grammar/syntax.ts";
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
function countInBrackets(run: readonly Token[], at: number): number[] {
  if (!isWord(run[at + 1], "(")) return [];
  let [depth, count] = [0, Number(!isWord(run[at + 2], ")"))];
  for (const token of run.slice(at + 1)) {
    if (isWord(token, "(", "[", "«", "{")) depth++;
    else if (isWord(token, ")", "]", "»", "}") && --depth === 0) return [count];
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

/** How many phrases follow a link in its clause. Each may be an argument, whatever the grammar takes it for. */
function countPhrases(run: readonly Token[], at: number): number {
  const clause = shapeOf(run.slice(at + 1)).replace(/(^| )(\.$|\. [a-z]|;|then|is|↓).*/, "");
  return clause === "" ? 0 : clause.replace(/^(, )?[a-z]+ /, "").split(separator).length;
}

/** The number of arguments at a call, if it is too low in every reading, or too high. */
function misfitOf(step: Step, run: readonly Token[], at: number, signature: Signature): number | undefined {
  const [least, most] = countTaken(signature);
  if (signature.isBracketed) return countInBrackets(run, at).find((count) => count < least || count > most);
  // The subject of "|list| matches |origin|" may have no name in the lead-in.
  const hasSubject = at > 0 && (run[at - 1]?.kind !== "word" || isWord(run[at - 1], "]", ")", "not", "it"));
  const phrases = countPhrases(run, at);
  if (phrases >= least && phrases <= most) return undefined;
  const counts = callsOf(step, run[at] as Link).map(countGiven);
  const isWrong =
    phrases < least
      ? counts.every(([, high]) => high < least)
      : counts.every(([low]) => low > most + Number(hasSubject));
  return isWrong ? counts[0]?.[1] : undefined;
}

function* checkStep(step: Step, spec: Spec): Generator<Finding> {
  for (const run of runsOfStep(step)) {
    for (const [at, link] of run.entries()) {
      if (link.kind !== "link") continue;
      const signature = spec.signatureOf(link.term);
      const count = signature && misfitOf(step, run, at, signature);
      if (!signature || count === undefined) continue;
      const subject = textOfTokens(link.shown);
      yield {
        rule: "argument-count",
        message: messageOf(subject, signature, count),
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
