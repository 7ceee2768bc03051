import { serializeURL, type URLRecord } from "whatwg-url";
import type { DocumentHooks } from "./hooks.ts";
import { after, type Internal, implementation, override, utils } from "./internals.ts";
import { type DomDocument, elementsIn } from "./nodes.ts";

const document = implementation("nodes/Document");

override(implementation("window/Location"), {
  _locationObjectSetterNavigate(url: URLRecord) {
    // Clearing a `hash` that is not there does nothing.
    if (url.fragment !== "" || this._url.fragment !== null) this._locationObjectNavigate(url);
  },
  _locationObjectNavigate(url: URLRecord) {
    this.assign(serializeURL(url));
  },
  get href() {
    return this._relevantDocument._hooks.locationHref;
  },
  set href(url) {
    this._relevantDocument._hooks.navigate(url, "href");
  },
  assign(url: string) {
    this._relevantDocument._hooks.navigate(url, "assign");
  },
  replace(url: string) {
    this._relevantDocument._hooks.navigate(url, "replace");
  },
  reload() {
    this._relevantDocument._hooks.reload();
  },
});

/** Overrides members for documents that have hooks, and leaves jsdom's for the others. */
function overrideForWindows(
  members: Record<string, (hooks: DocumentHooks, self: Internal, ...args: string[]) => unknown>,
): void {
  for (const [name, member] of Object.entries(members)) {
    const original = document[name];
    document[name] = function (...args: string[]) {
      const useOriginal = this._hooks === undefined || this._parsingMode === "xml";
      return useOriginal && name !== "close"
        ? original.apply(this, args)
        : this._hooks && member(this._hooks, this, ...args);
    };
  }
}

overrideForWindows({
  open: (hooks, self) => (hooks.open(), self),
  write: (hooks, _, ...text) => hooks.write(text.join("")),
  close: (hooks) => hooks.close(),
});

override(document, {
  _fallbackBaseURL() {
    return this._hooks?.fallbackBaseURL ?? this._URL;
  },
  // jsdom's own starts its selector engine for this, which costs more than the rest of a small page.
  baseURL() {
    if (this._baseURLCache) return this._baseURLCache;
    const bases = this._hooks === undefined || this._hadBase ? elementsIn(this) : [];
    const base = bases.find((each) => each.localName === "base" && each.hasAttribute("href"));
    const fallback = this._fallbackBaseURL();
    const isAllowed = base !== undefined && this._hooks?.allowsBase(base.getAttribute("href")) !== false;
    this._baseURLCache = isAllowed ? this._frozenBaseURL(base, fallback) : fallback;
    return this._baseURLCache;
  },
  // jsdom's own takes any doctype for a modern one.
  get compatMode() {
    const hasQuirks = (!this.doctype || this._mode === "quirks") && this.contentType === "text/html";
    return hasQuirks && this._parsingMode !== "xml" && this.URL !== "about:srcdoc"
      ? "BackCompat"
      : "CSS1Compat";
  },
  // jsdom stamps a document that a script makes with the real time.
  get lastModified() {
    return this._hooks
      ? this._lastModified
      : utils.implForWrapper(this._globalObject._document)._hooks.currentDate;
  },
  get cookie() {
    return this._hooks?.cookie ?? "";
  },
  set cookie(value) {
    if (this._hooks !== undefined) this._hooks.cookie = value;
  },
  get referrer() {
    return this._hooks?.referrer ?? "";
  },
  get visibilityState() {
    return this._hooks?.visibilityState ?? "hidden";
  },
  get hidden() {
    return this.visibilityState !== "visible";
  },
  hasFocus() {
    return !this.hidden;
  },
});
after(implementation("nodes/HTMLBaseElement"), "_attach", (self) => {
  self._ownerDocument._hadBase = true;
});

/** Call it when the document's URL has changed. */
export function syncDocumentURL(changed: DomDocument): void {
  const inner = changed as Internal;
  inner._URL = inner._hooks.url;
  inner._clearBaseURLCache();
}
