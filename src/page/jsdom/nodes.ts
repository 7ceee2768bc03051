import type { URLRecord } from "whatwg-url";
import { TypeMismatch } from "../idl/calls.ts";
import { generated, type Internal, load, utils } from "./internals.ts";
import { noteSheetChange, type SheetSource } from "./style-sheets.ts";

/** jsdom's own objects behind a page's nodes. A page cannot change how they behave. */
export interface DomNode {
  readonly nodeType: number;
  readonly isConnected: boolean;
  readonly parentNode: DomNode | null;
  readonly parentElement: DomElement | null;
  readonly ownerDocument: DomDocument;
  textContent: string;
  append(...nodes: (DomNode | string)[]): void;
}

export interface DomElement extends DomNode {
  readonly localName: string;
  readonly namespaceURI: string | null;
  getAttribute(name: string): string | null;
  getAttributeNS(namespace: string, name: string): string | null;
  hasAttribute(name: string): boolean;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  matches(selector: string): boolean;
  closest(selector: string): DomElement | null;
  remove(): void;
  focus(): void;
}

export type Attributes = Pick<DomElement, "getAttribute" | "hasAttribute">;

export interface DomDocument extends DomNode {
  readonly documentElement: DomElement | null;
  readonly head: DomElement | null;
  readonly body: DomElement | null;
  /** Setting it fires `readystatechange`. */
  readyState: "loading" | "interactive" | "complete";
  readonly characterSet: string;
  readonly compatMode: string;
  createElement(name: string): DomElement;
  getElementById(id: string): DomElement | null;
  encodingParseAURL(url: string): URLRecord | null;
}

const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
const { shadowIncludingInclusiveDescendantsIterator } = load("jsdom/living/helpers/shadow-dom.js");
const { domSymbolTree } = load("jsdom/living/helpers/internal-constants.js");
const { childTextContent } = load("jsdom/living/helpers/text.js");
const { isDisabled } = load("jsdom/living/helpers/form-controls.js");
const { getComputedStyleDeclaration } = load("jsdom/living/css/helpers/computed-style.js");
const styleSheets = load("jsdom/living/css/helpers/stylesheets.js");

/** What a page sees of one of jsdom's objects. */
export function wrapperOf(object: object | null): object | null {
  return utils.wrapperForImpl(object);
}

/** jsdom's object behind a page's value, which must implement the interface. */
export function unwrapDom<Result = DomElement>(value: unknown, name: string): Result {
  if (!generated[name].is(value)) throw new TypeMismatch(name);
  return utils.implForWrapper(value);
}

export function isHTML(element: DomElement, ...names: string[]): boolean {
  return element.namespaceURI === HTML_NAMESPACE && (names.length === 0 || names.includes(element.localName));
}

/** The elements at and under a node, those of shadow trees included, in tree order. */
export function elementsIn(root: DomNode): DomElement[] {
  return [...shadowIncludingInclusiveDescendantsIterator(root)].filter((node) => node.nodeType === 1);
}

/** jsdom's selector engine answers with what a page sees. */
export function firstMatch(document: DomDocument, selector: string): DomElement | null {
  return utils.tryImplForWrapper((document as Internal).querySelector(selector));
}

/** The parent element, or the host of the shadow tree that the element is at the top of. */
export function containerOf(element: DomElement): DomElement | null {
  return element.parentElement ?? (element.parentNode as Internal)?.host ?? null;
}

export function childElements(parent: DomElement): DomElement[] {
  return childNodes(parent).filter((node): node is DomElement => node.nodeType === 1);
}

export const childText: (element: DomElement) => string = childTextContent;
export const isDisabledControl: (element: DomElement) => boolean = isDisabled;

export function computedStyle(element: DomElement): { getPropertyValue(name: string): string } {
  return getComputedStyleDeclaration(element);
}

export interface FetchedSheet extends SheetSource {
  readonly css: string;
}

