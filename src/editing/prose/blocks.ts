import { attribute, type Element, hasClass, isElement, isHeading, type Node, textOf } from "./markup.ts";

/** A heading, a paragraph, a list or a whole `<div algorithm>`. */
export interface Block {
  readonly kind: "heading" | "algorithm" | "paragraph" | "steps" | "details" | "aside";
  readonly nodes: readonly Node[];
  readonly line: number;
}

const blockTags =
  /^(p|div|section|main|aside|details|figure|blockquote|[oud]l|li|d[td]|pre|xmp|table|thead|tbody|tr|hr|h[1-6]|style|script)$/;
const asideClasses =
  /^(note|example|issue|XXX|domintro|advisement|warning|non-normative|metadata|anchors|biblio|link-defaults)$/;
const markdownAside = /^\s*(note|issue(\(.*?\))?|advisement)[:,]/i;
const paragraphStart = /(?<=\n[ \t]*\n)|(?<=\n)(?=[ \t]*\d+\.[ \t])/;
export const markdownItems = /\n(?=[ \t]*(?:(?:\d+\.|[*+-]|::?)[ \t]|::(?:\n|$)))/;
export const markdownItem = /^([ \t]*)(\d+\.|[*+-]|::?)(?:[ \t]|(?<=::)(?=\n|$))/;

/** Whether it is a note, an example or anything else that makes no demands. */
export function isAside(node: Node): boolean {
  return /^(#comment|style|script|aside|hr)$/.test(node.nodeName) || hasClass(node, asideClasses);
}

function holdsHeading(node: Node): boolean {
  return (
    isElement(node) &&
    !isAside(node) &&
    node.childNodes.some((child) => isHeading(child) || holdsHeading(child))
  );
}

function kindOf(node: Node): Block["kind"] | "container" {
  if (isHeading(node)) return "heading";
  if (isAside(node)) return "aside";
  // An element that was left unclosed must not swallow the sections after it.
  if (holdsHeading(node)) return "container";
  if (attribute(node, "algorithm") !== undefined && node.nodeName !== "p") return "algorithm";
  if (node.nodeName === "ol" || hasClass(node, /^switch$/)) return "steps";
  if (/^(div|section|main)$/.test(node.nodeName))
    return hasClass(node, /^algorithm$/) ? "algorithm" : "container";
  return node.nodeName === "p" ? "paragraph" : "details";
}

function kindOfText(text: string): Block["kind"] {
  if (markdownAside.test(text)) return "aside";
  if (/^\s*\d+\.\s/.test(text)) return "steps";
  return markdownItem.test(text.replace(/^\s*\n/, "")) ? "details" : "paragraph";
}

/** Sibling nodes as blocks. Outside block elements, a blank line or a numbered step ends a paragraph, as in Markdown. */
export function blocksOf(nodes: readonly Node[]): Block[] {
  const blocks: Block[] = [];
  let run: Node[] = [];
  let line = 1;
  function endParagraph(): void {
    const text = run.map(textOf).join("");
    if (text.trim() !== "" || run.some(isElement)) blocks.push({ kind: kindOfText(text), nodes: run, line });
    run = [];
  }
  for (const node of nodes) {
    let start = node.sourceCodeLocation?.startLine ?? line;
    if (isElement(node) && (blockTags.test(node.nodeName) || holdsHeading(node))) {
      endParagraph();
      const kind = kindOf(node);
      blocks.push(
        ...(kind === "container" ? blocksOf(node.childNodes) : [{ kind, nodes: [node], line: start }]),
      );
      continue;
    }
    const pieces =
      "value" in node ? node.value.split(paragraphStart).map((value) => ({ ...node, value })) : [node];
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) endParagraph();
      if (run.length === 0) line = start;
      run.push(piece);
      start += textOf(piece).split("\n").length - 1;
    }
  }
  endParagraph();
  return blocks;
}

/** The element that a block is, if it holds further blocks. */
export function containerOf({ nodes: [first] }: Block): Element | null {
  return first && isElement(first) && blockTags.test(first.nodeName) ? first : null;
}
