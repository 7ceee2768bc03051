import type { ElementLoad, LoadResult } from "../../fetch/elements.ts";
import { type Response, responseUrl, unfiltered } from "../../fetch/response.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import type { HeaderLink } from "../../infra/link-header.ts";
import { decodeText } from "../api/encoding.ts";
import { fireEvent } from "../jsdom/events.ts";
import {
  type Attributes,
  type DomElement,
  type FetchedSheet,
  isFromParser,
  setStyleSheet,
} from "../jsdom/nodes.ts";
import { Modules } from "../scripts/modules.ts";
import { fetchOptionsOfSheet } from "../style/fetching.ts";
import { matchesMedia } from "../window/media.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { chooseFromSourceSet } from "./image-sources.ts";
import { PageLinks } from "./page-links.ts";
import { blocksRendering } from "./render-blocking.ts";
import { type ElementSteps, fetchForElement, fetchOptionsOf, queueEvent, relationsOf } from "./steps.ts";

/** The module type for each `as` of a `modulepreload` that is not JavaScript. */
const MODULE_TYPES = new Map([
  ["json", "json"],
  ["style", "css"],
  ["text", "text"],
]);
/** Fetch's destinations that no module has. */
const NOT_FOR_MODULES =
  /^(audio|document|embed|fetch|font|i?frame|image|manifest|object|report|track|video|webidentity|xslt)$/;

/** For each attribute, the relations whose resource is fetched again when it changes. */
const REFETCHED_ON = new Map([
  ["as", ["preload"]],
  ["crossorigin", ["preconnect", "preload", "stylesheet"]],
  ["disabled", ["stylesheet"]],
]);

/** One load of an element's style sheet, with those that it imports. */
class SheetLoad {
  readonly #finish: (ok: boolean) => void;
  readonly #isRenderBlocking: boolean;
  #pending = 0;
  #ok = true;

  constructor(scope: WindowScope, owner: DomElement) {
    const applies = matchesMedia(owner.getAttribute("media"));
    const blocks = scope.loading.isParsing && applies;
    const isImplied = owner.localName === "style" ? scope.stack.isEmpty : isFromParser(owner);
    this.#isRenderBlocking =
      applies && !relationsOf(owner).includes("alternate") && blocksRendering(scope, owner, isImplied);
    const unblock = blocks ? scope.loading.scripts.block() : null;
    sheetLoads.set(owner, this);
    this.#finish = (ok) => {
      if (sheetLoads.get(owner) === this && sheetLoads.delete(owner)) fireEvent(owner, ok ? "load" : "error");
      unblock?.();
      scope.styleLoads.schedule();
    };
  }

  fetch(
    scope: WindowScope,
    owner: DomElement,
    load: Omit<ElementLoad, "destination">,
    use: (sheet: FetchedSheet) => void,
  ): void {
    this.#pending++;
    const isRenderBlocking = this.#isRenderBlocking;
    fetchForElement(scope, owner, { ...load, destination: "style", isRenderBlocking }, (result) => {
      const css = result && cssOf(scope, result);
      if (result && css !== null && sheetLoads.get(owner) === this)
        use(sheetFrom(scope, css, result.response));
      this.#ok &&= css !== null;
      if (--this.#pending === 0) this.#finish(this.#ok);
    });
  }
}

const sheetLoads = new WeakMap<DomElement, SheetLoad>();

function sheetFrom({ ua }: WindowScope, css: string, filtered: Response): FetchedSheet {
  const response = unfiltered(filtered);
  const referrerPolicy = ua.parseReferrerPolicyHeader(response.headerList);
  return {
    css,
    url: responseUrl(response)?.href ?? "",
    referrerPolicy,
    isOpaque: filtered.type === "opaque",
  };
}

function cssOf(scope: WindowScope, { ok, response, body }: LoadResult): string | null {
  const type = scope.ua.extractMimeType(unfiltered(response).headerList);
  const isQuirk = scope.dom.compatMode === "BackCompat" && response.type === "basic";
  if (!ok) return null;
  if (type !== null && type.essence !== "text/css" && !isQuirk)
    return scope.ua.failsOnStyleSheetType() ? null : "";
  return decodeText(toUint8Array(body), type?.charset, scope.dom.characterSet);
}

/** Fetches an `@import`. `chain` holds the fetched sheets that led to it, innermost first. */
export function importStyleSheet(
  scope: WindowScope,
  owner: DomElement,
  url: string,
  chain: FetchedSheet[],
  use: (sheet: FetchedSheet) => void,
): void {
  if (chain.some((sheet) => sheet.url === url)) return;
  const load = { url, crossOrigin: null, integrity: null, ...fetchOptionsOfSheet(chain[0]) };
  (sheetLoads.get(owner) ?? new SheetLoad(scope, owner)).fetch(scope, owner, load, use);
}

