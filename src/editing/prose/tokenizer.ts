import { linkTexts, scopeOf } from "./anchors.ts";
import { isAside } from "./blocks.ts";
import { attribute, type Element, elementsOf, isElement, type Node, squeeze, textOf } from "./markup.ts";
import type { TermName, Token } from "./tokens.ts";

/** Inline markup as one text, in which each element that is a token of its own stands as one private character. */
export interface Inline {
  readonly text: string;
  readonly line: number;
  readonly elements: readonly Element[];
}

const FIRST_MARK = 0xe000;
const mark = "[\\ue000-\\uf8ff]";
const linesIn = (text: string): number => text.split("\n").length - 1;

function isToken(element: Element): boolean {
  if (element.tagName !== "code") return /^(a|var|dfn)$/.test(element.tagName);
  return ![...elementsOf(element.childNodes)].some(({ tagName }) => tagName === "var");
}

export function inlineOf(nodes: readonly Node[], line: number): Inline {
  const elements: Element[] = [];
  const flatten = (node: Node): string => {
    if (isAside(node)) return "";
    if (!isElement(node)) return textOf(node).replace(new RegExp(mark, "g"), "?");
    return isToken(node)
      ? String.fromCharCode(FIRST_MARK + elements.push(node) - 1)
      : (/^t[dh]$/.test(node.tagName) ? " " : "") + node.childNodes.map(flatten).join("");
  };
  return { text: nodes.map(flatten).join(""), line, elements };
}

const pieces = new RegExp(
  [
    String.raw`(?<citation>\[\[!?[A-Z][^\]\s]*\]\](?![\w']))`,
    String.raw`\[\[(?<section>[\w-]*#[^\]]+)\]\]`,
    String.raw`\[(?<sign>[=$:])(?<linked>[^]{0,500}?)\k<sign>\]`,
    String.raw`\{\{(?<idl>[^]{0,500}?)\}\}`,
    String.raw`\|(?<variable>\w[\w-]*(?:\s+[\w-]+)*)\|`,
    `"(?<string>[^"\\n]{0,120})"`,
    "\\\\`(?<escaped>" + mark + ")\\\\`",
    "(?:\\\\``|`` ?`?|`(?=" + mark + "`))(?<bytes>[^`]+)(?:`\\\\`|`? ?``|`)",
    "`(?<code>[^`]+)`",
    `(?<element>${mark})`,
    String.raw`(?<word>['’]s\b|0x[\dA-F]+|\d+(?:\.\d+)?(?![\w-])|[\p{L}\d_]+(?:[-+][\p{L}\d_]+)*|\S)`,
  ].join("|"),
  "gu",
);

const shorthandTypes: Readonly<Record<string, string>> = { "=": "dfn", $: "abstract-op", ":": "http-header" };
const idlTypes = [
  "idl",
  "method",
  "attribute",
  "interface",
  "dictionary",
  "dict-member",
  "enum",
  "enum-value",
  "exception",
  "constructor",
];

function typeOf(element: Element): string {
  const written =
    attribute(element, "link-type", "dfn-type") ??
    [...idlTypes, "abstract-op", "http-header"].find((name) => attribute(element, name) === "");
  return written === undefined ? "dfn" : idlTypes.includes(written) ? "idl" : written;
}

