import type { Remedy } from "./obstacle.ts";
import { isOtherwise, type PlannedStep } from "./plan.ts";

/** Neighbouring steps whose code is rewritten as one. */
export interface Span {
  readonly steps: readonly PlannedStep[];
  /** The edits that it is for. */
  readonly causes: readonly PlannedStep[];
  /** Steps that are translated, though they may not have changed. */
  readonly forced: readonly PlannedStep[];
}

/** The step itself, or the one above it that is in some list. */
const liftedTo = (parent: PlannedStep, step: PlannedStep): PlannedStep =>
  step.parent === parent || step.parent === null ? step : liftedTo(parent, step.parent);

/** The least run of one list that has some steps, and that cuts no chain of "If" and "Otherwise", old or new. */
function runOver(steps: readonly PlannedStep[]): PlannedStep[] {
  let parent = steps[0]?.parent as PlannedStep;
  while (parent.parent && !steps.every((step) => step.isUnder(parent))) parent = parent.parent;
  const { children } = parent;
  const places = steps.map((step) => children.indexOf(liftedTo(parent, step)));
  let [first, last] = [Math.min(...places), Math.max(...places)];
  const ties = children.flatMap((step, index) =>
    (["added", "removed"] as const).flatMap((absent) => {
      const isTied = step.change !== absent && isOtherwise(absent === "added" ? step.old : step.now);
      const partner = children.findLastIndex((other, at) => at < index && other.change !== absent);
      return isTied && partner >= 0 ? [[partner, index] as const] : [];
    }),
  );
  for (const _ of ties)
    for (const [from, to] of ties)
      if (from <= last && to >= first) [first, last] = [Math.min(first, from), Math.max(last, to)];
  return children.slice(first, last + 1);
}

/** The removed steps in whose place a new one stands. They are one edit, so that the old code stays if the new cannot be written. */
function replacedBy(step: PlannedStep): PlannedStep[] {
  const { siblings } = step;
  const isInRun = ({ change, twin }: PlannedStep) => (change === "added" || change === "removed") && !twin;
  const at = siblings.indexOf(step);
  const first = siblings.findLastIndex((other, index) => index < at && !isInRun(other)) + 1;
  const end = siblings.findIndex((other, index) => index > at && !isInRun(other));
  const run =
    isInRun(step) && step.change === "added" && !step.isBranch
      ? siblings.slice(first, end < 0 ? undefined : end)
      : [];
  return run.filter(({ change, whyLeftOut }) => change === "removed" && whyLeftOut === undefined);
}

/** Whether a step's code is written afresh with all its substeps, so that edits under it need no more work. */
export const isWhole = (step: PlannedStep, { causes, forced }: Span): boolean =>
  [...causes, ...forced].some((other) => other.isUnder(step));

/** The spans of some edits, in the order of the text. */
export function spansOf(
  edits: readonly PlannedStep[],
  remedies: ReadonlyMap<PlannedStep, readonly Remedy[]>,
): Span[] {
  const wanted = edits.flatMap((edit): Span[] => {
    const own = remedies.get(edit) ?? [];
    const joined = own.flatMap(({ join = [] }) => join);
    const others = own.flatMap(({ translate = [] }) => translate);
    return [
      { steps: runOver([edit, ...joined, ...replacedBy(edit)]), causes: [edit], forced: joined },
      ...others.map((step) => ({ steps: runOver([step]), causes: [edit], forced: [step] })),
    ];
  });
  const takesIn = (a: Span, b: Span) =>
    a.steps.some((step) =>
      b.steps.some((other) => other === step || (other.isUnder(step) && isWhole(step, a))),
    );
  const spans: Span[] = [];
  for (let span = wanted.shift(); span; span = wanted.shift()) {
    const index = spans.findIndex((other) => takesIn(other, span) || takesIn(span, other));
    const [other] = index < 0 ? [] : spans.splice(index, 1);
    if (other === undefined) spans.push(span);
    else {
      const both = (part: keyof Span) => [...new Set([...other[part], ...span[part]])];
      wanted.unshift({ steps: runOver(both("steps")), causes: both("causes"), forced: both("forced") });
    }
  }
  let root = edits[0];
  while (root?.parent) root = root.parent;
  const text = root?.subtree ?? [];
  const placeOf = ({ steps }: Span) => text.indexOf(steps[0] as PlannedStep);
  return spans.sort((a, b) => placeOf(a) - placeOf(b));
}
