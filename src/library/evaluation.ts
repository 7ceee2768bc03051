import { isDeepStrictEqual } from "node:util";
import { BadInput } from "../scenario/bad-input.ts";
import type { StepInput } from "../scenario/input.ts";
import { describeValue } from "../scenario/load/check.ts";
import { checkOptions } from "./options.ts";

export interface EvaluateOptions {
  /** The tab, frame or worker. By default it is the tab that was opened last. */
  in?: string | undefined;
}

function argumentText(argument: unknown): string {
  if (argument === undefined) return "";
  const json = JSON.stringify(argument);
  // A clone is of this realm, as what is parsed is.
  if (json !== undefined && isDeepStrictEqual(JSON.parse(json), structuredClone(argument))) return json;
  throw new BadInput("evaluate passes its argument as JSON, and this one would not survive that");
}

/** The `eval` step for the arguments of `evaluate`. */
export function evaluationStep([code, ...rest]: unknown[]): StepInput {
  if (typeof code !== "string" && typeof code !== "function")
    throw new BadInput(`evaluate takes a function or a script, but found ${describeValue(code)}`);
  const script = typeof code === "string" ? code : `(${String(code)})(${argumentText(rest.shift())})`;
  const [options = {}] = rest;
  checkOptions("evaluate", options, ["in"], [[], ""]);
  return { eval: script, ...(options as { in?: string }) };
}
