import type { Agent } from "../../../agent/agent.ts";
import type { Environment } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { fetchActor } from "../../../fetch/records.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { isRedirect } from "./connections.ts";
import { isWorthKeeping } from "./groups.ts";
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
export function spoil(ua: Agent, document: Document): void {
  if (document.state === "cached") ua.destroyDocumentAndDescendants(document);
  else document.isSalvageable = false;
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
    for (const page of tab.keptPages.slice(0, -CACHED_PAGES)) spoil(ua, page);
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
    for (const page of tab.keptPages ?? []) if (page.state === "cached") spoil(ua, page);
    base.evictFromBfcache(ua, tab);
  },

  /** A page is kept only if its tab has left its group, no other tab is in that, and its body has come. */
  canEnterBfcache(ua, root) {
    const { group } = root.navigable.activeEntry.documentState;
    return (
      base.canEnterBfcache(ua, root) &&
      isWorthKeeping(root) &&
      !ua.tabs.some((tab) => tab.group === group) &&
      !inclusiveDescendantDocuments(root).some(isLoading)
    );
  },

  /** A cached page cannot follow a redirect. By the time that it hears of one, the next request for that entry has left. */
  *httpRedirectFetch(ua, params, response) {
    const { client, keepalive, source, destination } = params.request;
    const isPagesOwn = !keepalive && source !== "speculation" && destination !== "worker";
    const top = client?.activity === "frozen" && isPagesOwn && isRedirect(response) ? topOf(client) : null;
    if (top) {
      yield* waitTurns(ua, 2, fetchActor(params.request));
      spoil(ua, top);
    }
    return yield* base.httpRedirectFetch(ua, params, response);
  },
});
