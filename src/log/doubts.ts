import type { Note } from "./notes.ts";

const doubtCodes = [
  "ambiguous-url",
  "near-miss",
  "unused-route",
  "empty-script",
  "nothing-released",
  "unknown-method",
  "nothing-checked",
  "unused-schedule",
  "unused-network",
  "instant-network",
] as const;

/** Why a scenario may prove less than its author thinks. */
export type DoubtCode = (typeof doubtCodes)[number];

/** Whether a warning is about the scenario, and not about its pages or the model. */
export function isDoubt({ reason }: Note): boolean {
  return doubtCodes.includes(reason as DoubtCode);
}
