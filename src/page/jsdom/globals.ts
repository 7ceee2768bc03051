import { defineLazily } from "../realm/lazy.ts";
import type { Realm } from "../realm/realm.ts";
import { syncDocumentURL } from "./document-hooks.ts";
import { eraseListeners } from "./events.ts";
import "./forms.ts";
import "./hooks.ts";
import type { DocumentHooks } from "./hooks.ts";
import { domInterface } from "./interfaces.ts";
import { generated, type Internal, load, override, utils } from "./internals.ts";
import type { DomDocument } from "./nodes.ts";
import { exposeXPath } from "./xpath.ts";

export interface DocumentOptions {
  hooks: DocumentHooks;
  scripting: boolean;
  /** The window for a frame's name, which comes before any element of that name. */
  namedFrame(this: void, name: string): object | undefined;
  /** Receives what jsdom has to say, such as that it lacks a method. */
  warn(message: string): void;
}

export interface StorageArea {
  keys(): string[];
  get(key: string): string | null;
  set(key: string, value: string): void;
  remove(key: string): void;
  clear(): void;
}

const documents = load("jsdom/living/documents.js");
const windowProperties = load("jsdom/living/window-properties.js");

function hide(target: object, properties: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(properties)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
}

/** Makes the realm's global an event target, as both windows and workers are. */
export function setUpGlobal({ global }: Realm, prototype: object): void {
  Object.setPrototypeOf(global, prototype);
  hide(global, { _globalObject: global, _globalProxy: global });
  generated.EventTarget.setup(global, global);
  eraseListeners(global);
}

/** Gives a realm's global its document. The object that `Window.prototype` must inherit from goes to `inherit`. */
export function createDocument(
  realm: Realm,
  options: DocumentOptions,
  inherit: (named: object) => void,
): DomDocument {
  const { global } = realm;
  exposeXPath(realm);
  const elements = windowProperties.create(domInterface(realm, "EventTarget").prototype, global);
  inherit(withFrameNames(elements, options));
  const virtualConsole = { emit: (_: string, error: Error) => options.warn(error.message) };
  hide(global, { _virtualConsole: virtualConsole, _currentEvent: undefined, _frameElement: null });
  const init = {
    parsingMode: "html",
    parseOptions: { scriptingEnabled: options.scripting },
    cookieJar: null,
    lastModified: new Date(0),
    defaultView: global,
    global,
  };
  const document = documents.createImpl(global, init);
  document._hooks = options.hooks;
  syncDocumentURL(document);
  hide(global, { _document: utils.wrapperForImpl(document) });
  defineLazily(global, "_selection", () => generated.Selection.createImpl(global));
  defineLazily(global, "_customElementRegistry", () => generated.CustomElementRegistry.create(global));
  return document;
}

function withFrameNames(elements: object, { namedFrame }: DocumentOptions): object {
  const frame = (key: PropertyKey) =>
    typeof key === "string" && !(key in Object.getPrototypeOf(elements)) ? namedFrame(key) : undefined;
  return new Proxy(elements, {
    has: (target, key) => frame(key) !== undefined || key in target,
    get: (target, key, receiver) => frame(key) ?? Reflect.get(target, key, receiver),
  });
}

/** Says what kind of document a response turned out to hold. */
export function describeDocument(
  document: DomDocument,
  facts: { contentType: string; encoding: string; xml: boolean; lastModified: string },
): void {
  Object.assign(document, {
    contentType: facts.contentType,
    _encoding: facts.encoding,
    _parsingMode: facts.xml ? "xml" : "html",
    _lastModified: facts.lastModified,
  });
}

/** Parts of a window that jsdom supplies. */
export const windowParts = {
  location: ({ global }: Realm): object =>
    utils.wrapperForImpl(utils.implForWrapper(global._document)._location),
  customElements: ({ global }: Realm): unknown => global._customElementRegistry,
  selection: ({ global }: Realm): object => utils.wrapperForImpl(global._selection),
  event: ({ global }: Realm): unknown => utils.wrapperForImpl(global._currentEvent) ?? undefined,
  instance: (
    { global }: Realm,
    name: "BarProp" | "Screen" | "External" | "PluginArray" | "MimeTypeArray",
  ): object => generated[name].create(global),
};

/** A `Storage` object over an area of ours. */
export function createStorage({ global }: Realm, area: StorageArea): object {
  const storage = generated.Storage.create(global, [], {});
  override(utils.implForWrapper(storage), {
    get length() {
      return area.keys().length;
    },
    get [utils.supportedPropertyNames]() {
      return area.keys();
    },
    key: (index: number) => area.keys()[index] ?? null,
    getItem: (key: string) => area.get(key),
    setItem: (key: string, value: string) => area.set(key, value),
    removeItem: (key: string) => area.remove(key),
    clear: () => area.clear(),
  });
  return storage;
}

/** Parses a document that has no window, as `XMLHttpRequest` does. Null if XML is ill-formed. */
export function parseInertDocument(
  { global }: Realm,
  markup: string,
  options: { xml: boolean; url: string; contentType: string },
): object | null {
  const { url, contentType, xml } = options;
  const document = documents.createImpl(global, {
    parsingMode: xml ? "xml" : "html",
    url,
    contentType,
    readyState: "complete",
    scriptingDisabled: true,
  });
  return parseWhole(document, markup) ? utils.wrapperForImpl(document) : null;
}

/** Parses markup into a document at one go, running no script. False if XML is ill-formed. */
export function parseWhole(document: DomDocument, markup: string): boolean {
  try {
    load("jsdom/browser/parser/index.js").parseIntoDocument(markup, document);
    return true;
  } catch {
    return false;
  }
}

export function serializeDocument(document: DomDocument): { markup: string; xml: boolean } {
  const { fragmentSerialization } = load("jsdom/living/domparsing/serialization.js");
  return {
    markup: fragmentSerialization(document, { requireWellFormed: false }),
    xml: (document as Internal)._parsingMode === "xml",
  };
}

export function removeAllChildren(document: DomDocument): void {
  (document as Internal)._replaceAll(null);
}
