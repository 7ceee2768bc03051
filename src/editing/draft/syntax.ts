import { parse } from "@babel/parser";
import type { Comment, Function as FunctionNode, Node } from "@babel/types";
import { childrenOf } from "../translate/syntax-trees.ts";

export const HOLE_START = "// hole ";
export const HOLE_END = "// end of hole";

/** Offsets in some text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Replacement extends Range {
  readonly text: string;
}

export interface Parsed {
  readonly text: string;
  readonly statements: readonly Node[];
  readonly comments: readonly (Comment & Range)[];
}

export const rangeOf = ({ start, end }: Node): Range => ({ start: start ?? 0, end: end ?? 0 });

export const isWithin = (inner: Range, outer: Range): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

export function parseCode(text: string): Parsed {
  const { program, comments, errors } = parse(text, {
    sourceType: "module",
    plugins: ["typescript"],
    attachComment: false,
    allowReturnOutsideFunction: true,
    errorRecovery: true,
  });
  // What the editor has declared in a hole may clash with other code. Loading the patch will tell them where.
  const holes = text.match(new RegExp(`${HOLE_START}[^]*?${HOLE_END}`, "g"))?.join() ?? "";
  const isEditors = (message: string) => {
    const [, name] = /^Identifier '(\w+)' has already/.exec(message) ?? [];
    return name !== undefined && new RegExp(`\\b(const|let) [^=]*\\b${name}\\b`).test(holes);
  };
  const error = errors?.find(({ message }) => !isEditors(message));
  if (error) throw error;
  return { text, statements: program.body, comments: (comments ?? []) as Parsed["comments"] };
}

export const isFunction = (node: Node): node is FunctionNode =>
  /Function(Declaration|Expression)$|^ObjectMethod$/.test(node.type);

/** A node and all that are under it, in the order of the text. Those under a node that is not `entered` are passed over. */
export function nodesIn(node: Node, entered: (node: Node) => boolean = () => true): Node[] {
  return [node, ...(entered(node) ? childrenOf(node).flatMap((child) => nodesIn(child, entered)) : [])];
}

/** Whether the statement after this one is never reached from it. */
export function leaves(node: Node | null | undefined): boolean {
  if (node?.type === "BlockStatement") return node.body.some(leaves);
  if (node?.type === "IfStatement") return leaves(node.consequent) && leaves(node.alternate);
  if (node?.type === "SwitchStatement") {
    const breaks = nodesIn(node).some((one) => one.type === "BreakStatement" && !one.label);
    return !breaks && node.cases.at(-1)?.consequent.some(leaves) === true;
  }
  return /^(Return|Throw|Continue|Break)Statement$/.test(node?.type ?? "");
}

/** The replacements must not overlap. */
export function replaced(text: string, replacements: readonly Replacement[]): string {
  return replacements
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .reduceRight((rest, one) => rest.slice(0, one.start) + one.text + rest.slice(one.end), text);
}

/** The spaces that begin the line of an offset. */
export function indentAt(text: string, offset: number): string {
  return /^ */.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1))?.[0] ?? "";
}

/** Indents every line but the first. */
export function hanging(code: string, indent: string): string {
  return code.replace(/\n(?=.)/g, `\n${indent}`);
}

export function block(code: string): string {
  return `{\n  ${hanging(code, "  ")}\n}`;
}

/** A range of some text, as if it stood at column 0. */
export function excerpt(text: string, { start, end }: Range): string {
  return text.slice(start, end).replace(new RegExp(`\n {0,${indentAt(text, start).length}}`, "g"), "\n");
}

/** Puts code that starts at column 0 in place of a range. */
export function fitted(text: string, { start, end }: Range, code: string): Replacement {
  return { start, end, text: hanging(code, indentAt(text, start)) };
}
