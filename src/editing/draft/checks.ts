import type { Node } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import { freeReferences, type Reference } from "../references.ts";
import { textOf } from "../translate/syntax-trees.ts";
import type { AlgorithmCode, Routine } from "./algorithm-code.ts";
import type { Gap } from "./locate.ts";
import { Obstacle } from "./obstacle.ts";
import type { PlannedStep } from "./plan.ts";
import { block, excerpt, fitted, isFunction, isWithin, leaves, nodesIn, rangeOf } from "./syntax.ts";
import { type List, type Unit, unitsIn } from "./units.ts";

/** The variables that some code declares, its parameters included. */
export function declaredIn(root: Node): string[] {
  return nodesIn(root).flatMap((node) =>
    isFunction(node)
      ? node.params.flatMap(boundNames)
      : node.type === "VariableDeclaration"
        ? boundNames(node)
        : [],
  );
}

export function innermostUnit({ body }: Routine, offset: number): Unit | undefined {
  return unitsIn(body).findLast((unit) => unit.start <= offset && offset < unit.end);
}

/** Uses of a variable that has gone, or that is declared only further on. */
export function danglingIn(routine: Routine, locals: ReadonlySet<string>): Reference[] {
  const early = nodesIn(routine.node).flatMap((node) => {
    const statements = node.type === "BlockStatement" ? node.body : [];
    return statements.flatMap((statement, index) => {
      const later = statements
        .slice(index + 1)
        .flatMap((one) => (one.type === "VariableDeclaration" ? boundNames(one) : []));
      const uses =
        later.length > 0 ? freeReferences(statement).filter(({ name }) => later.includes(name)) : [];
      return uses.filter(
        ({ start }) =>
          !nodesIn(statement).some((one) => isFunction(one) && isWithin({ start, end: start }, rangeOf(one))),
      );
    });
  });
  return [...freeReferences(routine.node).filter(({ name }) => locals.has(name)), ...early];
}

/** The units that come before a gap in its function, the outermost first. */
export function unitsBefore({ list, index }: Gap): Unit[] {
  const { owner } = list;
  const outer = owner ? unitsBefore({ list: owner.list, index: owner.list.units.indexOf(owner) }) : [];
  // The other branches of a choice are not on the way.
  const isRival = (unit: Unit) =>
    list.node.type === "SwitchStatement" ||
    (list.units[index]?.isElse && (unit.isElse || list.units[list.units.indexOf(unit) + 1]?.isElse));
  return [...outer, ...list.units.slice(0, index).filter((unit) => !isRival(unit))];
}

function ownersOf({ owner }: List): Unit[] {
  return owner ? [owner, ...ownersOf(owner.list)] : [];
}

export const saysExit = (step: PlannedStep): boolean =>
  step.subtree.some(
    ({ old, now }) =>
      !(old ?? now) || /\b(return|abort|throw|continue|break)/i.test(`${old?.text} ${now?.text}`),
  );

export const looksForError = (step: PlannedStep): boolean =>
  step.subtree.some(({ now }) => /\bis an? (aborted )?network error/.test(now?.text ?? ""));

