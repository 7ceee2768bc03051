/**
 * jsdom takes longer over a framework's style sheet than a page takes over all its scripts. So a sheet's syntax tree is
 * made once for all runs, and the values of a rule are parsed only when a script asks for them.
 */
import { createSourceCache } from "../realm/source-cache.ts";
import { type Internal, implementation, load, override } from "./internals.ts";
import { type Declaration, type DomStyle, noteUrls } from "./style-sheets.ts";

/** How many times as much memory a tree takes as a script of the same length does. */
const TREE_WEIGHT = 4;

const cssTree = load("jsdom/living/css/helpers/patched-csstree.js");
const { parse } = cssTree;
const trees = createSourceCache<{ tree: object; errors: unknown[] }>(TREE_WEIGHT);

// jsdom only reads these trees.
cssTree.parse = (text: string, options: Internal) => {
  if (options?.context !== "stylesheet") return parse(text, options);
  const { onParseError, ...settings } = options;
  const { tree, errors } = trees(JSON.stringify(settings) + text, () => {
    const errors: unknown[] = [];
    // An error's stack would keep the page alive.
    const note = ({ message }: Error) => errors.push(message);
    return { tree: parse(text, { ...settings, onParseError: note }), errors };
  });
  for (const error of errors) onParseError?.(error);
  return tree;
};

const blocks = new WeakMap<object, readonly Declaration[] | null>();

/** Null if the block may hold rules, or has an empty value, which takes a declaration away. */
function readBlock({ children }: Internal): Declaration[] | null {
  const declarations: Declaration[] = [];
  for (const { type, property, value: tree, important } of children) {
    const value: string = type === "Declaration" ? cssTree.generate(tree).trim() : "";
    if (value === "" || value.includes("{")) return null;
    const name = property.startsWith("--") ? property : property.toLowerCase();
    declarations.push({ name, value, isImportant: Boolean(important) });
  }
  return declarations;
}

load("jsdom/living/css/helpers/css-parser.js").takeOverBlocks((block: object, { block: style }: Internal) => {
  if (!blocks.has(block)) blocks.set(block, readBlock(block));
  const declarations = blocks.get(block);
  if (!declarations) return false;
  style._written = style._unparsed = declarations;
  for (const { value } of declarations) noteUrls(style, value);
  return true;
});

/** The same object, once jsdom's own methods know its declarations. */
export function withParsedValues(given: DomStyle): DomStyle {
  const style: Internal = given;
  const { _unparsed, _written, _isRead } = style;
  if (_unparsed === undefined) return style;
  Object.assign(style, { _unparsed: undefined, _isRead: false });
  for (const { name, value, isImportant } of _unparsed as Declaration[])
    style.setProperty(name, value, isImportant ? "important" : "");
  return Object.assign(style, { _written, _isRead });
}

override(implementation("css/CSSStyleRule"), {
  get style() {
    return withParsedValues(this.block);
  },
  set style(style) {
    this.block = style;
  },
});
