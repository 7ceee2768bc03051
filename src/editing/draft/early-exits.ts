// Our code may leave early where the text runs on. An edited step must still be reached whenever the text reaches it.
import type { Node } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import { parts } from "../translate/bindings/places.ts";
import { textOf } from "../translate/syntax-trees.ts";
import type { AlgorithmCode, Routine } from "./algorithm-code.ts";
import { innermostUnit, saysExit, unitsBefore } from "./checks.ts";
import type { Gap } from "./locate.ts";
import { Obstacle } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import {
  block,
  excerpt,
  fitted,
  isFunction,
  isWithin,
  leaves,
  nodesIn,
  type Replacement,
  rangeOf,
} from "./syntax.ts";
import { type List, type Unit, unitsIn } from "./units.ts";

const errorTest = /\bis an? (aborted )?network error|\bstatus is 0\b|\btype is "error"|\baborted flag\b/;
/** The steps that leave a network error as it was: they give another, or change what nobody reads of one. */
const leavesError = [
  /^(Let|Assert)\b|:$/,
  /\b(return|set \w+( and \w+)? to) a network error\.?$/i,
  /(^|then )(set \w*response's [^,]*|[^.]* (to|from|in) \w*response's header list\.?)$/i,
];

/** Whether a step's new words can tell a network error from a response, or can do something to one. */
function mattersToError({ change, subtree, old, now }: PlannedStep): boolean {
  if (change === "reworded") return errorTest.test(now?.text ?? "") && !errorTest.test(old?.text ?? "");
  return subtree.some(({ text }) => errorTest.test(text) || !leavesError.some((form) => form.test(text)));
}

function ownersOf({ owner }: List): Unit[] {
  return owner ? [owner, ...ownersOf(owner.list)] : [];
}

const exitsIn = ({ statements }: Unit): Node[] =>
  statements.flatMap((statement) => nodesIn(statement, (node) => !isFunction(node)));

/** The units that may run before a gap: those of its own function, and those of ours that may keep a closure from being made. */
function earlierUnits(routine: Routine, gap: Gap): Unit[] {
  const closure = nodesIn(routine.node).findLast(
    (node) => isFunction(node) && isWithin(gap.list, rangeOf(node)),
  ) as Node;
  const isOurs = ({ marks, start }: Unit) => marks.length === 0 && routine.text.startsWith("// Ours", start);
  return unitsBefore(gap).filter((unit) => isWithin(unit, rangeOf(closure)) || isOurs(unit));
}

/** The variable whose error a unit of ours tests for, if its code has some form. */
function testedBy(routine: Routine, { marks, statements }: Unit, form: RegExp): string | undefined {
  const code = statements.map((one) => textOf(routine.text, one)).join();
  return marks.length === 0 ? form.exec(code)?.[1] : undefined;
}

const returnsError = /^if \((\w+)\.error !== null\) return \1;$/;
const passesOver = /^if \((\w+)\.error === null\) \{[^]*\}$/;

/** Has a network error go through the steps after a guard, as the text does. It keeps its reason. */
function withoutGuard(code: AlgorithmCode, routine: Routine, guard: Unit, name: string): Replacement[] {
  const { text } = routine;
  const isLocal = guard.list.units.some(({ statements }) => statements.flatMap(boundNames).includes(name));
  // What only changes a record stays undone, as it is without the edit. The steps that decide where to go run.
  const decides = (node: Node) =>
    /^(Return|Break|Continue|Throw)Statement$/.test(node.type) ||
    (node.type === "AssignmentExpression" && node.left.type === "Identifier");
  const testsStatus = ({ statements: [first] }: Unit) =>
    first?.type === "IfStatement" && /\.status\b/.test(textOf(text, first.test));
  const isSkipped = (unit: Unit) =>
    unit.statements.length > 0 &&
    !unit.statements.some(({ type }) => type === "VariableDeclaration") &&
    !exitsIn(unit).some(decides) &&
    ![unit, ...ownersOf(unit.list)].some(testsStatus) &&
    !unit.isElse &&
    code.stepsIn(unit).every(({ subtree }) => subtree.every(({ change }) => change === "same"));
  const later = unitsIn(isLocal ? guard.list : routine.body).filter(({ start }) => start >= guard.end);
  const skipped = later.filter((unit) => isSkipped(unit) && !ownersOf(unit.list).some(isSkipped));
  const failures = later
    .filter((unit) => !skipped.some((one) => isWithin(unit, one)))
    .flatMap(exitsIn)
    .flatMap((node) => (node.type === "ReturnStatement" && node.argument) || [])
    .filter((value) => /^networkError\(\w+\)$/.test(textOf(text, value)));
  const kept = parts[routine.name]?.returnsError;
  return [
    kept
      ? fitted(text, guard, `// Ours: the result of the steps above.\nif (${kept}) return ${name};`)
      : { start: text.lastIndexOf("\n", guard.start), end: guard.end, text: "" },
    ...skipped.map((unit) => fitted(text, unit, `if (${name}.error === null) ${block(excerpt(text, unit))}`)),
    ...[...new Set(failures)].map((value) => ({
      ...rangeOf(value),
      text: textOf(text, value).replace("(", `(${name}.error ?? `),
    })),
  ];
}

