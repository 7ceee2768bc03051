import { implied } from "./phrases.ts";
import type { Expression } from "./syntax.ts";

/** It stands for what the words before it have worked out. */
export const theResult: Expression = { kind: "term", link: implied("the result") };

/** Puts a value in place of "the result". */
export function withResult<Tree>(tree: Tree, result: Expression): Tree {
  if (tree === theResult) return result as Tree;
  if (Array.isArray(tree)) return tree.map((part) => withResult(part, result)) as Tree;
  if (typeof tree !== "object" || tree === null || "line" in tree) return tree;
  return Object.fromEntries(
    Object.entries(tree).map(([key, part]) => [key, withResult(part, result)]),
  ) as Tree;
}

export function usesOfResult(tree: unknown): number {
  if (tree === theResult) return 1;
  if (typeof tree !== "object" || tree === null || "line" in tree) return 0;
  return Object.values(tree).reduce((sum: number, part) => sum + usesOfResult(part), 0);
}
