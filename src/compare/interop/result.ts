import type { Confirmation } from "./confirm.ts";
import type { Group } from "./group.ts";
import type { SpecSteps } from "./spec-steps.ts";

/** A group, with all that the command has learned of it and written for it. */
export interface Finding extends Group {
  readonly id: string;
  readonly file: string | null;
  /** Why its file could not be written, and the text that it was to hold. */
  readonly error?: string;
  readonly yaml?: string;
  readonly specSteps: readonly SpecSteps[];
  /** How many scenarios showed it, and which of the given ones. */
  readonly cases: number;
  readonly sources: readonly string[];
  /** Empty unless real browsers were asked. */
  confirmations: readonly Confirmation[];
  /** The paths of its report and its web-platform test, and why there is no such test. */
  report: string | null;
  test: string | null;
  whyNoTest: string | null;
}

/** Whether every browser that departs was seen to. */
export function isConfirmed({ confirmations }: Pick<Finding, "confirmations">): boolean {
  return confirmations.length > 0 && confirmations.every(({ verdict }) => verdict === "confirmed");
}

export interface InteropResult {
  readonly browsers: readonly string[];
  readonly findings: readonly Finding[];
  readonly runs: number;
  /** Null if no scenario was generated. */
  readonly seed: number | null;
  /** Each reason why some difference may be missing. */
  readonly gaps: readonly string[];
}
