import { align } from "../specs/alignment.ts";
import type { AlgorithmCode } from "./algorithm-code.ts";
import { plainCallOf } from "./inline.ts";
import { Obstacle } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import type { List, Unit } from "./units.ts";

/** A place between two units. */
export interface Gap {
  readonly list: List;
  /** That of the unit after it. */
  readonly index: number;
}

const meets = (some: readonly PlannedStep[], others: readonly PlannedStep[]): boolean =>
  some.some((step) => others.includes(step));

export const hasCode = ({ statements }: Unit): boolean => statements.length > 0;

/** The lists in a unit that have any of some steps. */
function listsWith(code: AlgorithmCode, unit: Unit, steps: readonly PlannedStep[]): List[] {
  const own = code.routineOf(unit.list).name;
  return code.innerLists(unit, [own]).filter(({ units }) => meets(code.stepsIn(...units), steps));
}

/** Whether a unit is the statement of a step that has others under it, and not merely the first of those others. */
function isHeadOf(code: AlgorithmCode, unit: Unit, step: PlannedStep): boolean {
  const below = step.subtree.slice(1);
  const isOnly = !unit.list.units.some(
    (other) => other !== unit && hasCode(other) && meets(code.stepsIn(other), below),
  );
  if (!isOnly || !code.stepsIn(unit).includes(step)) return false;
  if (plainCallOf(code, unit)) return listsWith(code, unit, [step]).length > 0;
  const { text } = code.routineOf(unit.list);
  return (
    unit.lists.length + unit.calls.length > 0 ||
    /\b(if|for|while) \(| \? /.test(text.slice(unit.start, unit.end))
  );
}

function regionIn(code: AlgorithmCode, list: List, steps: readonly PlannedStep[]): Unit[] {
  const units = list.units.filter((unit) => meets(code.stepsIn(unit), steps));
  const isAbove = (other: PlannedStep) => steps.some((step) => step.isUnder(other));
  const foreignTo = (unit: Unit) =>
    code
      .reach(unit)
      .filter(hasCode)
      .flatMap(({ marks }) => marks)
      .concat(code.stepsIn(unit).filter(isAbove))
      .filter((other) => !steps.includes(other) && (!isAbove(other) || isHeadOf(code, unit, other)));
  const working = units.filter(hasCode);
  const [only] = working.length === 1 ? working : [];
  const [inner, ...others] = only ? listsWith(code, only, steps) : [];
  if (only && inner && others.length === 0) {
    const isPlain = plainCallOf(code, only) !== undefined;
    const isAllInside = only.marks.every(
      (step) => !steps.includes(step) || step.whyLeftOut || code.stepsIn(...inner.units).includes(step),
    );
    const isOwnPiece =
      !isPlain && !only.lists.includes(inner) && meets(only.marks, steps) && foreignTo(only).length === 0;
    // The test of a step above them stays, even where its other substeps are carried out elsewhere.
    const isUnderTest =
      only.lists.includes(inner) &&
      only.marks.length > 0 &&
      only.marks.every((one) => isAbove(one) && !steps.includes(one));
    if (isAllInside && !isOwnPiece && (isPlain || isUnderTest || foreignTo(only).length > 0))
      return regionIn(code, inner, steps);
  }
  for (const unit of working) {
    const part = plainCallOf(code, unit)?.name;
    const foreign = foreignTo(unit);
    if (foreign.length === 0) continue;
    const reason = "the model carries it out in one statement with other steps";
    throw new Obstacle(reason, part ? { inline: part } : { join: foreign });
  }
  return units;
}

/** The units of one list that have some steps, with their substeps, and no others. */
export function findRegion(code: AlgorithmCode, tops: readonly PlannedStep[]): Unit[] {
  const steps = tops.flatMap(({ subtree }) => subtree);
  const holds = (list: List, test: (unit: Unit) => boolean) =>
    list.units.some((unit) => code.reach(unit).some((one) => test(one) && meets(one.marks, steps)));
  const working = code.roots.filter(({ body }) => holds(body, hasCode));
  if (working.length > 1)
    throw new Obstacle(`the model spreads it over ${working.map(({ name }) => name).join(" and ")}`);
  const root = working[0] ?? code.roots.find(({ body }) => holds(body, () => true));
  return root ? regionIn(code, root.body, steps) : [];
}

/** The steps whose code stands where the text has them. The others are carried out earlier or later. */
function stepsInOrder(code: AlgorithmCode): Set<PlannedStep> {
  const text = code.plan.root.subtree;
  return new Set(
    code.roots.flatMap(({ body }) => {
      const units = body.units.flatMap((unit) => code.reach(unit));
      const marks = units.flatMap((unit) => (unit.calls.length > 0 ? [] : unit.marks));
      const calls = units.flatMap((unit) => unit.marks.filter((step) => !marks.includes(step)));
      const ids = (steps: readonly PlannedStep[]) => steps.map(({ id }) => String(id));
      const kept = align(ids(text), ids(marks)).flatMap(([i, j]) =>
        j === null ? [] : (text[i ?? -1] ?? []),
      );
      return [...kept, ...calls];
    }),
  );
}

/** Follows a neighbour of a new step down to the list in which they can stand side by side. */
function gapIn(
  code: AlgorithmCode,
  list: List,
  step: PlannedStep,
  anchor: readonly PlannedStep[],
  isAfter: boolean,
): Gap {
  const text = code.plan.root.subtree;
  const has = (unit: Unit) => meets(code.stepsIn(unit), anchor);
  const index = isAfter ? list.units.findLastIndex(has) : list.units.findIndex(has);
  const unit = list.units[index] as Unit;
  const isBeyond = (other: PlannedStep) =>
    !step.isUnder(other) && text.indexOf(other) > text.indexOf(step) === isAfter;
  const inOrder = stepsInOrder(code);
  const beyond = code
    .reach(unit)
    .flatMap((one) => (hasCode(one) ? one.marks : []))
    .filter((other) => isBeyond(other) && inOrder.has(other));
  const heads = text.filter((other) => step.isUnder(other) && hasCode(unit) && isHeadOf(code, unit, other));
  const isClause = (unit.isElse && !isAfter) || (isAfter && list.units[index + 1]?.isElse === true);
  if (beyond.length + heads.length === 0 && !isClause && list.node.type !== "SwitchStatement")
    return { list, index: index + Number(isAfter) };
  const inner = listsWith(code, unit, anchor).at(isAfter ? -1 : 0);
  const isSplit =
    inner &&
    !unit.lists.includes(inner) &&
    !plainCallOf(code, unit) &&
    heads.length === 0 &&
    unit.marks.some((one) => !code.stepsIn(...inner.units).includes(one));
  if (inner && !isSplit) return gapIn(code, inner, step, anchor, isAfter);
  const join = [...unit.marks.filter((one) => !step.isUnder(one)), ...heads];
  throw new Obstacle("the model carries out the steps on each side of it in one statement", { join });
}

/** Where a step that has no code yet belongs: straight after the step before it, in the outermost function that will do. */
export function findGap(code: AlgorithmCode, step: PlannedStep): Gap {
  const inOrder = stepsInOrder(code);
  const units = code.roots.flatMap(({ body }) => body.units.flatMap((unit) => code.reach(unit)));
  const working = units.flatMap((unit) => (hasCode(unit) ? unit.marks : []));
  const at = step.siblings.indexOf(step);
  const nearest = (siblings: readonly PlannedStep[], isWanted: (one: PlannedStep) => boolean) =>
    siblings
      .map(({ subtree }) => subtree.filter((one) => inOrder.has(one)))
      .map((steps) => (code.roots.length > 1 && steps.some(isWanted) ? steps : steps.filter(isWanted)))
      .find(({ length }) => length > 0);
  const [earlier, later] = [step.siblings.slice(0, at).reverse(), step.siblings.slice(at + 1)];
  const isWorking = (one: PlannedStep) => working.includes(one);
  // A comment may stand outside the block of its step, so it is followed only in the algorithm's own list.
  const before =
    nearest(earlier, isWorking) ??
    (step.parent?.parent || nearest(later, isWorking) ? undefined : nearest(earlier, () => true));
  const anchor = before ?? nearest(later, isWorking);
  const root = anchor && code.roots.find(({ body }) => meets(code.stepsIn(...body.units), anchor));
  if (!anchor || !root)
    throw new Obstacle("the model has no code for the steps beside it", {
      join: step.parent?.parent ? [step.parent] : [],
    });
  const { list, index } = gapIn(code, root.body, step, anchor, before !== undefined);
  // The comments for steps that have no code stay in order around it.
  const isPassed = (unit: Unit | undefined, side: readonly PlannedStep[]) =>
    unit !== undefined &&
    !hasCode(unit) &&
    meets(
      unit.marks,
      side.flatMap(({ subtree }) => subtree),
    );
  let place = index;
  while (isPassed(list.units[place], earlier)) place++;
  while (isPassed(list.units[place - 1], later)) place--;
  // Our code for a step that moves may use the fields that were copied for it.
  const isCopy = (unit: Unit | undefined) =>
    unit?.marks.length === 0 &&
    hasCode(unit) &&
    unit.statements.every(({ type }) => type === "VariableDeclaration");
  while (step.subtree.some(({ twin }) => twin) && isCopy(list.units[place])) place++;
  return { list, index: place };
}