/** Gives a `<link>` its style sheet, or takes it away. */
export function setStyleSheet(link: DomElement, sheet: FetchedSheet | null): void {
  const old = (link as Internal).sheet;
  if (!old && sheet === null) return;
  if (old) styleSheets.removeStyleSheet(old, link);
  if (sheet !== null) {
    // Its imports are fetched before there is a sheet to hold this.
    (link as Internal)._sheetSource = sheet;
    const created = styleSheets.createStyleSheetForElement(sheet.css, link, sheet.url);
    styleSheets.addStyleSheet(Object.assign(created, { source: sheet }), link);
  }
  keepSheetInItsTree(link);
}

/** jsdom has one list of sheets, so one from a shadow tree would style the whole document. */
export function keepSheetInItsTree(owner: DomElement): void {
  const { _attached, sheet, ownerDocument } = owner as Internal;
  if (!_attached && sheet) ownerDocument.styleSheets._remove(sheet);
  noteSheetChange(owner);
}

/** A `DOMTokenList` over an attribute. */
export function createTokenList(element: DomElement, attribute: string, supported?: Set<string>): object {
  const data = { element, attributeLocalName: attribute, supportedTokens: supported };
  const list = generated.DOMTokenList.createImpl((element as Internal)._globalObject, [], data);
  ((element as Internal)._tokenLists ??= []).push(list);
  return utils.wrapperForImpl(list);
}

/** Whether the HTML parser made a `<link>`. */
export function isFromParser(link: DomElement): boolean {
  return (link as Internal)._parserInserted;
}

/** The two flags of a script element that jsdom's parsers and `cloneNode()` set. */
export class ScriptFlags {
  readonly #element: Internal;

  constructor(element: DomElement) {
    this.#element = element;
  }

  get alreadyStarted(): boolean {
    return this.#element._alreadyStarted;
  }

  set alreadyStarted(value: boolean) {
    this.#element._alreadyStarted = value;
  }

  get parserInserted(): boolean {
    return this.#element._parserInserted;
  }

  set parserInserted(value: boolean) {
    this.#element._parserInserted = value;
  }
}

/** Runs `steps` with `document.currentScript` set. */
export function withCurrentScript(document: DomDocument, script: DomElement | null, steps: () => void): void {
  const outer = (document as Internal)._currentScript;
  (document as Internal)._currentScript = script;
  steps();
  (document as Internal)._currentScript = outer;
}

/** A form's entries. A file control has no files, since no user can choose any. */
export function formEntries(form: DomElement, submitter: DomElement | null): [string, string | null][] {
  const { _entries } = generated.FormData.createImpl((form as Internal)._globalObject, [form, submitter]);
  return _entries.map(({ name, value }: Internal) => [name, typeof value === "string" ? value : null]);
}

/** Sets the state without firing `readystatechange`. */
export function resetReadiness(document: DomDocument, state: DomDocument["readyState"]): void {
  (document as Internal)._currentDocumentReadiness = state;
}

export function freshBaseURL(document: DomDocument): string {
  (document as Internal)._clearBaseURLCache();
  return (document as Internal).baseURLSerialized();
}

export function childNodes(parent: DomNode): DomNode[] {
  return domSymbolTree.childrenToArray(parent);
}

export function formOwnerOf(control: DomElement): DomElement | null {
  return (control as Internal).form;
}

/** The page's control or controls of that name, if the page's value is a form. */
export function namedControl(form: unknown, name: string): unknown {
  if (!generated.HTMLFormElement.is(form)) return undefined;
  return utils.tryWrapperForImpl(utils.implForWrapper(form).elements.namedItem(name)) ?? undefined;
}

/** Whether jsdom's style parser keeps a declaration. */
export function acceptsDeclaration(document: DomDocument, property: string, value: string): boolean {
  const { style } = document.createElement("p") as Internal;
  style.setProperty(property, value);
  return style.length > 0;
}
