/** jsdom's style sheets, read as plain rules. Its own cascade knows no media features, layers, nesting or shadow trees. */
import { after, generated, type Internal, implementation, load, override, utils } from "./internals.ts";
import type { DomDocument, DomElement, DomNode } from "./nodes.ts";

/** As it was written. jsdom's own copy lacks whatever it cannot parse, such as a font's `src`. */
export interface Declaration {
  readonly name: string;
  readonly value: string;
  readonly isImportant: boolean;
}

export interface DomStyle {
  readonly _written?: Declaration[];
}

/** What a response tells of the sheet that it brought. */
export interface SheetSource {
  /** After any redirects. */
  readonly url: string;
  readonly referrerPolicy: string;
  /** Whether it is from another origin, which did not share it. */
  readonly isOpaque: boolean;
}

export interface DomSheet {
  readonly disabled: boolean;
  readonly title: string | null;
  readonly ownerNode: DomElement | null;
  readonly media: { readonly mediaText: string };
  readonly cssRules: { readonly _list: DomRule[] };
  /** Absent unless it was fetched. */
  readonly source?: SheetSource;
}

type Children = Pick<DomSheet, "cssRules">;
type RuleOf<Kind, Members> = { readonly kind: Kind } & Readonly<Members>;

export type DomRule =
  | RuleOf<"Style", Children & { selectorText: string; block: DomStyle }>
  | RuleOf<"NestedDeclarations" | "FontFace", { style: DomStyle }>
  | RuleOf<"Media" | "Supports" | "Container", Children & { conditionText: string }>
  | RuleOf<"Scope", Children & { start: string | null }>
  | RuleOf<"LayerBlock", Children & { name: string }>
  | RuleOf<"LayerStatement", { nameList: string[] }>
  | RuleOf<"Import", { styleSheet: DomSheet; layerName: string | null; supportsText: string | null }>
  | RuleOf<undefined, object>;

for (const kind of "Style NestedDeclarations FontFace Media Supports Container Scope LayerBlock LayerStatement Import".split(
  " ",
))
  implementation(`css/CSS${kind}Rule`.replace("DeclarationsRule", "Declarations")).kind = kind;

/** The document of the window that made one of jsdom's objects. */
function documentOf(object: Internal): Internal {
  return utils.implForWrapper(object._globalObject._document);
}

/** Call it when a sheet has changed, or which sheets apply. */
export function noteSheetChange(object: object): void {
  const document = documentOf(object);
  document._sheetsVersion = {};
  document._clearStyleCache();
}

/** A value that is replaced whenever a sheet changes. */
export function sheetsVersion(document: DomDocument): object {
  return ((document as Internal)._sheetsVersion ??= {});
}

/** A value that is replaced whenever anything changes that styles depend on. */
export function styleVersion(document: DomDocument): object {
  return (document as Internal)._styleCache;
}

/** Whether any declaration that its window has seen may name an image or a font. */
export function mentionsUrl(document: DomDocument): boolean {
  return (document as Internal)._mentionsUrl === true;
}

export function noteUrls(style: DomStyle, value: string): void {
  if (/(url|image-set)\(/i.test(value)) documentOf(style)._mentionsUrl = true;
}

const declarations = implementation("css/CSSStyleDeclaration");
let isWriting = false;

/** jsdom's setters call each other, so only the outermost call is what was written. */
for (const method of ["setProperty", "_setProperty", "removeProperty"]) {
  const original = declarations[method];
  declarations[method] = function (property: string, value: unknown = "", priority = "") {
    if (isWriting || this._computed) return original.call(this, property, value, priority);
    const name = property.startsWith("--") ? property : property.toLowerCase();
    const text = typeof value === "string" ? value.trim() : "";
    const isImportant = priority === "important";
    const isKept = (old: Declaration) =>
      old.name !== name || (text !== "" && !this._isRead && this.parentRule !== null);
    this._written = (this._written ?? []).filter(isKept);
    if (text !== "") this._written.push({ name, value: text, isImportant });
    noteUrls(this, text);
    if (this._isRead && this.parentRule !== null) noteSheetChange(this);
    isWriting = true;
    try {
      return original.call(this, property, value, priority);
    } finally {
      isWriting = false;
    }
  };
}

const cssText = Object.getOwnPropertyDescriptor(declarations, "cssText") as Internal;
Object.defineProperty(declarations, "cssText", {
  ...cssText,
  set(text: string) {
    this._written = [];
    cssText.set.call(this, text);
  },
});

/** From now on, a change to them restyles the document. */
export function declarationsOf(style: DomStyle): readonly Declaration[] {
  (style as Internal)._isRead = true;
  return style._written ?? [];
}

export function inlineStyleOf(element: DomElement): DomStyle | undefined {
  return (element as Internal)._style;
}

const sheet = implementation("css/CSSStyleSheet");
for (const name of ["insertRule", "deleteRule"])
  for (const owner of [sheet, implementation("css/CSSGroupingRule")]) after(owner, name, noteSheetChange);
after(load("jsdom/living/css/helpers/css-parser.js"), "parseIntoStyleSheet", (_, _css, _global, filled) =>
  noteSheetChange(filled),
);
override(sheet, {
  get disabled() {
    return this._disabled;
  },
  set disabled(value) {
    const wasSet = this._disabled !== undefined;
    this._disabled = value;
    if (wasSet) noteSheetChange(this);
  },
});

/** Call it when an element has an attribute that names an image for its style. */
export function noteUrlInStyle(element: DomElement): void {
  documentOf(element)._mentionsUrl = true;
}

export function sheetOf(owner: DomElement): DomSheet | null {
  return (owner as Internal).sheet ?? null;
}

/** The list of constructed sheets that a document or a shadow root has adopted, which may be changed. */
export function adoptedSheets(root: DomNode): DomSheet[] {
  return ((root as Internal)._adoptedSheets ??= []);
}

/** Whether a script made the sheet, in the window of `root`. */
export function isConstructedFor(root: DomNode, { ownerNode, ownerRule, _globalObject }: Internal): boolean {
  return ownerNode === null && ownerRule === null && _globalObject === (root as Internal)._globalObject;
}

/** Has `getComputedStyle()` take the page's own rules from `stylesOf`, which gives them from weakest to strongest. */
export function supplyAuthorStyles(stylesOf: (element: DomElement) => DomStyle[]): void {
  load("jsdom/living/css/helpers/computed-style.js").replaceAuthorRules(
    (element: DomElement, computed: Internal) => {
      for (const style of stylesOf(element) as Internal[]) {
        for (let index = 0; index < style.length; index++) {
          const name = style.item(index);
          const priority = style.getPropertyPriority(name);
          if (priority || !computed.getPropertyPriority(name))
            computed.setProperty(name, style.getPropertyValue(name), priority);
        }
      }
    },
  );
}

/** A page's `StyleSheetList` of these sheets. */
export function createSheetList(document: DomDocument, sheets: DomSheet[]): object {
  const list = generated.StyleSheetList.createImpl((document as Internal)._globalObject);
  list._list.push(...sheets);
  return utils.wrapperForImpl(list);
}
