import type { Identifier, Node } from "@babel/types";
import { boundNames } from "../infra/bound-names.ts";

/** A use of a name that is bound outside the code in hand. */
export interface Reference {
  readonly name: string;
  readonly start: number;
  /** It stands for a key as well, as in `{ name }`. */
  readonly isShorthand: boolean;
}

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null)?.type === "string";
}

/** The parts of a node that bind names inside it. */
function bindersOf(node: Node): (Node | null | undefined)[] {
  if (node.type === "BlockStatement") return node.body;
  if (node.type === "SwitchStatement") return node.cases.flatMap(({ consequent }) => consequent);
  if (node.type === "ForStatement") return [node.init];
  if (node.type === "ForOfStatement" || node.type === "ForInStatement") return [node.left];
  if (node.type === "CatchClause") return [node.param];
  if ("parameters" in node) return node.parameters;
  return "params" in node ? node.params : [];
}

/** Whether an identifier under this key is a label or a property's name, and so no variable. */
function isMereName(parent: Node, key: string): boolean {
  if (key === "property" || key === "key") return !("computed" in parent && parent.computed);
  return key === "label" || (key === "right" && parent.type === "TSQualifiedName");
}

/** The free names of a top-level declaration, its own included, in the order of the text. */
export function freeReferences(root: Node): Reference[] {
  const found: Reference[] = [];
  const shorthands = new Set<number>();
  function visit(node: Node, outer: ReadonlySet<string>): void {
    const names = bindersOf(node).flatMap(boundNames);
    const bound = names.length > 0 ? new Set([...outer, ...names]) : outer;
    if (node.type === "ObjectProperty" && node.shorthand) shorthands.add(node.start ?? 0);
    if (node.type === "Identifier" && !bound.has(node.name)) add(node);
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value].flat().filter(isNode))
        if (child.type !== "Identifier" || !isMereName(node, key)) visit(child, bound);
    }
  }
  function add({ name, start }: Identifier): void {
    found.push({ name, start: start ?? 0, isShorthand: shorthands.has(start ?? 0) });
  }
  visit(root, new Set());
  return found.sort((a, b) => a.start - b.start);
}
