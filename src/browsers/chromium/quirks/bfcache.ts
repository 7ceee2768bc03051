import type { Agent } from "../../../agent/agent.ts";
import type { Environment } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { fetchActor } from "../../../fetch/records.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { headOf, type Refusal, refusal } from "../../../fetch/response.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { isRedirect } from "./connections.ts";
import { blockByResponse } from "./groups.ts";
import { waitTurns } from "./turns.ts";

declare module "../../../navigables/records.ts" {
  interface Tab {
    /** Under the `chromium` patch, its pages in the back/forward cache, oldest first. Some may have lost their entry. */
    keptPages?: Document[];
  }
}

const CACHED_PAGES = 6;

/** One whose body broke off never finishes. */
function isLoading({ loadController, isErrorPage, isCompletelyLoaded }: Document): boolean {
  return (
    !isErrorPage && !isCompletelyLoaded && (loadController?.exchange?.stream.state ?? "closed") !== "closed"
  );
}

export function topOf(environment: Environment): Document | null {
  return environment.parent === null ? environment.document : topOf(environment.parent);
}

/** Takes a page out of the back/forward cache, or keeps it from going in. */
export function spoil(ua: Agent, page: Document, why: Refusal): void {
  if (page.state === "cached") ua.evictDocument(page, why);
  else ua.makeDocumentUnsalvageable(page, why);
}

export function blockByUnloadListener(ua: Agent, root: Document): Refusal | null {
  const listener = inclusiveDescendantDocuments(root).find(
    (document) => document.environment.page?.listensFor?.("unload") && ua.isAllowedToUse(document, "unload"),
  );
  if (listener === undefined) return null;
  return refusal(
    "bfcache-unload-listener",
    listener === root ? "" : `in the frame ${listener.navigable.name}`,
  );
}

/** A page is kept only if its tab has left its group, and no other tab is in that. */
function blockByGroup(ua: Agent, { navigable }: Document): Refusal | null {
  const sharers = ua.tabs.filter(({ group }) => group === navigable.activeEntry.documentState.group);
  const other = sharers.find((tab) => tab !== navigable.tab);
  if (other) return refusal("bfcache-related-tab", other.navigable.name);
  return sharers.length > 0 ? refusal("bfcache-same-group") : null;
}

export const bfcache: Replacements = (base) => ({
  /** A page that is replaced or reloaded can be kept too, out of reach. */
  leaveActiveDocument(ua, navigation) {
    const { activeDocument, tab, container } = navigation.navigable;
    if (container !== null) return base.leaveActiveDocument(ua, navigation);
    const { entry, historyHandling } = navigation;
    if (historyHandling === "replace" || historyHandling === "reload")
      ua.unloadDocumentAndDescendants(activeDocument, true);
    const restored = historyHandling === "traverse" ? entry.documentState.document : null;
    const isStillThere = base.leaveActiveDocument(ua, navigation);
    tab.keptPages = [...(tab.keptPages ?? []), activeDocument].filter(
      (page) => page.state === "cached" && page !== restored,
    );
    for (const page of tab.keptPages.slice(0, -CACHED_PAGES))
      spoil(ua, page, refusal("bfcache-limit", `${CACHED_PAGES} pages`));
    return isStillThere;
  },

  /** A page whose entry goes stays in the cache, out of reach. */
  clearForwardHistory(ua, tab) {
    const { navigable, currentStep } = tab;
    const staying = navigable.entries
      .filter(({ step }) => step <= currentStep)
      .map(({ documentState }) => documentState);
    for (const { documentState } of navigable.entries)
      if (!staying.includes(documentState) && documentState.document?.state === "cached")
        documentState.document = null;
    base.clearForwardHistory(ua, tab);
  },

  evictFromBfcache(ua, tab) {
    for (const page of tab.keptPages ?? []) ua.evictDocument(page, refusal("bfcache-evicted"));
    base.evictFromBfcache(ua, tab);
  },

  /** See `BackForwardCacheImpl::PopulateReasonsForPage`. */
  blockBfcache: (ua, root) =>
    base.blockBfcache(ua, root) ??
    blockByResponse(root) ??
    blockByGroup(ua, root) ??
    (inclusiveDescendantDocuments(root).some(isLoading) ? refusal("bfcache-loading", "a body") : null),

  handleMessageInBfcache(ua, { environment }, sender) {
    const top = topOf(environment);
    if (top) ua.evictDocument(top, refusal("bfcache-message", sender));
  },

  /** A cached page cannot follow a redirect. By the time that it hears of one, the next request for that entry has left. */
  *httpRedirectFetch(ua, params, response) {
    const { client, keepalive, source, destination } = params.request;
    const isPagesOwn = !keepalive && source !== "speculation" && destination !== "worker";
    const top =
      client?.activity === "frozen" && isPagesOwn && isRedirect(headOf(response)) ? topOf(client) : null;
    if (top) {
      yield* waitTurns(ua, 2, fetchActor(params.request));
      spoil(ua, top, refusal("bfcache-request", `${currentUrl(params.request).href} was redirected`));
    }
    return yield* base.httpRedirectFetch(ua, params, response);
  },
});
