import { LimitExceeded } from "../../agent/errors.ts";
import { blaming, patchFault } from "../../editing/faults.ts";
import type { Model } from "../../model.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import { withThrows } from "../generate/generated-case.ts";
import { mapSteps } from "../shrink/edit.ts";
import type { Models } from "./models.ts";
import type { Difference } from "./observe/difference.ts";
import { isDecisive, observe } from "./observe/index.ts";
import { partingReason, type Reason } from "./reasons.ts";
import { Side } from "./side.ts";

/** A step at which one kind of difference shows: for the first time, or as more of the edited code comes to run. */
export interface Parting {
  readonly difference: Difference;
  /** All that differs at that step. */
  readonly all: readonly Difference[];
  /** The scenario up to and with that step. It passes on the base. */
  readonly scenario: Scenario;
  /** The edits that have been reached, from the last to be so for the first time, and those that this step reached. */
  readonly ran: readonly number[];
  readonly ranInStep: ReadonlySet<number>;
  readonly reason: Reason | null;
  /** If the sides had gone their own ways before this step, the edits that it is the first to reach. */
  readonly firstRan: readonly number[] | null;
}

export interface Comparison {
  readonly partings: readonly Parting[];
  readonly steps: number;
  /** The edits that were reached. */
  readonly ran: ReadonlySet<number>;
}

export interface LockstepOptions {
  /** Goes on past a step that fails on the base, as `run` does. */
  readonly passesFailures?: boolean;
  /** Looks only at what the last step adds to the differences. */
  readonly isLastOnly?: boolean;
  /** Called after each step at which nothing differs. */
  readonly onAgreement?: (base: Side, head: Side, index: number) => void;
}

const settling: Step = { verb: "wait", duration: 0 };

/** Without what it expects. An expectation that let the agent settle leaves a wait of no time in its place. */
export function withoutChecks(scenario: Scenario): Scenario {
  let isRacing = false;
  return mapSteps(scenario, (step) => {
    const wasRacing = isRacing;
    isRacing = step.settle === false && (wasRacing || step.verb !== "expect");
    if (step.verb === "expect") return wasRacing && !isRacing ? settling : null;
    const { returns, ...rest }: Step & { returns?: unknown } = step;
    return returns === undefined ? step : (rest as Step);
  });
}

/** A scenario's steps, and a wait of no time if the last one does not settle. */
export function settledSteps({ steps }: Scenario): readonly Step[] {
  return steps.at(-1)?.settle === false ? [...steps, settling] : steps;
}

const stems: Partial<Record<Step["verb"], string>> = {
  fetch: "fetch",
  bareFetch: "fetch",
  fetchLater: "later",
  load: "load",
};

/** An expectation needs a name to go by, so a step that has none gets one. */
export function named(step: Step, index: number): Step {
  const stem = stems[step.verb];
  return stem === undefined || "as" in step ? step : ({ ...step, as: `${stem}-${index + 1}` } as Step);
}

/** The model threw on the base as well, so the head's patches are not to blame. */
export class BaseFault extends Error {}

function onBase<Result>({ base }: Models, steps: () => Result): Result {
  try {
    return steps();
  } catch (error) {
    throw new BaseFault("the base threw", { cause: patchFault(error, base) });
  }
}

export const isSame = (a: Difference, b: Difference): boolean =>
  a.kind === b.kind && a.what === b.what && a.base === b.base && a.head === b.head;

function walk(
  scenario: Scenario,
  models: Models,
  base: Side,
  head: Side,
  options: LockstepOptions,
): Comparison {
  const partings: Parting[] = [];
  const done: Step[] = [];
  const ran = new Set<number>();
  let before: readonly Difference[] = [];
  let isApart = false;
  const steps = settledSteps(scenario);
  for (const [index, step] of steps.entries()) {
    const performed = named(step, index);
    onBase(models, () => base.perform(performed));
    if (base.stop || (base.hasFailed && !options.passesFailures)) break;
    done.push(base.hasFailed ? settling : withThrows(step, base.session));
    const [ranInStep, reached] = [new Set<number>(), new Set(ran)];
    const note = (edit: number) => {
      ran.add(edit);
      ranInStep.add(edit);
    };
    const all = blaming(models.head, () =>
      models.edits.tracing(note, () => {
        head.perform(performed);
        return observe(base, head, step);
      }),
    );
    // A base that has come near the limit too shows that the case is merely a long one.
    if (
      head.stop instanceof LimitExceeded &&
      base.session.ua.log.entries.length > head.session.ua.limits.events / 4
    )
      break;
    if (all.length === 0) options.onAgreement?.(base, head, index);
    const fresh = all.filter((now) => !before.some((old) => isSame(now, old)));
    const isTold = ({ kind }: Difference) => partings.some(({ difference }) => difference.kind === kind);
    // What follows from an earlier difference is news only if it comes with edited code that had not run.
    const news = options.isLastOnly
      ? fresh.filter(() => index === steps.length - 1)
      : (isApart || fresh.some(isDecisive) ? fresh.slice(0, 1) : fresh).filter(
          (difference) => ran.size > reached.size || !(isApart || isTold(difference)),
        );
    for (const difference of news.filter(
      ({ kind }, at) => news.findIndex((one) => one.kind === kind) === at,
    )) {
      partings.push({
        difference,
        all,
        scenario: { ...scenario, steps: [...done] },
        ran: [...ran].reverse(),
        ranInStep,
        reason: difference.kind.startsWith("header-") ? null : partingReason(base, head),
        firstRan: isApart ? [...ranInStep].filter((edit) => !reached.has(edit)) : null,
      });
    }
    before = all;
    isApart ||= all.some(isDecisive);
    const hasMoreToRun =
      ran.size < models.edits.all.length && !head.stop && head.hasFailed === base.hasFailed;
    if (isApart && !hasMoreToRun && !options.isLastOnly) break;
  }
  return { partings, steps: done.length, ran };
}

/**
 * Runs a scenario without checks on both sides, step by step and with the same choices. It goes on past a
 * difference for as long as more can come of it. Throws `BadInput` for a fault in the head, and `BaseFault`.
 */
export function compareInLockstep(
  scenario: Scenario,
  models: Models,
  options: LockstepOptions = {},
): Comparison {
  const start = (model: Model) => new Side(scenario, model, { limits: models.limits });
  const base = onBase(models, () => start(models.base));
  return walk(
    scenario,
    models,
    base,
    blaming(models.head, () => start(models.head)),
    options,
  );
}
