import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { refusal } from "../fetch/response.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseStructuredTokenList } from "../infra/structured-fields.ts";
import {
  cachedDocuments,
  type Document,
  inclusiveDescendantDocuments,
  isInclusiveAncestor,
  type Navigable,
} from "../navigables/records.ts";
import { parseSandboxFlags } from "../navigables/sandbox-flags.ts";
import type { ClearScope } from "./clear-site-data.ts";
import { type Cookie, jarKey } from "./cookie.ts";
import { storageKeyOf } from "./stores.ts";

isDocumentInClearScope.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-response";
export function isDocumentInClearScope(
  _ua: Agent,
  { origin, environment }: Document,
  scope: ClearScope,
): boolean {
  return isSameOrigin(origin, scope.origin) && environment.topLevelOrigin.site === scope.partition;
}

/** By host, as the algorithm has it, though the prose says origin. */
clearHttpCache.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-cache";
export function clearHttpCache(ua: Agent, { origin, partition, stores }: ClearScope): void {
  for (const [key, [stored]] of stores.httpCache) {
    if (stored?.partition !== partition || stored.url.host !== origin.host) continue;
    stores.httpCache.delete(key);
    ua.emit({
      type: "cache-removed",
      url: stored.url,
      partition,
      by: "clearing",
      isIsolated: stores !== ua.stores,
    });
  }
}

/** Erratum clearing-skips-bfcache: the text never names the back/forward cache. */
clearBfcache.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-cache";
export function clearBfcache(ua: Agent, scope: ClearScope): void {
  for (const document of ua.tabs.flatMap(cachedDocuments))
    if (ua.isDocumentInClearScope(document, scope)) ua.evictDocument(document, refusal("bfcache-cleared"));
}

clearCookies.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-cookies";
clearCookies.omits = "HTTP authentication, which is not modelled.";
export function clearCookies(ua: Agent, { origin, partition, stores, request }: ClearScope): void {
  const sparesUnpartitioned =
    !ua.settings.thirdPartyCookies && ua.cookieAccessOfRequest(request).isThirdParty;
  if (sparesUnpartitioned) ua.warn("clear-third-party", origin.serialized);
  const key = jarKey(origin.host);
  const kept: Cookie[] = [];
  for (const cookie of stores.cookies.get(key) ?? []) {
    if (cookie.partition === null ? sparesUnpartitioned : cookie.partition !== partition) kept.push(cookie);
    else {
      ua.emit({ type: "cookie-removed", cookie, by: "clearing", isIsolated: stores !== ua.stores });
      if (stores === ua.stores && cookie.expiry > ua.now)
        ua.noteCookieChange({ cookie, isOverwrite: false, fetch: null });
    }
  }
  stores.cookies.set(key, kept);
}

clearStorage.spec = "https://w3c.github.io/webappsec-clear-site-data/#clear-dom";
clearStorage.omits = "IndexedDB and service workers, which are not modelled.";
export function clearStorage(ua: Agent, { origin, partition }: ClearScope): void {
  const key = storageKeyOf(origin.key, partition);
  for (const areas of [ua.stores.localStorage, ...ua.tabs.map((tab) => tab.sessionStorage)])
    areas.get(key)?.clear();
  ua.emit({ type: "storage-cleared", key });
}

/** Only top-level documents set hints, so only an origin's own partition has any. */
clearClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#clear-site-data-header";
export function clearClientHints(ua: Agent, { origin, partition }: ClearScope): void {
  if (origin.site === partition) ua.stores.clientHints.delete(origin.key);
}

noteAcceptedClientHints.spec =
  "https://wicg.github.io/client-hints-infrastructure/#accept-ch-cache-definition";
noteAcceptedClientHints.omits = "Sending the hints.";
export function noteAcceptedClientHints(ua: Agent, document: Document, headers: HeaderList): void {
  if (!headers.has("accept-ch") || document.navigable.container !== null || !document.origin.isTrustworthy)
    return;
  if (/"(\*|cache|cookies|clientHints)"/.test(headers.get("clear-site-data") ?? "")) return;
  const hints = parseStructuredTokenList(headers.get("accept-ch")).map((hint) => hint.toLowerCase());
  if (headers.has("critical-ch"))
    ua.warn("not-modelled", "Critical-CH, for which a browser asks again with its hints");
  // https://wicg.github.io/nav-speculation/prerendering.html#client-hint-cache "create or override the cached client hints set patch"
  // 1-3: nothing reads hints before activation, so the write waits in place of a cache of its own
  ua.runWhenNotPrerendering(document, () => ua.stores.clientHints.set(document.origin.key, hints));
}

/** The tab or frame that the response is a navigation of, if it is one. */
function navigatedBy({ request }: ClearScope): Navigable | undefined {
  return request.source === "navigation" ? request.reservedClient?.navigable : undefined;
}

/** A reload that clearing caused neuters nothing in its turn, or two tabs of one origin would reload each other for ever. */
neuterDocuments.spec = "https://w3c.github.io/webappsec-clear-site-data/#prepare";
export function neuterDocuments(ua: Agent, scope: ClearScope): Document[] {
  if (navigatedBy(scope)?.ongoingNavigation?.isCausedByClearing) return [];
  const documents = ua.tabs
    .filter(({ prerender }) => prerender === null)
    .flatMap(({ navigable }) => inclusiveDescendantDocuments(navigable.activeDocument))
    .filter((document) => document.state === "active" && ua.isDocumentInClearScope(document, scope));
  for (const document of documents) document.sandboxFlags = parseSandboxFlags("");
  return documents;
}

/** A frame is left to its parent, when that is reloaded too. */
reloadNeuteredDocuments.spec = "https://w3c.github.io/webappsec-clear-site-data/#reload-contexts";
export function reloadNeuteredDocuments(ua: Agent, documents: readonly Document[], scope: ClearScope): void {
  const target = navigatedBy(scope);
  let lastReloaded: Document | null = null;
  for (const document of documents) {
    if (lastReloaded !== null && isInclusiveAncestor(lastReloaded.navigable, document.navigable)) continue;
    lastReloaded = document;
    ua.makeDocumentUnsalvageable(document, refusal("bfcache-cleared"));
    const awaited = target && isInclusiveAncestor(target, document.navigable) ? target : null;
    ua.runtime.inParallel(document.navigable.name, "reload", reloadAfterNavigation(ua, document, awaited));
  }
}

/** A document that the response is about to replace is reloaded only if it stays, as after a 204. */
function* reloadAfterNavigation(ua: Agent, document: Document, awaited: Navigable | null): Steps {
  while (awaited?.ongoingNavigation) yield awaited.ongoingNavigation.changed;
  ua.runtime.queueTask(document.environment, "navigation", () => {
    const navigation = ua.reload(document.navigable, document);
    if (navigation !== null) navigation.isCausedByClearing = true;
  });
}
