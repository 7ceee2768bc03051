/** The few properties that decide whether an element is drawn, and which images and fonts it needs. */
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { type Declaration, type DomStyle, declarationsOf } from "../jsdom/style-sheets.ts";
import { hasState } from "./states.ts";
import { isForOtherEngine } from "./supports.ts";
import { splitOutsideBrackets } from "./syntax.ts";

export const IMAGE_PROPERTIES = [
  "background-image",
  "border-image-source",
  "clip-path",
  "content",
  "cursor",
  "filter",
  "list-style-image",
  "mask-image",
  "shape-outside",
];

const FONT_PROPERTIES = ["font-family", "font-stretch", "font-style", "font-weight"];
const OTHER_INHERITED = ["pointer-events", "text-transform", "visibility"];
const OTHERS = ["content-visibility", "display", "height", "opacity", "width"];

/** What each name sets. A shorthand's images are the same as its longhand's, so only `font` needs taking apart. */
const LONGHANDS = new Map<string, string[]>([
  ...[...IMAGE_PROPERTIES, ...FONT_PROPERTIES, ...OTHER_INHERITED, ...OTHERS].map(
    (name): [string, string[]] => [name, [name]],
  ),
  ...Object.entries({
    all: [...IMAGE_PROPERTIES, ...FONT_PROPERTIES, ...OTHER_INHERITED, ...OTHERS],
    background: ["background-image"],
    border: ["border-image-source"],
    "border-image": ["border-image-source"],
    "-webkit-border-image": ["border-image-source"],
    font: FONT_PROPERTIES,
    "list-style": ["list-style-image"],
    mask: ["mask-image"],
    "-webkit-mask": ["mask-image"],
    "-webkit-mask-image": ["mask-image"],
  }),
]);

export function isInherited(name: string): boolean {
  return /^(--|font-)/.test(name) || OTHER_INHERITED.includes(name);
}

const byLonghand = new WeakMap<object, Map<string, Declaration>>();

/** The declaration in a block that decides each longhand and custom property. */
export function winningDeclarations(style: DomStyle): Map<string, Declaration> {
  const written = declarationsOf(style);
  let winners = byLonghand.get(written);
  if (winners !== undefined) return winners;
  byLonghand.set(written, (winners = new Map()));
  for (const declaration of written) {
    const { name, value, isImportant } = declaration;
    const isCustom = name.startsWith("--");
    if (!isCustom && (value.endsWith("\\9") || isForOtherEngine(value))) continue;
    for (const longhand of isCustom ? [name] : (LONGHANDS.get(name) ?? []))
      if (isImportant || !winners.get(longhand)?.isImportant) winners.set(longhand, declaration);
  }
  return winners;
}

const FONT_SIZE = /^([\d.]+[a-z%]+|0$|0\/|(x+-)?(small|large)(er)?\b(?!-)|medium|(calc|clamp|min|max)\()/i;

/** The longhands of a `font`, or null if it is not one. A system font has no family that a page could define. */
export function expandFont(value: string): Record<string, string> | null {
  const words = splitOutsideBrackets(value.replace(/\s*\/\s*/, "/"), " ");
  const size = words.findIndex((word) => FONT_SIZE.test(word) && !word.endsWith("deg"));
  if (size < 0) return /^(caption|icon|menu|message-box|small-caption|status-bar)$/i.test(value) ? {} : null;
  const before = (pattern: RegExp) => words.slice(0, size).find((word) => pattern.test(word)) ?? "normal";
  const family = words.slice(size + 1).filter((word) => !word.startsWith("/"));
  if (family.length === 0) return null;
  return {
    "font-family": family.join(" "),
    "font-stretch": before(/(condensed|expanded)$/i),
    "font-style": before(/^(italic|oblique)$/i),
    "font-weight": before(/^(bold|bolder|lighter|[\d.]+)$/i),
  };
}

const UNDRAWN =
  /^(area|base|datalist|head|link|meta|noembed|noframes|noscript|param|rp|script|style|template|title)$/;
const INLINE =
  /^(a|abbr|b|bd[io]|big|br|cite|code|data|del|dfn|em|font|i|ins|kbd|label|mark|output|q|s|samp|slot|small|span|strong|su[bp]|time|tt|u|var|.*-.*)$/;

const INLINE_BLOCK = /^(button|canvas|iframe|img|input|meter|progress|select|svg|textarea|video)$/;

function isHiddenByDefault(element: DomElement): boolean {
  if (!isHTML(element)) return /^(desc|metadata|script|style|title)$/.test(element.localName);
  if (element.hasAttribute("hidden") || UNDRAWN.test(element.localName)) return true;
  if (isHTML(element, "dialog") && element.hasAttribute("open")) return false;
  if (element.hasAttribute("popover")) return !hasState(element, "popover-open");
  return (
    isHTML(element, "dialog") ||
    (isHTML(element, "input") && /^hidden$/i.test(element.getAttribute("type") ?? ""))
  );
}

function defaultDisplay(element: DomElement): string {
  if (isHiddenByDefault(element)) return "none";
  return INLINE.test(element.localName)
    ? "inline"
    : INLINE_BLOCK.test(element.localName)
      ? "inline-block"
      : "block";
}

/** What the browser's own style sheet says. https://html.spec.whatwg.org/multipage/rendering.html */
export function defaultValue(element: DomElement, name: string): string | undefined {
  const tag = element.localName;
  if (name === "display") return defaultDisplay(element);
  if (name === "background-image" && /^(body|table|t[dhr]|tbody|tfoot|thead)$/.test(tag))
    return `url(${JSON.stringify(element.getAttribute("background") ?? "")})`;
  if (!name.startsWith("font-")) return undefined;
  if (/^(button|input|select|textarea)$/.test(tag)) return "initial";
  if (name === "font-family") return /^(code|kbd|pre|samp|tt)$/.test(tag) ? "monospace" : undefined;
  if (name === "font-style") return /^(address|cite|dfn|em|i|var)$/.test(tag) ? "italic" : undefined;
  if (name !== "font-weight") return undefined;
  return /^(b|strong)$/.test(tag) ? "bolder" : /^(h[1-6]|th)$/.test(tag) ? "bold" : undefined;
}
