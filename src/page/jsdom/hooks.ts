import type { URLRecord } from "whatwg-url";
import { after, generated, type Internal, implementation, load, override, utils } from "./internals.ts";
import {
  type DomDocument,
  type DomElement,
  elementsIn,
  type FetchedSheet,
  keepSheetInItsTree,
} from "./nodes.ts";
import { parserPosition } from "./tokenizer.ts";

/** What a document with a window tells us, and asks of us. Other documents, such as a `DOMParser`'s, are inert. */
export interface DocumentHooks {
  connected(element: DomElement): void;
  disconnected(element: DomElement): void;
  attributeChanged(element: DomElement, name: string, value: string | null, oldValue: string | null): void;
  /** A script's text changed. */
  childrenChanged(script: DomElement): void;
  /** An image came from another document. */
  adopted(image: DomElement): void;
  /** Something changed that selectors or styles may depend on. */
  mutated(): void;
  followHyperlink(link: DomElement): void;
  /** A button was activated, and has done what it does for its form. */
  buttonActivated(button: DomElement): void;
  /** `direct` is true for `form.submit()`, which has no validation and no event. */
  submitForm(form: DomElement, submitter: DomElement | null, direct: boolean): void;
  /** `chain` holds the fetched sheets that led to the `@import`, innermost first. */
  importStyleSheet(
    owner: DomElement,
    url: string,
    chain: FetchedSheet[],
    use: (sheet: FetchedSheet) => void,
  ): void;
  allowsInline(
    element: DomElement,
    kind: "script attribute" | "style" | "style attribute",
    source: string,
  ): boolean;
  styleParsed(style: DomElement): void;
  allowsBase(href: string): boolean;
  /** jsdom's object for a frame's active document, if the frame's own document may reach it. */
  contentDocument(frame: DomElement): DomDocument | null;
  contentWindow(frame: DomElement): object | null;
  navigate(url: string, member: "href" | "assign" | "replace"): void;
  reload(): void;
  open(): void;
  write(text: string): void;
  close(): void;
  readonly url: URLRecord;
  readonly locationHref: string;
  readonly fallbackBaseURL: URLRecord;
  readonly visibilityState: string;
  readonly referrer: string;
  /** The agent's time, as `lastModified` spells it. */
  readonly currentDate: string;
  cookie: string;
}

function hooksOf(node: Internal): DocumentHooks | undefined {
  return node._ownerDocument._hooks;
}

const noop = () => {};
const node = implementation("nodes/Node");
const element = implementation("nodes/Element");
const script = implementation("nodes/HTMLScriptElement");
const frame = implementation("nodes/HTMLFrameElement");
const form = implementation("nodes/HTMLFormElement");
const document = implementation("nodes/Document");
const styleSheets = load("jsdom/living/css/helpers/stylesheets.js");

// jsdom's `_attach` misses shadow trees, and runs before a fragment's later children are in.
const { _insert } = node;
node._insert = function (inserted: Internal, ...rest: unknown[]) {
  const hooks = inserted.nodeType === 3 || !this.isConnected ? undefined : hooksOf(this);
  const elements = hooks === undefined ? [] : elementsIn(inserted);
  _insert.call(this, inserted, ...rest);
  for (const each of elements as Internal[]) {
    if (!each.isConnected) continue;
    if (!each._attached && !each._isOnStackOfOpenElements) each._updateAStyleBlock?.();
    // Its inline handlers had no window to run in while it was in a template or a parsed document.
    for (const type of each._inertHandlers?.splice(0) ?? []) each._globalEventChanged(type);
    hooks?.connected(each);
  }
};

after(node, "_remove", (parent, removed) => {
  if (parent.isConnected) for (const each of elementsIn(removed)) hooksOf(parent)?.disconnected(each);
});
after(node, "_modified", (self) => {
  if (!self._attached && self.isConnected) self._ownerDocument._clearStyleCache();
});
after(document, "_clearStyleCache", (self) => self._hooks?.mutated());

// Only the cloning of an element calls `clone` through its module. CSP does not judge the attributes that it copies.
const copiedAttributes = new WeakSet<object>();
const nodeAlgorithms = load("jsdom/living/node.js");
const { clone } = nodeAlgorithms;
nodeAlgorithms.clone = (original: Internal, ...rest: unknown[]) => {
  const copy = clone(original, ...rest);
  if (original.nodeType === 2 && original._localName === "style") copiedAttributes.add(copy);
  return copy;
};

/** An inert document, such as a template's, is under its window's policies too. */
function allowsStyleAttribute(self: Internal, value: string): boolean {
  if (copiedAttributes.delete(self.getAttributeNode("style"))) return true;
  const hooks = hooksOf(self) ?? utils.implForWrapper(self._globalObject._document)?._hooks;
  return hooks?.allowsInline(self, "style attribute", value) !== false;
}

