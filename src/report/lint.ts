import type { Problem } from "../editing/lint/index.ts";
import { excerpt, formatPlace } from "./excerpt.ts";
import type { Style } from "./style.ts";

/** A problem in a spec's source: its place and message, its line with a caret, and the step that it is in. */
export function formatProblem(problem: Problem, style: Style): string[] {
  const { rule, message, algorithm, step } = problem;
  return [
    `${style.bold(formatPlace(problem))}: ${style.red(rule)}: ${style.plain(message)}`,
    ...excerpt(problem, style).map((line) => `  ${line}`),
    `  ${style.dim(`in ${algorithm}${step && `, step ${step}`}`)}`,
  ];
}
