import type { Node } from "@babel/types";
import { getOrCreate } from "../../infra/lists.ts";

export function textOf(source: string, { start, end }: Node): string {
  return source.slice(start ?? 0, end ?? 0);
}

const knownChildren = new WeakMap<Node, readonly Node[]>();

/** The nodes directly under a node, in the order of the text. */
export function childrenOf(node: Node): readonly Node[] {
  return getOrCreate(knownChildren, node, () =>
    Object.entries(node)
      .flatMap(([key, value]): unknown => (key.endsWith("Comments") ? [] : value))
      .filter((value): value is Node => typeof (value as Node | null)?.type === "string")
      .sort((a, b) => (a.start ?? 0) - (b.start ?? 0)),
  );
}

/** The type that a parameter, a variable or a member is declared with. */
export function annotationOf(source: string, node: Node | null | undefined): string | undefined {
  if (node?.type === "AssignmentPattern")
    return annotationOf(source, node.left) ?? (node.right.type === "BooleanLiteral" ? "boolean" : undefined);
  if (node?.type === "TSTypeAnnotation") return textOf(source, node.typeAnnotation);
  return node && "typeAnnotation" in node ? annotationOf(source, node.typeAnnotation as Node) : undefined;
}
