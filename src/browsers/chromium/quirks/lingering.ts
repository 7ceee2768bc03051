import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { blockByUnloadListener } from "./bfcache.ts";
import { FINAL_EVENTS, listensForAny } from "./dismissal.ts";
import { cancelLoading } from "./navigation-start.ts";
import { sharesProcess } from "./processes.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, for a cached document that still runs, the steps that freeze it. */
    freezeNow?: (() => void) | undefined;
  }
}

/** The longest timers, in milliseconds, that were seen to run each time before a page was unloaded, and before it was frozen. */
const BEFORE_UNLOADING = 5;
const BEFORE_FREEZING = 1;

function advanceTimers({ environment }: Document, by: number): void {
  environment.page?.notify({ type: "advance-timers", by });
}

/** The next page's commit fires `pagehide` in its own process, and the order to freeze comes later. */
function sharesProcessWithNextPage({ environment, origin, navigable }: Document): boolean {
  const next = navigable.tab.navigable.ongoingNavigation;
  return (
    environment.page !== null && next !== null && isSameSite((next.finalUrl ?? next.entry.url).origin, origin)
  );
}

/** `LocalFrameMojoHandler::ClosePage` unloads only the top frame, and leaves its requests alone. */
function closePage(ua: Agent, page: Document): void {
  page.awaitedFetches?.clear();
  ua.unloadDocument(page, false);
  page.wasClosed = true;
}

function isHeard(page: Document, types: readonly string[]): boolean {
  return inclusiveDescendantDocuments(page).some((document) => listensForAny(document, types));
}

/** Until a page has loaded, only a `beforeunload` listener or another tab keeps its process from being killed. */
function shutsDownFast(ua: Agent, page: Document): boolean {
  const { tab } = page.navigable;
  const isShared = ua.tabs.some((other) => other !== tab && other.group === tab.group);
  return !page.isCompletelyLoaded && !isShared && !isHeard(page, ["beforeunload"]);
}

/** Leaving a page takes messages between processes. Meanwhile its tasks and its shortest timers still run. */
export const lingering: Replacements = (base) => ({
  fireBeforeUnloadAt(ua, document) {
    base.fireBeforeUnloadAt(ua, document);
    advanceTimers(document, BEFORE_UNLOADING);
  },

  /** The user's closing unloads the page and then hides it. A script's hides it first. Frames are unloaded last. */
  unloadTab(ua, tab, source) {
    const page = tab.navigable.activeDocument;
    const documents = inclusiveDescendantDocuments(page);
    if (page.isUnloading) return;
    if (page.state !== "active" || documents.every(({ environment }) => environment.page === null))
      return base.unloadTab(ua, tab, source);
    if (source === null && shutsDownFast(ua, page)) {
      if (isHeard(page, FINAL_EVENTS)) ua.warn("closed-while-loading", page.url.href);
      return ua.destroyTab(tab);
    }
    ua.cancelNavigation(tab.navigable, "navigation-stopped");
    for (const document of documents) document.isUnloading = true;
    if (source === null) closePage(ua, page);
    for (const document of documents)
      if (document.state === "active" && sharesProcess(document, page))
        ua.updateVisibilityState(document, "hidden");
    advanceTimers(page, BEFORE_UNLOADING);
    ua.runtime.afterTasksOf(page.environment, "close", () => base.unloadTab(ua, tab, source));
  },

  /**
   * A cached page's parser is stopped, and one that has heard `beforeunload` gets no `load` event. A listener that
   * `pagehide` added for `unload` is found now, too late for that event to fire.
   */
  unloadDocumentAndDescendants(ua, root, mayCache) {
    base.unloadDocumentAndDescendants(ua, root, mayCache);
    if (root.state !== "cached" || ua.host === null) return;
    const documents = inclusiveDescendantDocuments(root);
    for (const document of documents)
      if (document.environment.page?.isParsing || listensForAny(document, ["beforeunload"]))
        cancelLoading(ua, document);
    const spoiled = documents.find(({ notRestoredReason, isErrorPage }) => notRestoredReason && !isErrorPage);
    const blocked = spoiled?.notRestoredReason ?? blockByUnloadListener(ua, root);
    if (blocked) ua.evictDocument(root, blocked);
  },

  /** A page that listens for `unload` is not worth a new browsing context group, so the next page shares its own. */
  leaveActiveDocument(ua, navigation) {
    const { activeDocument, container } = navigation.navigable;
    const blocked = container === null && ua.host !== null ? blockByUnloadListener(ua, activeDocument) : null;
    if (blocked) ua.makeDocumentUnsalvageable(activeDocument, blocked);
    return base.leaveActiveDocument(ua, navigation);
  },

  freezeDocument(ua, document) {
    if (!sharesProcessWithNextPage(document)) return base.freezeDocument(ua, document);
    const { environment } = document;
    document.freezeNow = () => {
      document.freezeNow = undefined;
      if (document.state !== "cached") return;
      base.freezeDocument(ua, document);
      ua.processDeferredFetches(environment.fetchGroup);
    };
    advanceTimers(document, BEFORE_FREEZING);
    ua.runtime.afterTasksOf(environment, "freeze", () => document.freezeNow?.());
  },

  reactivateDocument(ua, root) {
    for (const document of inclusiveDescendantDocuments(root)) document.freezeNow?.();
    base.reactivateDocument(ua, root);
  },
});
