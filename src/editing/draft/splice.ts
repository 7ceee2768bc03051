import type { FunctionDeclaration } from "@babel/types";
import { livingConstants } from "../../agent/constants.ts";
import type { Step } from "../prose/steps.ts";
import { parts } from "../translate/bindings/places.ts";
import type { Routine } from "./algorithm-code.ts";
import { editBranch, swapSubject } from "./branches.ts";
import { refreshesAfter } from "./checks.ts";
import { aboveGuards, checkReached, letErrorsReach } from "./early-exits.ts";
import { swapCondition } from "./heads.ts";
import type { HoleRequest } from "./holes.ts";
import { findGap, findRegion, type Gap, hasCode } from "./locate.ts";
import { markOf, withoutMarks } from "./marks.ts";
import { Obstacle } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import { attempt, type Job, Rewriter, textOfUnits } from "./rewrite.ts";
import type { Span } from "./spans.ts";
import { proseOf } from "./step-writer.ts";
import { fitted, indentAt, leaves, type Range, type Replacement } from "./syntax.ts";
import type { Unit } from "./units.ts";
import { editValues, onlySwap, valueChangeOf } from "./values.ts";
import type { Workspace } from "./workspace.ts";

const LONG_LIST = 8;

/** For each step, an edit to a list of values outside the algorithm's functions, with that declaration's key. */
export type ListEdits = Map<PlannedStep, [key: string, edit: Replacement]>;

/** The units that have a step's own words: those of its substeps are not among them. */
function ownUnits({ code }: Job, step: PlannedStep): Unit[] {
  const all = code.roots.flatMap(({ body }) => body.units.flatMap((unit) => code.reach(unit)));
  return all.filter(
    (unit) =>
      hasCode(unit) &&
      unit.marks.includes(step) &&
      unit.lists.every(({ units }) => code.stepsIn(...units).length === 0),
  );
}

/** If a step's one change is to a number that is a constant of the model for that step alone: its name and new value. */
export function changedConstant(
  job: Job,
  step: PlannedStep,
  { index }: Workspace,
): [string, string] | undefined {
  const change = step.change === "reworded" && valueChangeOf(step.old as Step, step.now as Step);
  const [from, to] = (change && onlySwap(change)) || [];
  const text = ownUnits(job, step).map((unit) =>
    job.code.routineOf(unit.list).text.slice(unit.start, unit.end),
  );
  const names = [...text.join().matchAll(/ua\.constants\.(\w+)/g)].map(([, name = ""]) => name);
  const [name, ...others] = names.filter(
    (one) => from !== undefined && Reflect.get(livingConstants, one) === from,
  );
  if (name === undefined || others.length > 0) return undefined;
  const uses = Object.values(index.declarations).flatMap(({ parts }) =>
    parts.flatMap((part) =>
      typeof part === "string" ? (part.match(new RegExp(`constants\\.${name}\\b`, "g")) ?? []) : [],
    ),
  );
  return uses.length === 1 ? [name, JSON.stringify(to)] : undefined;
}

/** Where only a step's strings or numbers have changed, changes those of our code, or of a list that it names. */
function swapValues(
  job: Job,
  step: PlannedStep,
  workspace: Workspace,
  lists: ListEdits,
  isExact = true,
): boolean {
  const change = valueChangeOf(step.old as Step, step.now as Step);
  const own = ownUnits(job, step).map((range) => ({ routine: job.code.routineOf(range.list), range }));
  const named = own.flatMap(({ routine, range }) =>
    (workspace.declaration(routine.key)?.parts ?? []).flatMap((part) => {
      const isList =
        typeof part !== "string" &&
        routine.text.slice(range.start, range.end).includes(part.name) &&
        workspace.usersOf(part.key).length === 1;
      return isList && workspace.declaration(part.key) && workspace.textOf(part.key).startsWith("const ")
        ? part.key
        : [];
    }),
  );
  const places = [
    ...own.map((one) => ({ ...one, text: one.routine.text, key: "" })),
    ...[...new Set(named)].map((key) => ({ key, routine: undefined, text: workspace.textOf(key) })),
  ];
  const [place, replacement] = (change && editValues(places, change, isExact)) ?? [];
  if (place?.routine && replacement) job.code.edit(place.routine, replacement);
  else if (place && replacement) lists.set(step, [place.key, replacement]);
  return place !== undefined;
}