/** A `<style>` with imports fires `load` once they are in. */
export function styleParsed(scope: WindowScope, style: DomElement): void {
  if (!sheetLoads.has(style)) queueEvent(scope, style, "load");
}

function fetchHint(scope: WindowScope, link: DomElement, load: ElementLoad): void {
  const done = (result: LoadResult | null) =>
    result && fireEvent(link, scope.ua.hintSucceeded(load, result) ? "load" : "error");
  fetchForElement(scope, link, load, done, false);
}

export function isStyleSheetLink(link: Attributes): boolean {
  return !link.hasAttribute("disabled") && /^\s*(text\/css\s*(;|$)|$)/i.test(link.getAttribute("type") ?? "");
}

/** What a `rel=preload` asks for, unless it is of no use to this browser. */
export function preloadOf({ ua }: WindowScope, link: Attributes): Omit<ElementLoad, "url"> | null {
  const destination = ua.preloadDestination(link.getAttribute("as"), link.getAttribute("type"));
  return destination !== null && matchesMedia(link.getAttribute("media"))
    ? { destination, hint: "preload" }
    : null;
}

export function linkUrl(link: Attributes): string | null {
  const sourceSet =
    link.getAttribute("as")?.toLowerCase() === "image" ? link.getAttribute("imagesrcset") : null;
  return chooseFromSourceSet(sourceSet, link.getAttribute("imagesizes"), link.getAttribute("href"));
}

export function chooseLinkTarget({ target, attributes }: HeaderLink): string | null {
  const getAttribute = (name: string) => (name === "href" ? target : (attributes.get(name) ?? null));
  const link = { getAttribute, hasAttribute: (name: string) => getAttribute(name) !== null };
  return matchesMedia(getAttribute("media")) ? linkUrl(link) : null;
}

/** The links whose preload has been started, and not passed over for its `type` or `media`. */
const preloading = new WeakSet<DomElement>();

const linkTypes: Record<string, (scope: WindowScope, link: DomElement, url: string) => void> = {
  stylesheet(scope, link, url) {
    if (!isStyleSheetLink(link)) return;
    new SheetLoad(scope, link).fetch(scope, link, { url }, (sheet) => setStyleSheet(link, sheet));
  },
  preconnect: ({ ua, environment }, link, url) =>
    ua.preconnect(environment, url, link.getAttribute("crossorigin")),
  prefetch: (scope, link, url) => fetchHint(scope, link, { url, destination: "", hint: "prefetch" }),
  "compression-dictionary": (scope, link, url) =>
    fetchHint(scope, link, { url, destination: "compression-dictionary" }),
  preload(scope, link, url) {
    const load = preloadOf(scope, link);
    preloading[load ? "add" : "delete"](link);
    if (load) fetchHint(scope, link, { ...load, url, isInMarkup: isFromParser(link) });
  },
  modulepreload(scope, link, href) {
    const url = scope.parseUrl(href);
    const as = link.getAttribute("as")?.toLowerCase() ?? "";
    if (url === null || !matchesMedia(link.getAttribute("media"))) return;
    if (NOT_FOR_MODULES.test(as)) return queueEvent(scope, link, "error");
    const options = { ...fetchOptionsOf(link), initiatorType: "other" };
    Modules.of(scope).fetchOne(url, MODULE_TYPES.get(as) ?? "javascript", options, null, (script) =>
      fireEvent(link, script === null ? "error" : "load"),
    );
  },
};

function process(scope: WindowScope, link: DomElement, relations: string[]): void {
  const url = linkUrl(link);
  if (!url || !link.isConnected) return;
  for (const relation of new Set(relations))
    if (Object.hasOwn(linkTypes, relation)) linkTypes[relation]?.(scope, link, url);
}

function isRefetched(
  link: DomElement,
  relation: string,
  attribute: string,
  oldValue: string | null,
): boolean {
  if (attribute === "rel") return !oldValue?.toLowerCase().split(/\s+/).includes(relation);
  if (attribute === "type" || attribute === "media") return relation === "preload" && !preloading.has(link);
  return attribute === "href" || (REFETCHED_ON.get(attribute)?.includes(relation) ?? false);
}

export const linkSteps: ElementSteps = {
  connected(scope, link) {
    process(scope, link, relationsOf(link));
    PageLinks.of(scope).noteChange();
  },
  disconnected(scope, link) {
    sheetLoads.delete(link);
    setStyleSheet(link, null);
    PageLinks.of(scope).noteChange();
  },
  attributeChanged(scope, link, name, oldValue) {
    const relations = relationsOf(link);
    if (oldValue === link.getAttribute(name)) return;
    PageLinks.of(scope).noteChange();
    if (!relations.includes("stylesheet") || link.hasAttribute("disabled")) setStyleSheet(link, null);
    process(
      scope,
      link,
      relations.filter((relation) => isRefetched(link, relation, name, oldValue)),
    );
  },
};
