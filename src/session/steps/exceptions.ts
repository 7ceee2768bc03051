import { because } from "../../log/notes.ts";
import type { Step } from "../../scenario/types.ts";
import { failed, type StepCheck } from "../failure.ts";

interface Thrown {
  readonly name: string;
  readonly message: string;
  readonly reason?: string;
}

/** Holds what a step threw, or that it threw nothing, against its `throws`. */
export function judgeException(step: Step, thrown: Thrown | null): StepCheck | undefined {
  const wanted = "throws" in step ? step.throws : undefined;
  if (wanted === thrown?.name) return undefined;
  if (thrown === null)
    return failed("throws", `expected ${step.verb} to throw ${wanted}, but it did not throw`);
  const actual = `${thrown.name}: ${thrown.message}`;
  const notes = thrown.reason === undefined ? [] : [because("", thrown.reason)];
  if (wanted === undefined) return failed(step.verb, `${step.verb} threw ${actual}`, ...notes);
  return failed("throws", `expected ${step.verb} to throw ${wanted}, but it threw ${actual}`, ...notes);
}