/** A step whose mark stands by no statement is carried out somewhere that the marks do not show. */
function checkHasCode({ code }: Job, { steps, forced }: Span, region: readonly Unit[]): void {
  for (const step of steps.filter(
    (one) => one.change !== "added" && (one.change !== "same" || forced.includes(one)),
  )) {
    const units = region
      .flatMap((unit) => code.reach(unit))
      .filter(({ marks }) => marks.some((one) => step.subtree.includes(one)));
    const isLoop = ({ statements }: Unit) => statements.some(({ type }) => type === "WhileStatement");
    if (/^while\b/i.test(step.old?.text ?? "") && step.mark?.kind !== "left out" && !units.some(isLoop))
      throw new Obstacle("the model has no loop for it");
    const makesFunction = ({ marks, statements }: Unit) =>
      marks.includes(step) && statements.some(({ type }) => type === "VariableDeclaration");
    if (
      /^Let .* be (these|the following) steps:$/.test(step.old?.text ?? "") &&
      step.change !== "removed" &&
      step.mark?.kind !== "left out" &&
      !units.some(makesFunction)
    )
      throw new Obstacle("the model runs its substeps in place, and has no function for them");
    // The translator checks that the step gives its variable the value that the table has for it.
    const [, declared = ""] = /^Let (\w+) be /.exec(step.now?.text ?? "") ?? [];
    const isStoodFor = ({ list }: Unit) => parts[code.routineOf(list).name]?.variables?.[declared];
    if (step.old?.text.startsWith(`Let ${declared} be `) && units.some(isStoodFor)) continue;
    if (units.some(hasCode) || step.mark?.kind === "left out" || /^assert\b/i.test(step.old?.text ?? ""))
      continue;
    throw new Obstacle(
      `the model has no statement for it${step.mark?.remark ? ` (${step.mark.remark})` : ""}`,
    );
  }
}

/** The place before our first unit for some steps, or where the first of them belongs if there is none. */
function gapOf({ code }: Job, step: PlannedStep, first: Unit | undefined): Gap {
  return first
    ? { list: first.list, index: first.list.units.indexOf(first) }
    : aboveGuards(code, findGap(code, step));
}

/** Clears the way to a span's edits for a network error. */
function clearWay(job: Job, { steps, causes }: Span): void {
  const old = steps.filter(({ change }) => change !== "added");
  const edits = causes.filter(({ change, whyLeftOut }) => change !== "removed" && whyLeftOut === undefined);
  const clears = (edit: PlannedStep) =>
    attempt(() =>
      letErrorsReach(job.code, gapOf(job, steps[0] as PlannedStep, findRegion(job.code, old)[0]), edit),
    );
  while (edits.some(clears));
}

/** Writes a span's steps in place of our code for them, or where they belong. */
function rewrite(job: Job, span: Span, write?: (ours: string) => string): Routine {
  const { code } = job;
  const old = span.steps.filter(({ change }) => change !== "added");
  const region = old.length > 0 ? findRegion(code, old) : [];
  const [step, first, last] = [span.steps[0] as PlannedStep, region[0], region.at(-1)];
  if (!write) checkHasCode(job, span, region);
  const gap = gapOf(job, step, first);
  if (!first && !write && step.whyLeftOut === undefined) checkReached(code, gap, step);
  const { list, index } = gap;
  if (!first && write && list.units[index - 1]?.statements.some(leaves))
    throw new Obstacle("no code there would be reached");
  if (
    list.node.type === "SwitchStatement" ||
    first?.isElse ||
    (last && list.units[list.units.indexOf(last) + 1]?.isElse)
  )
    throw new Obstacle("the model has it as one branch of a choice", {
      join: step.parent?.parent ? [step.parent] : [],
    });
  const routine = code.routineOf(list);
  const { text } = routine;
  const neighbour = list.units[index - 1] ?? list.units[index];
  const at = list.units[index - 1]?.end ?? list.start;
  const range: Range = first && last ? { start: first.start, end: last.end } : { start: at, end: at };
  const above = [...new Set(region.flatMap(({ marks }) => marks))].filter((one) => step.isUnder(one));
  const written = write
    ? write(textOfUnits(routine, region))
    : new Rewriter(job, span, routine, region).write(
        span.steps,
        `${text.slice(0, range.start)}\n`,
        text.slice(range.start),
      );
  // A case that ended by returning must not now fall into the next.
  const ended =
    list.owner?.list.node.type === "SwitchStatement" &&
    last === list.units.at(-1) &&
    last?.statements.some(leaves);
  const lines = [
    ...(above.length > 0 && !written.includes(markOf(above)) ? [markOf(above)] : []),
    written,
    ...refreshesAfter(routine, gap, range.end, written),
    ...(ended && !/^(return|throw)\b/m.test(written) ? ["break;"] : []),
  ].join("\n");
  const indent = neighbour ? indentAt(text, neighbour.start) : `${indentAt(text, at)}  `;
  code.edit(
    routine,
    first ? fitted(text, range, lines) : { ...range, text: `\n${lines}`.replace(/\n(?=.)/g, `\n${indent}`) },
  );
  return code.routine(routine.name);
}

