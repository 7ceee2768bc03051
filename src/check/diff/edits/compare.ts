import type { Node } from "@babel/types";
import { align } from "../../../editing/specs/alignment.ts";
import type { Operand, Statement } from "../../../editing/statements.ts";
import { type Declaration, withoutNumber } from "./declarations.ts";

/** A statement that is new, changed or moved, with those of its operands that are new. */
export interface Change {
  readonly statement: Statement;
  readonly operands: readonly Operand[];
}

/** A statement of ours that is gone with nothing in its place, and how to tell that a run has come to that place. */
export interface Removal {
  readonly removed: Statement;
  readonly from: Declaration;
  readonly node: Node;
  readonly when: "at" | "after";
}

export interface Changes {
  readonly changed: readonly Change[];
  readonly removals: readonly Removal[];
}

type Matches = ReadonlyMap<Statement, Statement>;

/** Whether a statement that reads as before now runs under other conditions, as when an `else` has been dropped. */
function hasMoved(now: Statement, old: Statement, toOld: Matches, toNew: Matches): boolean {
  if (now.parent === null || old.parent === null) return now.parent !== old.parent;
  const wereBothRewritten = !toOld.has(now.parent) && !toNew.has(old.parent);
  return now.arm !== old.arm || !(wereBothRewritten || toOld.get(now.parent) === old.parent);
}

function placeOfRemoval(removed: Statement, from: Declaration, toNew: Matches): Removal | undefined {
  const at = from.statements.indexOf(removed);
  const isNeighbour = (other: Statement) =>
    removed.siblings !== null && other.siblings === removed.siblings && toNew.has(other);
  const next = from.statements.slice(at).find(isNeighbour);
  const previous = removed.node.type === "SwitchCase" ? undefined : from.statements.findLast(isNeighbour);
  const anchor = removed.node.type === "SwitchCase" ? removed.parent : (next ?? previous ?? removed.parent);
  const kept = anchor && toNew.get(anchor);
  if (!kept) return undefined;
  const isLast = anchor === previous && next === undefined && kept.siblings?.at(-1) === kept.node;
  return { removed, from, node: kept.node, when: isLast ? "after" : "at" };
}

/** How a declaration differs from ours. `changedData` are the top-level values that have been edited. */
export function compare(now: Declaration, old: Declaration, changedData: readonly string[]): Changes {
  const shapes = (side: Declaration) => side.statements.map(({ node }) => side.shapeOf(node));
  const [toOld, toNew] = [new Map<Statement, Statement>(), new Map<Statement, Statement>()];
  const gaps: { gone: Statement[]; hasNew: boolean }[] = [{ gone: [], hasNew: false }];
  for (const [before, after] of align(shapes(old), shapes(now))) {
    const [was, is, gap] = [old.statements[before ?? -1], now.statements[after ?? -1], gaps.at(-1)];
    if (was && is) {
      toOld.set(is, was);
      toNew.set(was, is);
      gaps.push({ gone: [], hasNew: false });
    } else if (was) gap?.gone.push(was);
    else if (gap) gap.hasNew = true;
  }
  const lost = gaps.flatMap(({ gone }) => gone.flatMap(({ operands }) => operands));
  const known = new Set(lost.map(({ node }) => old.shapeOf(node)));
  const readsChange = ({ node }: { node: Node }) =>
    changedData.some((name) => now.shapeOf(node).includes(`<${withoutNumber(name)}>`));
  const hasNewHead = now.shapeOf(now.node) !== old.shapeOf(old.node);
  const changed = now.statements.flatMap((statement, index): Change[] => {
    const was = toOld.get(statement);
    const isNew = (operand: Operand) =>
      readsChange(operand) || (!was && !known.has(now.shapeOf(operand.node)));
    const isEdited =
      !was || hasMoved(statement, was, toOld, toNew) || readsChange(statement) || (index === 0 && hasNewHead);
    return isEdited ? [{ statement, operands: statement.operands.filter(isNew) }] : [];
  });
  const removals = gaps.flatMap(({ gone, hasNew }) =>
    gone
      .filter(({ parent }) => !hasNew && (parent === null || toNew.has(parent)))
      .flatMap((removed) => placeOfRemoval(removed, old, toNew) ?? []),
  );
  return { changed, removals };
}

/** The names of the top-level values that differ from ours, or that are made from those that do. */
export function changedDataOf(pairs: readonly (readonly [now: Declaration, old: Declaration])[]): string[] {
  const data = pairs.filter(([now]) => now.node.type === "VariableDeclaration");
  const changed = new Set(data.filter(([now, old]) => now.shapeOf(now.node) !== old.shapeOf(old.node)));
  for (const [{ names }] of changed) {
    for (const pair of data)
      if (names.some((name) => pair[0].shapeOf(pair[0].node).includes(`<${withoutNumber(name)}>`)))
        changed.add(pair);
  }
  return [...changed].flatMap(([{ names }]) => names);
}
