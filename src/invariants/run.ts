import type { Model } from "../model.ts";
import type { Scenario } from "../scenario/types.ts";
import { type RunOptions, runSteps, type Session } from "../session/session.ts";
import { builtInInvariants } from "./built-in.ts";
import { Checker, InvariantSet } from "./checker.ts";
import type { Invariant, Violation } from "./invariant.ts";

/** The built-in invariants, then those of the model's patches, then `extra`. */
export function invariantsFor({ patches }: Model, extra: readonly Invariant[] = []): InvariantSet {
  return new InvariantSet([
    ...builtInInvariants,
    ...patches.flatMap((patch) => patch.invariants ?? []),
    ...extra,
  ]);
}

export interface CheckedRun {
  readonly session: Session;
  readonly violations: readonly Violation[];
}

/** `runSteps`, with the invariants checked after each step. */
export function runChecked(
  scenario: Scenario,
  model: Model,
  set: InvariantSet,
  options: RunOptions = {},
): CheckedRun {
  let checker: Checker | undefined;
  const session = runSteps(scenario, model, {
    ...options,
    afterStep(session, step, index) {
      checker ??= new Checker(session.ua, set);
      if (step.settle !== false) checker.settled();
      options.afterStep?.(session, step, index);
    },
  });
  checker ??= new Checker(session.ua, set);
  if (session.stop === null) checker.settled(true);
  else checker.catchUp();
  return { session, violations: checker.violations };
}