/** Makes the edits of a span. */
export function splice(job: Job, span: Span, workspace: Workspace, lists: ListEdits): void {
  const { code } = job;
  clearWay(job, span);
  const [step] = span.causes;
  const isAlone = step !== undefined && span.causes.length === 1 && span.forced.length === 0;
  const isReworded = isAlone && step.change === "reworded";
  if (
    isAlone &&
    step.isBranch &&
    (editBranch(job, step) || (isReworded && swapValues(job, step, workspace, lists)))
  )
    return;
  if (span.steps.some(({ isBranch }) => isBranch))
    throw new Obstacle("the model has no statement of its own for the branch", {
      join: [span.steps[0]?.parent as PlannedStep],
    });
  // A long list reads better as it is than as its translation.
  const isLongList =
    isReworded && (valueChangeOf(step.old as Step, step.now as Step)?.old.length ?? 0) > LONG_LIST;
  if (isLongList && swapValues(job, step, workspace, lists, false)) return;
  if (isReworded && step.children.length > 0 && (swapCondition(job, step) || swapSubject(job, step))) return;
  try {
    const { name, node } = rewrite(job, span);
    const returnsAlways = (one: Routine["node"]) => leaves((one as FunctionDeclaration).body);
    const isVoid =
      /\): (void|Steps) \{\n/.test(code.routine(name).text.split("\n  ")[0] + "\n") ||
      /^\): (void|Steps) \{$/m.test(code.routine(name).text);
    if (!isVoid && returnsAlways(code.original(name).node) && !returnsAlways(node))
      throw new Unfinished(name, code.parts.has(name));
  } catch (error) {
    if (
      error instanceof Unfinished ||
      !(error instanceof Obstacle) ||
      error.remedy.inline ||
      !isReworded ||
      step.old?.fingerprint === step.now?.fingerprint
    )
      throw error;
    if (!swapValues(job, step, workspace, lists) && !swapCondition(job, step)) throw error;
  }
}

/** An edit has left a function that may end without a result. */
class Unfinished extends Obstacle {
  constructor(name: string, isPart: boolean) {
    super(`${name} could then end without a result`, isPart ? { inline: name } : {});
  }
}

/** The one hole for all the edits of a span. */
export function holeFor({ code, writer }: Job, { causes }: Span, reason: string): HoleRequest {
  const [first] = causes as [PlannedStep];
  const request = writer.requestFor(code.plan.passage, {
    step: (first.now ?? first.old) as Step,
    part: "step",
    reason,
  });
  const prose = causes.flatMap(({ change, now, old }) =>
    change === "removed" ? `Removed: ${old?.text}` : proseOf(now as Step),
  );
  return { ...request, prose };
}

/** Leaves a span as a hole, around any code that we have for it. It says whether it found a place. */
export function leaveHole(job: Job, span: Span, reason: string, edits: readonly PlannedStep[]): boolean {
  const { writer } = job;
  const write = (ours: string) => {
    const request = holeFor(job, span, reason);
    const kept = withoutMarks(ours).trim();
    const wanted = kept
      ? "The code below follows the older text. Edit it, and delete this comment."
      : request.wanted;
    const steps = [...span.steps, ...span.causes].flatMap(({ subtree }) => subtree);
    return writer.book.write({ ...request, wanted, code: kept, mark: markOf([...new Set(steps)]) });
  };
  if (attempt(() => rewrite(job, span, write))) return true;
  // The hole takes in the unchanged steps that share its statements.
  const [step] = span.steps as [PlannedStep];
  const { siblings, parent } = step;
  const [from, to] = [siblings.indexOf(step), siblings.indexOf(span.steps.at(-1) as PlannedStep)];
  const wider = [1, 2, 3].flatMap((by) => [
    siblings.slice(from, to + 1 + by),
    siblings.slice(Math.max(0, from - by), to + 1),
    siblings.slice(Math.max(0, from - by), to + 1 + by),
  ]);
  for (const steps of [...wider, ...(parent?.parent ? [[parent]] : [])]) {
    const hasOthers = edits.some(
      (edit) => !span.causes.includes(edit) && steps.some((one) => one === edit || edit.isUnder(one)),
    );
    span = { ...span, steps };
    if (!hasOthers && attempt(() => rewrite(job, span, write))) return true;
  }
  return false;
}