/** The name that a link or a definition goes by. */
export function termOf(element: Element): TermName {
  const href = element.tagName === "a" ? attribute(element, "href") : undefined;
  if (href !== undefined) return { scope: undefined, text: href, type: "href" };
  const scope = element.tagName === "a" ? attribute(element, "for", "link-for") : scopeOf(element);
  return {
    scope: scope === "/" ? "" : scope,
    text: (linkTexts(element)[0] ?? "").replace(/[|`]/g, ""),
    type: typeOf(element),
  };
}

class Tokenizer {
  readonly #elements: readonly Element[];
  #line: number;

  constructor({ elements, line }: Inline) {
    this.#elements = elements;
    this.#line = line;
  }

  read(text: string): Token[] {
    const tokens: Token[] = [];
    let end = 0;
    for (const match of text.matchAll(pieces)) {
      this.#line += linesIn(text.slice(end, match.index));
      const start = this.#line;
      tokens.push(...this.#tokensOf(match.groups ?? {}));
      this.#line = Math.max(this.#line, start + linesIn(match[0]));
      end = match.index + match[0].length;
    }
    return tokens;
  }

  /** A space at either end is kept, since it is part of a literal such as `bytes `. */
  #plain(text: string): string {
    const spelt = text.replace(new RegExp(mark, "g"), (char) => textOf(this.#elementAt(char)));
    return spelt.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s+/g, " ");
  }

  #elementAt(char: string): Element {
    return this.#elements[char.charCodeAt(0) - FIRST_MARK] as Element;
  }

  #tokensOf({
    section,
    sign = "",
    linked,
    idl,
    variable,
    string,
    escaped,
    bytes = escaped,
    code,
    element,
    word,
  }: Record<string, string | undefined>): Token[] {
    const line = this.#line;
    if (word !== undefined) return [{ kind: "word", text: word.replace("’", "'"), line }];
    if (variable !== undefined)
      return [{ kind: "variable", name: squeeze(variable), isIgnored: false, line }];
    if (element !== undefined) return [this.#elementToken(this.#elementAt(element))];
    if (linked !== undefined) return [this.#shorthand(linked, shorthandTypes[sign] ?? "dfn")];
    if (idl !== undefined) return [this.#shorthand(idl, "idl")];
    if (section !== undefined) return [this.#shorthand(section, "href")];
    if (string !== undefined) return this.#quoted(string);
    if (bytes !== undefined)
      return [
        { kind: "literal", type: "bytes", value: this.#plain(bytes).replace(/^(`|\[:)|(`|:\])$/g, ""), line },
      ];
    return code === undefined
      ? []
      : [{ kind: "literal", type: "code", value: this.#plain(code).trim(), line }];
  }

  /** Quotes make a string of what is in them, unless that holds a variable. */
  #quoted(inner: string): Token[] {
    const line = this.#line;
    const tokens = this.read(inner);
    if (tokens.some(({ kind }) => kind === "variable")) return tokens;
    const value = this.#plain(inner)
      .replace(/^`|`$/g, "")
      .replace(/^(?:\{\{|\[=)(?:.*[/|])?(.*)(?:\}\}|=\])$/, "$1");
    return [{ kind: "literal", type: "string", value, line }];
  }

  /** As in `[=scope/text|what is shown=]`. */
  #shorthand(written: string, type: string): Token {
    const line = this.#line;
    const [, target = "", shown] = /^([^|]*)(?:\|([^]*))?$/.exec(written) ?? [];
    const [, scope, text = ""] = /^(?:([^(]*)\/)?(.*?)(?:!!.*)?$/.exec(this.#plain(target).trim()) ?? [];
    return { kind: "link", term: { scope, text, type }, shown: this.read(shown ?? text), line };
  }

  #elementToken(element: Element): Token {
    const { startLine: line = this.#line, endLine = line } = element.sourceCodeLocation ?? {};
    this.#line = endLine;
    const { tagName, childNodes } = element;
    if (tagName === "code") return { kind: "literal", type: "code", value: squeeze(textOf(element)), line };
    if (tagName === "var")
      return {
        kind: "variable",
        name: squeeze(textOf(element)),
        isIgnored: attribute(element, "ignore") !== undefined,
        line,
      };
    const shown = tokenize(inlineOf(childNodes, element.sourceCodeLocation?.startTag?.endLine ?? line));
    return { kind: tagName === "a" ? "link" : "definition", term: termOf(element), shown, line };
  }
}

/** Reads inline markup, in HTML or in Bikeshed's shorthands. Citations, notes and formatting leave no token. */
export function tokenize(inline: Inline): Token[] {
  return new Tokenizer(inline).read(inline.text);
}

/** The line on which a place in some inline markup stands. */
export function lineAt({ text, line, elements }: Inline, index: number): number {
  const before = text.slice(0, index);
  const last = [...before.matchAll(new RegExp(mark, "g"))].at(-1);
  const end = last && elements[last[0].charCodeAt(0) - FIRST_MARK]?.sourceCodeLocation?.endLine;
  return last && end ? end + linesIn(before.slice(last.index)) : line + linesIn(before);
}
