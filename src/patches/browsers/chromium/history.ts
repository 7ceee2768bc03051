import type { Agent } from "../../../agent/agent.ts";
import type { Environment } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { Origin } from "../../../infra/origin.ts";
import { cachedDocuments, type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { cacheControl } from "../../../storage/cache-policy.ts";
import { cookieCoversUrl } from "../../../storage/cookie.ts";

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** Under the `chromium` patch, the origin of the page that navigated to this fragment. */
    fragmentInitiator?: Origin;
  }
}

const CACHED_PAGES = 6;

function isNoStore({ arrival }: Document): boolean {
  return arrival !== null && cacheControl(arrival.response.headers).has("no-store");
}

function topOf(environment: Environment): Document | null {
  return environment.parent === null ? environment.document : topOf(environment.parent);
}

/** Takes a page out of the back/forward cache, or keeps it from going in. */
function spoil(ua: Agent, document: Document): void {
  if (document.state === "cached") ua.destroyDocumentAndDescendants(document);
  else document.isSalvageable = false;
}

export const history: Replacements = (base) => ({
  /** Going back counts as the user's doing only for an entry that was typed. A page that reloads itself is the referrer. */
  createNavigationRequest(ua, navigation) {
    const request = base.createNavigationRequest(ua, navigation);
    const { fragmentInitiator } = navigation.entry;
    if (fragmentInitiator) Object.assign(request, { origin: fragmentInitiator, isUserInitiated: false });
    if (navigation.historyHandling === "traverse") request.userActivation &&= request.isUserInitiated;
    const { historyHandling, source } = navigation;
    if (historyHandling === "reload" && source !== null) request.referrer = source.url;
    return request;
  },

  /** A parent hears that it is being left before its frames do. */
  unloadOrder: (_ua, root) => inclusiveDescendantDocuments(root),

  navigate(ua, navigable, url, options) {
    const before = navigable.activeEntry;
    base.navigate(ua, navigable, url, options);
    if (navigable.activeEntry !== before) navigable.activeEntry.fragmentInitiator = options.source?.origin;
  },

  /** A page is not kept when the next has its URL, and a tab keeps only so many. */
  leaveActiveDocument(ua, navigation) {
    const { activeDocument, tab, container } = navigation.navigable;
    const isSameUrl = activeDocument.url.hrefWithoutFragment === navigation.entry.url.hrefWithoutFragment;
    if (container === null && isSameUrl) activeDocument.isSalvageable = false;
    const isStillThere = base.leaveActiveDocument(ua, navigation);
    const kept = cachedDocuments(tab).filter(
      (document) => document !== navigation.entry.documentState.document,
    );
    for (const document of kept.slice(0, -CACHED_PAGES)) spoil(ua, document);
    return isStillThere;
  },

  /** Nor is one that another window could script. */
  canEnterBfcache(ua, root) {
    const { tab } = root.navigable;
    return (
      base.canEnterBfcache(ua, root) && !ua.tabs.some((other) => other !== tab && other.group === tab.group)
    );
  },

  /** A cached page cannot follow a redirect. */
  applyRedirect(ua, params, response, location) {
    const { client, keepalive, source } = params.request;
    const top =
      client?.activity === "frozen" && !keepalive && source !== "speculation" ? topOf(client) : null;
    if (top) spoil(ua, top);
    return base.applyRedirect(ua, params, response, location);
  },

  /** A `no-store` page is kept only while its cookies stay the same and it has fetched nothing that is `no-store`. */
  processResponseHeaders(ua, request, response, includeCredentials) {
    base.processResponseHeaders(ua, request, response, includeCredentials);
    const top = request.source === "fetch" && request.client ? topOf(request.client) : null;
    if (top && isNoStore(top) && cacheControl(response.headers).has("no-store")) spoil(ua, top);
  },

  storeCookie(ua, stores, cookie) {
    base.storeCookie(ua, stores, cookie);
    if (stores !== ua.stores) return;
    for (const document of ua.tabs.flatMap((tab) => [tab.navigable.activeDocument, ...cachedDocuments(tab)]))
      if (isNoStore(document) && cookieCoversUrl(cookie, document.url)) spoil(ua, document);
  },
});
