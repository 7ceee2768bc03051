import type { Step } from "../prose/steps.ts";
import { type Token, type TokenOf, textOfTokens } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Inference } from "./inference.ts";
import type { Finding } from "./problem.ts";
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
  const branches = after.slice(0, 2).find((token) => token.kind === "steps");
  if (!branches || !new RegExp(`(?:switch|switching|depending) on${path}`).test(before)) return [];
  return branches.steps.flatMap(({ conditions }) => conditions.flatMap(stringsAt));
}

function* checkStep(step: Step, inference: Inference): Generator<Finding> {
  for (const run of runsOfStep(step)) {
    for (const [at, token] of run.entries()) {
      const values = inference.valuesOf(inference.typeAt(run, at));
      if (values === undefined) continue;
      for (const { value, line } of stringsFor(run, at).filter((one) => !values.includes(one.value))) {
        const advice =
          didYouMean(value, values) || `, which is one of ${values.map((one) => `"${one}"`).join(", ")}`;
        yield {
          rule: "unknown-value",
          message: `"${value}" is not a value of ${textOfTokens([token])}${advice}`,
          step,
          line,
          subject: value,
        };
      }
    }
  }
}

/** Strings that are not in the enumeration which they are compared with or put into. */
export function checkValues({ passage }: Algorithm, inference: Inference): Finding[] {
  return passage.steps.flatMap((step) => [...checkStep(step, inference)]);
}
