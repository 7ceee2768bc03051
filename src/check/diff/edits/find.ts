import type { Node } from "@babel/types";
import type { Patch } from "../../../agent/patch.ts";
import { placeOf } from "../../../editing/branches.ts";
import { type CodeIndex, codeOf, withHelpers } from "../../../editing/code-index.ts";
import { patchSources } from "../../../editing/patch-sources.ts";
import type { Statement } from "../../../editing/statements.ts";
import { getOrCreate } from "../../../infra/lists.ts";
import { livingAlgorithms } from "../../../model.ts";
import type { SourceText } from "../../../scenario/load/source-text.ts";
import { type Changes, changedDataOf, compare } from "./compare.ts";
import { type Declaration, declarationsOf, withoutNumber } from "./declarations.ts";

/** A piece of edited code, as reports name it. An algorithm or a constant as a whole has no file and no line. */
export interface EditedLine {
  readonly file: string | null;
  readonly line: number | null;
  /** The number in its step mark. */
  readonly step: string | null;
  /** Its function's name. */
  readonly name: string;
  /** The outcome that is meant, if it is a condition. */
  readonly branch: "true" | "false" | null;
  readonly code: string;
  /** Whether the code is ours, and the line is where it would have stood. */
  readonly isRemoved: boolean;
}

/** Something that a run can reach: an edited statement or operand, or one outcome of an edited condition. */
export interface Edit {
  readonly shown: EditedLine;
  readonly place: string;
  /** The place of the statement that it is a part of, or that it is. */
  readonly within: string;
  /** Whether it is a test that has edited conditions in it, which say more than it does. */
  readonly isCompound: boolean;
  /** The table's entries that have it in their own code or their helpers', as far as names show. */
  readonly holders: readonly string[];
  /** The code of the whole statement, without those inside it. See `Declaration.shapeOf`. */
  readonly shape: string;
  /** The same of the statements around it, whose conditions are the way to it. */
  readonly guards: string;
}

