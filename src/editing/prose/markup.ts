import { type DefaultTreeAdapterTypes as Dom, parseFragment } from "parse5";

export type Node = Dom.ChildNode;
export type Element = Dom.Element;

export const isElement = (node: Node): node is Element => "tagName" in node;

export const isHeading = (node: Node): boolean => /^h[1-6]$/.test(node.nodeName);

export const squeeze = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Bikeshed takes most of its attributes with or without `data-`. */
export function attribute(node: Dom.Node | null, ...names: string[]): string | undefined {
  const found =
    node && "attrs" in node
      ? node.attrs.find(({ name }) => names.includes(name.replace(/^data-/, "")))
      : undefined;
  return found && squeeze(found.value);
}

export function hasClass(node: Node, pattern: RegExp): boolean {
  return (
    attribute(node, "class")
      ?.split(" ")
      .some((name) => pattern.test(name)) ?? false
  );
}

export function* elementsOf(nodes: readonly Node[]): Generator<Element> {
  for (const node of nodes.filter(isElement)) {
    yield node;
    yield* elementsOf(node.childNodes);
  }
}

export function textOf(node: Node): string {
  if ("value" in node) return node.value;
  return isElement(node) ? node.childNodes.map(textOf).join("") : "";
}

/** A value from the `<pre class=metadata>` block. */
export function metadata(source: string, key: string): string | undefined {
  const block = /<(pre|xmp) class=["']?metadata["']?>([^]*?)<\/\1>/.exec(source)?.[2] ?? "";
  return new RegExp(`^\\s*${key}:(.*)`, "im").exec(block)?.[1]?.trim();
}

const escapeMarkup = (text: string): string => text.replaceAll("<", "&lt;");

function heading(level: number, title: string): string {
  const [, text = title, id] = /^(.*?)[\s#]*\{#([^}]+)\}\s*$/.exec(title) ?? [];
  return `<h${level}${id ? ` id="${id}"` : ""}>${text.replace(/[\s#]+$/, "")}</h${level}>`;
}

/** A `<p>` with no end tag, up to the next numbered step. Markdown ends it there, and an HTML parser would not. */
const openParagraph = /<p\b(?:(?!<\/?(?:p|div|li|h\d)\b)[^])*?(?=\n[ \t]*\d+\.[ \t])/g;

/** Its comments go, since tokens do not show where a line ends. */
const idlBlock = /<(pre|xmp) class=["']?idl\b[^]*?<\/\1>/g;

/** Spells the Markdown that would mislead an HTML parser as HTML, line for line. */
function asHtml(source: string): string {
  const hasCodeSpans = /markdown (yes|on|true)/.test(metadata(source, "Markup Shorthands") ?? "");
  return source
    .replaceAll("\u00a0", " ")
    .replace(/^([ \t]*)```(.*)([^]*?)^[ \t]*```/gm, (_, indent, language, code) => {
      return `${indent}<pre class="${language.includes("idl") ? "idl" : "example"}">${escapeMarkup(code)}</pre>`;
    })
    .replace(/(?<![\\`])`[^`\n]+`/g, (span) => (hasCodeSpans ? escapeMarkup(span) : span))
    .replace(idlBlock, (block) => block.replace(/(?<!:)\/\/[^<\n]*/g, ""))
    .replace(/<<[\w'-]+(?:\(\))?>>/g, escapeMarkup)
    .replace(openParagraph, "$&</p>")
    .replace(/^[ \t]*(#{1,5}) (.*\{#.*\}|.* #+)[ \t]*$/gm, (_, marks, title) =>
      heading(marks.length + 1, title),
    )
    .replace(
      /^(\S.*)\n(={3,}|-{3,})[ \t]*$/gm,
      (_, title, rule) => `${heading(rule[0] === "=" ? 2 : 3, title)}\n`,
    );
}

/** The tree of a Bikeshed source, before any of Bikeshed's own work. */
export function parseBikeshed(source: string): Node[] {
  return parseFragment(asHtml(source), { sourceCodeLocationInfo: true }).childNodes;
}
