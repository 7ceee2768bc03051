import { builtInInvariants } from "../invariants/built-in.ts";
import { Checker, InvariantSet } from "../invariants/checker.ts";
import type { Violation } from "../invariants/invariant.ts";
import type { Model } from "../model.ts";
import { type Pausing, withoutPauses } from "../network/handlers/calls.ts";
import type { Scenario } from "../scenario/types.ts";
import { runningSteps, type Session, type StepsOptions } from "../session/session.ts";
import { openPages, pagesFor } from "./pages.ts";

/** The built-in invariants, and then those of the model's patches. */
export function invariantsFor({ patches }: Model): InvariantSet {
  return new InvariantSet([...builtInInvariants, ...patches.flatMap((patch) => patch.invariants ?? [])]);
}

export interface RunOptions extends Omit<StepsOptions, "pages"> {
  /** Checked after each step. */
  invariants?: InvariantSet | undefined;
}

export interface Run {
  readonly session: Session;
  readonly violations: readonly Violation[];
}

/**
 * Runs a scenario from start to end. Commands, searches and the library all do it through here.
 * If the scenario needs pages, or has a site, which may answer with anything, they must have been loaded.
 */
export function runInModel(scenario: Scenario, model: Model, options: RunOptions = {}): Run {
  return withoutPauses(runningInModel(scenario, model, options));
}

/** The same, for a scenario whose routes may have handlers. */
export function* runningInModel(scenario: Scenario, model: Model, options: RunOptions): Pausing<Run> {
  const { invariants, site } = options;
  let checker: Checker | undefined;
  try {
    const session = yield* runningSteps(scenario, model, {
      ...options,
      pages: site ? openPages() : pagesFor(scenario),
      beforeSteps(session) {
        checker = invariants && new Checker(session.ua, invariants);
        options.beforeSteps?.(session);
      },
      afterStep(session, step, index) {
        if (step.settle !== false) checker?.settled();
        options.afterStep?.(session, step, index);
      },
    });
    if (session.stop === null) checker?.settled(true);
    else checker?.catchUp();
    return { session, violations: checker?.violations ?? [] };
  } finally {
    site?.live?.hangUp();
    options.calls?.hangUp();
  }
}