/** Where our code keeps a network error from a gap, lets it through. It says whether it changed anything. */
export function letErrorsReach(code: AlgorithmCode, gap: Gap, step: PlannedStep): boolean {
  if (!mattersToError(step)) return false;
  const routine = code.routineOf(gap.list);
  for (const unit of earlierUnits(routine, gap).flatMap((one) => [one, ...one.lists.flatMap(unitsIn)])) {
    const name = testedBy(routine, unit, returnsError);
    if (name === undefined) continue;
    code.edit(routine, ...withoutGuard(code, routine, unit, name));
    return true;
  }
  const { list, index } = gap;
  const [name, previous] = [list.owner && testedBy(routine, list.owner, passesOver), list.units[index - 1]];
  if (!name || !list.owner || !previous || index === list.units.length || step.change !== "added")
    return false;
  const { start, end } = list.owner;
  const [head, tail] = [routine.text.slice(start, previous.end), routine.text.slice(previous.end, end)];
  const indent = /\n( *)\}$/.exec(tail)?.[1] ?? "";
  code.edit(routine, {
    start,
    end,
    text: `${head}\n${indent}}\n${indent}if (${name}.error === null) {${tail}`,
  });
  return true;
}

/** A gap that is moved up past the early returns of ours that stand straight before it. */
export function aboveGuards(code: AlgorithmCode, { list, index }: Gap): Gap {
  const isGuard = ({ marks, statements }: Unit) =>
    marks.length === 0 && statements.every((one) => one.type === "IfStatement" && leaves(one.consequent));
  const isFirst = list === code.routineOf(list).body && list.units.slice(0, index).every(isGuard);
  return { list, index: isFirst ? 0 : index };
}

/** Throws an obstacle if our code may have ended, or may pass over a gap, where the text reaches it. */
export function checkReached(code: AlgorithmCode, gap: Gap, step: PlannedStep): void {
  const routine = code.routineOf(gap.list);
  const { name, text } = routine;
  const inline = code.parts.has(name) ? name : undefined;
  const owners = ownersOf(gap.list);
  const labels = owners.flatMap(({ statements: [first] }) =>
    first?.type === "LabeledStatement" ? first.label.name : [],
  );
  const isExit = (node: Node) =>
    node.type === "ReturnStatement" ||
    (node.type === "BreakStatement" && labels.includes(node.label?.name ?? ""));
  for (const unit of earlierUnits(routine, gap)) {
    for (const exit of exitsIn(unit).filter(isExit)) {
      const holder = innermostUnit(routine, exit.start ?? 0) as Unit;
      const around = [holder, ...ownersOf(holder.list)].filter((one) => isWithin(one, unit));
      const own = text.slice(holder.start, holder.end);
      const isOurs = holder.marks.length === 0 && own.includes("// Ours");
      const steps = (!isOurs && around.find(({ marks }) => marks.length > 0)?.marks) || [];
      if (steps.some((one) => step.isUnder(one) || saysExit(one))) continue;
      const isFailure = /[nN]etworkError\(|refusal\(|blocked|refused|\.error\b/.test(own);
      // What carries out no step of its own either tests a step's condition, or passes on what a part has returned.
      const isHarmless =
        steps.length === 0
          ? !isOurs || isFailure || parts[name]?.refuses || /\/\/ Ours: (a shortcut|the result)/.test(own)
          : isFailure && !mattersToError(step);
      if (isHarmless && !unit.statements.some(leaves)) continue;
      throw new Obstacle(
        "the model's code may have ended before it gets here",
        inline ? { inline } : { translate: steps },
      );
    }
  }
  const calls = code.routines
    .flatMap(({ body }) => unitsIn(body))
    .filter(({ calls }) => calls.includes(name));
  const isPassedOver = (unit: Unit) => testedBy(code.routineOf(unit.list), unit, passesOver) !== undefined;
  if (mattersToError(step) && [...owners, ...calls.flatMap(({ list }) => ownersOf(list))].some(isPassedOver))
    throw new Obstacle("the model passes over these steps for a network error", { inline });
}