after(element, "_attrModified", (self, name, value, oldValue) => {
  for (const list of self._tokenLists ?? []) list.attrModified();
  const setsStyle = name === "style" && value && value !== oldValue && !self._settingCssText;
  if (setsStyle && !allowsStyleAttribute(self, value)) {
    self._settingCssText = true;
    self.style.cssText = "";
    self._settingCssText = false;
  }
  hooksOf(self)?.attributeChanged(self, name, value, oldValue);
});

// The parser sets this on any element that has it.
implementation("nodes/HTMLLinkElement")._parserInserted = false;

override(script, { _eval: noop, _fetchExternalScript: noop });
after(script, "_childTextContentChangeSteps", (self) => hooksOf(self)?.childrenChanged(self));

// Unlike those of `innerHTML`, this fragment's scripts run when it is inserted.
const range = implementation("range/Range");
const { createContextualFragment } = range;
range.createContextualFragment = function (markup: string) {
  const fragment = createContextualFragment.call(this, markup);
  for (const each of elementsIn(fragment) as Internal[])
    if (each._parserInserted) each._parserInserted = false;
  return fragment;
};

override(implementation("nodes/HTMLImageElement"), {
  _updateTheImageData: noop,
  _adoptingSteps() {
    hooksOf(this)?.adopted(this);
  },
});

for (const name of ["_attach", "_detach", "_attrModified"]) delete frame[name];
override(implementation("nodes/HTMLObjectElement"), {
  get contentDocument() {
    return hooksOf(this)?.contentDocument(this) ?? null;
  },
});
override(frame, {
  get contentDocument() {
    return hooksOf(this)?.contentDocument(this) ?? null;
  },
  get contentWindow() {
    return hooksOf(this)?.contentWindow(this) ?? null;
  },
});

for (const name of ["nodes/HTMLAnchorElement", "nodes/HTMLAreaElement"]) {
  implementation(name)._activationBehavior = function () {
    hooksOf(this)?.followHyperlink(this);
  };
}

after(implementation("nodes/HTMLButtonElement"), "_activationBehavior", (self) =>
  hooksOf(self)?.buttonActivated(self),
);

// jsdom has no class for SVG's <a>.
override(implementation("nodes/SVGElement"), {
  get _hasActivationBehavior() {
    return this._localName === "a";
  },
  _activationBehavior: implementation("nodes/HTMLAnchorElement")._activationBehavior,
});

const { isSubmitButton } = load("jsdom/living/helpers/form-controls.js");
const { requestSubmit } = form;
override(form, {
  submit() {
    hooksOf(this)?.submitForm(this, null, true);
  },
  requestSubmit(submitter: Internal = null) {
    // jsdom's own throws the right errors for a bad submitter.
    if (submitter !== null && (!isSubmitButton(submitter) || submitter.form !== this))
      requestSubmit.call(this, submitter);
    hooksOf(this)?.submitForm(this, submitter, false);
  },
});

styleSheets.fetchStyleSheet = (owner: Internal, url: string, rule: Internal) => {
  // A sheet that was taken away while one of its imports was on the way has no owner.
  if (rule === undefined || owner === null) return;
  const chain: FetchedSheet[] = [];
  for (let sheet = rule.parentStyleSheet; sheet?.href; sheet = sheet.ownerRule?.parentStyleSheet)
    chain.push(sheet.source ?? owner._sheetSource);
  hooksOf(owner)?.importStyleSheet(owner, url, chain, (source) => {
    Object.assign(rule.styleSheet, { href: source.url, source });
    styleSheets.parseImportedStyleSheet(source.css, rule);
  });
};

const style = implementation("nodes/HTMLStyleElement");
const { _updateAStyleBlock } = style;
style._updateAStyleBlock = function () {
  const hooks = this.isConnected ? hooksOf(this) : undefined;
  if (this.textContent !== "" && hooks?.allowsInline(this, "style", this.textContent) === false) return;
  _updateAStyleBlock.call(this);
  keepSheetInItsTree(this);
  hooks?.styleParsed(this);
};

// jsdom copies its mixins into both classes.
for (const name of ["nodes/HTMLElement", "nodes/SVGElement"]) {
  override(implementation(name), {
    _globalEventChanged(type: string) {
      const hooks = hooksOf(this);
      if (hooks === undefined) (this._inertHandlers ??= []).push(type);
      if (hooks === undefined || !(`on${type}` in this)) return;
      const body = this.getAttributeNS(null, `on${type}`);
      if (body === null) this._setEventHandlerFor(type, null);
      else if (hooks.allowsInline(this, "script attribute", body))
        this._setEventHandlerFor(type, { body, start: parserPosition() });
    },
    // jsdom gives every element a style object at once, and installing its thousand accessors costs more than a window.
    _initElementCSSInlineStyle: noop,
    get style() {
      return (this._style ??= generated.CSSStyleProperties.createImpl(this._globalObject, [], {
        ownerNode: this,
      }));
    },
  });
}

/** Whether a form's controls are valid, after firing `invalid` at those that are not. */
export function reportValidity(checked: DomElement): boolean {
  return (checked as Internal).reportValidity();
}
