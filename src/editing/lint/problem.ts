import type { Step } from "../prose/steps.ts";

export type Rule =
  | "undefined-variable"
  | "out-of-scope"
  | "used-before-let"
  | "defined-twice"
  | "unused-variable"
  | "argument-count"
  | "wrong-record"
  | "unknown-value"
  | "unreachable-step";

/** What a rule has found in one passage. */
export interface Finding {
  readonly rule: Rule;
  readonly message: string;
  readonly step: Step;
  readonly line: number;
  /** The words at fault, as a reader sees them. The caret goes under them. */
  readonly subject: string;
  /** How many times the same variable stands earlier on the line. */
  readonly repeat?: number;
}