/** Makes sure that a new step is reached whenever the text reaches it. Our code may leave early where the text runs on. */
export function checkReached(code: AlgorithmCode, gap: Gap, step: PlannedStep): void {
  const routine = code.routineOf(gap.list);
  const owners = ownersOf(gap.list);
  const labels = owners.flatMap(({ statements: [first] }) =>
    first?.type === "LabeledStatement" ? first.label.name : [],
  );
  const isExit = (node: Node) =>
    node.type === "ReturnStatement" ||
    (node.type === "BreakStatement" && labels.includes(node.label?.name ?? ""));
  const closure = nodesIn(routine.node).findLast(
    (node) => isFunction(node) && isWithin(gap.list, rangeOf(node)),
  ) as Node;
  const earlier = unitsBefore(gap).filter((unit) => isWithin(unit, rangeOf(closure)));
  for (const unit of earlier) {
    for (const exit of unit.statements
      .flatMap((statement) => nodesIn(statement, (node) => !isFunction(node)))
      .filter(isExit)) {
      const holder = innermostUnit(routine, exit.start ?? 0) as Unit;
      const steps =
        [holder, ...ownersOf(holder.list)]
          .filter((one) => isWithin(one, unit))
          .find(({ marks }) => marks.length > 0)?.marks ?? [];
      if (steps.some((one) => step.isUnder(one) || saysExit(one))) continue;
      const isCertain = unit.statements.some(leaves);
      const isFailure =
        steps.length === 0 ||
        /[nN]etworkError\(|refusal\(|blocked|refused/.test(routine.text.slice(holder.start, holder.end));
      if (isFailure && !isCertain && !looksForError(step)) continue;
      if (
        steps.length === 0 &&
        !isCertain &&
        !/\.error !== null/.test(routine.text.slice(unit.start, unit.end))
      )
        continue;
      const inline = code.parts.has(routine.name) ? routine.name : undefined;
      throw new Obstacle(
        "the model's code may have ended before it gets here",
        inline ? { inline } : { translate: steps },
      );
    }
  }
  const passesOver = ({ statements: [first], marks }: Unit) =>
    first?.type === "IfStatement" &&
    marks.length === 0 &&
    textOf(routine.text, first.test).endsWith(".error === null");
  if (looksForError(step) && owners.some(passesOver))
    throw new Obstacle("the model passes over these steps for a network error");
}

/** Where our code returns a network error early, has it go past the steps between to a new one. It says whether it did. */
export function postponeErrorExit(code: AlgorithmCode, { list, index }: Gap): boolean {
  const routine = code.routineOf(list);
  const exitOf = (unit: Unit) =>
    /^if \((\w+)\.error !== null\) return \1;$/.exec(
      unit.statements.map((one) => textOf(routine.text, one)).join(),
    );
  const at = list.units.slice(0, index).findLastIndex((unit) => unit.marks.length === 0 && exitOf(unit));
  const [guard, first, last] = [list.units[at], list.units[at + 1], list.units[index - 1]];
  if (!guard || !first || !last || guard === last) return false;
  const between = excerpt(routine.text, { start: first.start, end: last.end });
  const moved = `if (${exitOf(guard)?.[1]}.error === null) ${block(between)}\n${excerpt(routine.text, guard)}`;
  code.edit(routine, fitted(routine.text, { start: guard.start, end: last.end }, moved));
  return true;
}

/** Statements that read again the fields that our code has copied, and that some new code changes. */
export function refreshesAfter(routine: Routine, gap: Gap, end: number, written: string): string[] {
  const changes = written.matchAll(
    /\.(\w+)(?: [-+?|]*= |\+\+|--|\.(?:push|unshift|pop|splice)\(|\[[^\]]*\] = )/g,
  );
  const stale = new Set(
    [...changes].flatMap(([, field = ""]) => (field === "urlList" ? [field, "currentUrl"] : field)),
  );
  const isUsed = (name: string) =>
    new RegExp(`(?<![.\\w])${name}\\b`).test(routine.text.slice(end).replace(/\/\/.*/g, ""));
  const copies = unitsBefore(gap).flatMap(({ marks, statements }) => (marks.length === 0 ? statements : []));
  return copies.flatMap((statement) => {
    const { id, init } = (statement.type === "VariableDeclaration" && statement.declarations[0]) || {};
    if (!id || !init || /\bua\.\w+\(/.test(textOf(routine.text, init))) return [];
    const source = textOf(routine.text, init);
    const isStale = source.split(/\W+/).some((word) => stale.has(word));
    const names = boundNames(id).filter(
      (name) => isStale || (id.type === "ObjectPattern" && stale.has(name)),
    );
    for (const name of names) stale.add(name);
    const value = (name: string) => (id.type === "ObjectPattern" ? `${source}.${name}` : source);
    return id.type === "ArrayPattern"
      ? []
      : names
          .filter(isUsed)
          .map((name) => `${name} = ${value(name)}; // Ours: the step above may have changed it`);
  });
}
