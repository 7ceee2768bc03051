import type { Node } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import { freeReferences, type Reference } from "../references.ts";
import { textOf } from "../translate/syntax-trees.ts";
import type { Routine } from "./algorithm-code.ts";
import type { Gap } from "./locate.ts";
import type { PlannedStep } from "./plan.ts";
import { isFunction, isWithin, nodesIn, rangeOf } from "./syntax.ts";
import { type Unit, unitsIn } from "./units.ts";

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

export const saysExit = (step: PlannedStep): boolean =>
  step.subtree.some(
    ({ old, now }) =>
      !(old ?? now) || /\b(return|abort|throw|continue|break)/i.test(`${old?.text} ${now?.text}`),
  );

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
