import type { Agent } from "../agent/agent.ts";
import type { Url } from "../infra/url.ts";
import { allEntryLists, type SessionHistoryEntry } from "./history-entries.ts";
import type { Navigation } from "./navigation-record.ts";
import type { Document, Navigable, Tab } from "./records.ts";

finalizeCrossDocumentNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#finalize-a-cross-document-navigation";
finalizeCrossDocumentNavigation.omits = "Clearing a tab's target name when it leaves its origin.";
export function finalizeCrossDocumentNavigation(ua: Agent, navigation: Navigation, document: Document): void {
  const { navigable, entry, historyHandling } = navigation;
  if (historyHandling === "push" || historyHandling === "replace")
    ua.addHistoryEntry(navigable, entry, historyHandling);
  if (navigation.targetStep !== null) navigable.tab.currentStep = navigation.targetStep;
  ua.activateHistoryEntry(navigable, entry, document);
}

addHistoryEntry.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#finalize-a-cross-document-navigation";
export function addHistoryEntry(
  ua: Agent,
  navigable: Navigable,
  entry: SessionHistoryEntry,
  handling: "push" | "replace",
): void {
  const { tab, entries, activeEntry } = navigable;
  const index = handling === "replace" ? entries.lastIndexOf(activeEntry) : -1;
  if (index >= 0) {
    entry.step = activeEntry.step;
    entries[index] = entry;
    return;
  }
  ua.clearForwardHistory(tab);
  entry.step = ++tab.currentStep;
  tab.lastStep = entry.step;
  entries.push(entry);
}

clearForwardHistory.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#clear-the-forward-session-history";
export function clearForwardHistory(ua: Agent, tab: Tab): void {
  if (tab.lastStep <= tab.currentStep) return;
  for (const entries of allEntryLists(tab)) {
    const kept = Math.max(1, entries.findLastIndex(({ step }) => step <= tab.currentStep) + 1);
    for (const { documentState } of entries.splice(kept)) {
      const { document } = documentState;
      if (document?.state !== "cached" || document.navigable !== tab.navigable) continue;
      if (!entries.some((entry) => entry.documentState === documentState))
        ua.destroyDocumentAndDescendants(document);
    }
  }
}

navigateToFragment.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate-fragid";
export function navigateToFragment(
  ua: Agent,
  navigable: Navigable,
  url: Url,
  handling: "push" | "replace",
): void {
  const document = navigable.activeDocument;
  const oldUrl = document.url.href;
  ua.updateUrlAndHistory(document, url, handling, null);
  document.environment.page?.notify({ type: "history-traversed", oldUrl });
}

/** `pushState` and `replaceState`. A page that is being left adds no entry, which could drop the one being gone to. */
updateUrlAndHistory.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#url-and-history-update-steps";
export function updateUrlAndHistory(
  ua: Agent,
  document: Document,
  url: Url,
  handling: "push" | "replace",
  classicState: unknown,
): void {
  const { navigable } = document;
  const mustReplace =
    document.isInitialAboutBlank || document.isUnloading || navigable.tab.prerender !== null;
  const entry = { step: 0, url, documentState: navigable.activeEntry.documentState, classicState };
  ua.addHistoryEntry(navigable, entry, mustReplace ? "replace" : handling);
  navigable.activeEntry = entry;
  ua.setDocumentUrl(document, url);
}

setDocumentUrl.spec = "https://dom.spec.whatwg.org/#concept-document-url";
export function setDocumentUrl(ua: Agent, document: Document, url: Url): void {
  if (document.url.href === url.href) return;
  const movesBase = document.url.hrefWithoutFragment !== url.hrefWithoutFragment;
  document.url = url;
  ua.emit({ type: "url-changed", document: document.id, url });
  document.environment.page?.notify({ type: "url-changed" });
  if (movesBase) ua.considerSpeculativeLoads(document);
}