/** The algorithms that these call, and that carry out some of the steps of the same definition. */
function partsOf(names: readonly string[], index: CodeIndex): Set<string> {
  const found = new Set(names);
  for (const name of found) {
    const keys = withHelpers(index.declarations, [index.algorithms[name]?.key ?? ""]);
    const code = keys.flatMap((key) => index.declarations[key] ?? []).map((part) => codeOf(part));
    for (const [, called = ""] of code.join().matchAll(/\bua\.(\w+)\(/g)) {
      const { steps, spec } = livingAlgorithms[called] ?? {};
      if (steps && spec === livingAlgorithms[name]?.spec) found.add(called);
    }
  }
  return found;
}

/** Our declarations that the patch may have copies of, whole or inside another, by name. */
function originalsOf({ ejectedFrom = {} }: Patch, index: CodeIndex): Map<string, Declaration[]> {
  const keys = [...partsOf(Object.keys(ejectedFrom), index)].flatMap(
    (name) => index.algorithms[name]?.key ?? [],
  );
  const code = withHelpers(index.declarations, keys).flatMap((key) => index.declarations[key] ?? []);
  const originals = new Map<string, Declaration[]>();
  for (const declaration of declarationsOf(code.map((part) => codeOf(part)).join("\n")))
    getOrCreate(originals, withoutNumber(declaration.names[0] ?? ""), () => []).push(declaration);
  return originals;
}

/** A draft may have the code of a part where ours has a call. Then ours is compared in that form too. */
function asInlined(now: Declaration, old: Declaration, originals: readonly Declaration[]): Declaration {
  const shapesOf = (one: Declaration) => one.statements.map(({ node }) => one.shapeOf(node));
  const [own, has] = [new Set(shapesOf(old)), new Set(shapesOf(now))];
  if ([...has].every((shape) => own.has(shape))) return old;
  const isInlined = (part: Declaration) => {
    if (part === old || [...has].some((shape) => shape.includes(`<${part.names[0]}>`))) return false;
    const shapes = shapesOf(part);
    return shapes.filter((shape) => has.has(shape) && !own.has(shape)).length > shapes.length / 3;
  };
  return old.inlining(originals.filter(isInlined));
}

/** Two of our files may each have a helper of one name. */
function nearest(now: Declaration, candidates: readonly Declaration[]): Declaration | undefined {
  const distance = (old: Declaration) =>
    compare(now, old, []).changed.length + Number(now.shapeOf(now.node) !== old.shapeOf(old.node));
  return candidates.length > 1 ? candidates.toSorted((a, b) => distance(a) - distance(b))[0] : candidates[0];
}

/** A declaration's names, and those of all the declarations that lead to it. */
function usersOf(
  declaration: Declaration,
  mentions: ReadonlyMap<Declaration, ReadonlySet<string>>,
): string[] {
  const names = new Set(declaration.names);
  for (const name of names) {
    for (const [user, used] of mentions) if (used.has(name)) for (const own of user.names) names.add(own);
  }
  return [...names];
}

function editsOf(source: SourceText, now: Declaration, changes: Changes, users: readonly string[]): Edit[] {
  function edit(
    owner: Declaration,
    statement: Statement,
    node: Node,
    place: string,
    more: Partial<EditedLine>,
  ) {
    const shown: EditedLine = {
      file: source.file,
      line: node.loc?.start.line ?? null,
      step: owner.stepOf(statement),
      name: statement.home,
      branch: null,
      code: owner.codeOf(owner === now ? node : statement.node),
      isRemoved: owner !== now,
      ...more,
    };
    const within = owner === now ? placeOf(source, statement.node, "at") : place;
    const shape = owner.shapeOf(statement.node);
    let guards = "";
    for (let outer = statement.parent; outer; outer = outer.parent) guards += owner.shapeOf(outer.node);
    return { shown, place, within, isCompound: false, holders: [statement.home, ...users], shape, guards };
  }
  const changed = changes.changed.flatMap(({ statement, operands }) => [
    edit(now, statement, statement.node, placeOf(source, statement.node, "at"), {}),
    ...operands.flatMap(({ node, kind }) => {
      if (kind === "value") return [edit(now, statement, node, placeOf(source, node, "at"), {})];
      const isCompound = kind === "test" && operands.some((other) => other.kind === "condition");
      return (["true", "false"] as const).map((branch) => ({
        ...edit(now, statement, node, placeOf(source, node, "if"), { branch }),
        isCompound,
      }));
    }),
  ]);
  const removed = changes.removals.map(({ removed, from, node, when }) =>
    edit(
      from,
      removed,
      node,
      placeOf(source, node, when),
      when === "after" ? { line: node.loc?.end.line ?? null } : {},
    ),
  );
  return [...changed, ...removed].sort((a, b) => (a.shown.line ?? 0) - (b.shown.line ?? 0));
}

export interface FoundEdits {
  readonly edits: readonly Edit[];
  /** The names of the declarations that are edited, or that lead to one that is. */
  readonly holders: readonly string[];
  /** The places of all the conditions in the edited declaration. */
  readonly conditions: readonly string[];
}

/** What differs from our code in a patch file's copies of it, and all the rest of its code. */
export function findEdits(patch: Patch, index: CodeIndex): FoundEdits[] {
  const originals = originalsOf(patch, index);
  return [...(patchSources.get(patch)?.values() ?? [])].flatMap((source) => {
    const declarations = declarationsOf(source.text);
    const pairs = declarations.flatMap((now) => {
      const old = nearest(now, originals.get(withoutNumber(now.names[0] ?? "?")) ?? []);
      return old ? [[now, asInlined(now, old, [...originals.values()].flat())] as const] : [];
    });
    const [ours, changedData] = [new Map(pairs), changedDataOf(pairs)];
    const wordsOf = ({ node }: Declaration) =>
      new Set(source.text.slice(node.start ?? 0, node.end ?? 0).match(/(?<![\w$]|[^.]\.)[\w$]+/g));
    const mentions = new Map(declarations.map((declaration) => [declaration, wordsOf(declaration)]));
    return declarations.flatMap((now) => {
      const old = ours.get(now);
      const changes = old
        ? compare(now, old, changedData)
        : {
            changed: now.statements.map((statement) => ({ statement, operands: statement.operands })),
            removals: [],
          };
      const isEmptied = now.statements.length === 0 && Boolean(old?.statements.length);
      if (changes.changed.length + changes.removals.length === 0 && !isEmptied) return [];
      const holders = usersOf(now, mentions);
      const conditions = now.statements.flatMap(({ operands }) =>
        operands.map(({ node }) => placeOf(source, node, "if")),
      );
      return { edits: editsOf(source, now, changes, holders), holders, conditions };
    });
  });
}
