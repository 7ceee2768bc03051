import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { allEntryLists, entryWith, type SessionHistoryEntry, usedHistorySteps } from "./history-entries.ts";
import type { Navigation } from "./navigation-record.ts";
import type { Document, Navigable, Tab } from "./records.ts";

finalizeCrossDocumentNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#finalize-a-cross-document-navigation";
export function finalizeCrossDocumentNavigation(ua: Agent, navigation: Navigation, document: Document): void {
  const { navigable, entry, historyHandling, inheritedEntries } = navigation;
  const { activeEntry: from, activeDocument: previous } = navigable;
  // A prerendered page is told that it comes after the page that asked for it.
  const referrer = navigable.container === null ? navigable.tab.prerender?.record.owner : undefined;
  navigable.lastActivation = referrer
    ? { from: referrer.navigable.activeEntry, entry, historyHandling: "push" }
    : { from, entry, historyHandling };
  if (historyHandling === "replace" && isSameOrigin(previous.origin, document.origin))
    entry.navigationApiKey ??= from.navigationApiKey;
  if (navigable.container === null) {
    from.documentState.targetName = navigable.targetName;
    navigable.targetName = ua.targetNameOnArrival(navigation, document);
  }
  if (inheritedEntries !== null) ua.inheritEntries(navigable, inheritedEntries);
  if (historyHandling === "push" || historyHandling === "replace")
    ua.addHistoryEntry(navigable, entry, historyHandling);
  if (navigation.targetStep !== null) navigable.tab.currentStep = navigation.targetStep;
  ua.activateHistoryEntry(navigable, entry, document);
}

/** A tab with no opener loses its name as it leaves its origin, and gets it back on returning. */
targetNameOnArrival.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#finalize-a-cross-document-navigation";
targetNameOnArrival.omits = "A frame's name, which stays as it is.";
export function targetNameOnArrival(
  _ua: Agent,
  { navigable, entry }: Navigation,
  document: Document,
): string {
  const { activeDocument: previous, tab, targetName } = navigable;
  if (previous.isInitialAboutBlank || isSameOrigin(previous.origin, document.origin)) return targetName;
  return entry.documentState.targetName ?? (tab.opener === null ? "" : targetName);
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
  } else {
    ua.clearForwardHistory(tab);
    entry.step = ++tab.currentStep;
    tab.lastStep = entry.step;
    entries.push(entry);
  }
  if (tab.lastStep >= ua.settings.historyLimit) ua.dropOldestEntries(tab);
}

/** Lets go of the cached pages that only the removed entries of a tab led to. */
function discardPagesOf(ua: Agent, { navigable }: Tab, removed: readonly SessionHistoryEntry[]): void {
  for (const { documentState } of removed) {
    const { document } = documentState;
    if (document?.state !== "cached" || document.navigable !== navigable) continue;
    if (!navigable.entries.some((entry) => entry.documentState === documentState))
      ua.discardUnreachablePage(documentState);
  }
}

/** Cuts the session history down to `historyLimit` steps. Each tab or frame keeps the entry that it has at the oldest. */
dropOldestEntries.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#tn-session-history-entries";
export function dropOldestEntries(ua: Agent, tab: Tab): void {
  const oldest = usedHistorySteps(tab).at(-ua.settings.historyLimit);
  if (oldest === undefined) return;
  for (const entries of allEntryLists(tab)) {
    const index = entries.findLastIndex(({ step }) => step <= oldest);
    const first = entries[index];
    if (first === undefined) continue;
    first.step = oldest;
    discardPagesOf(ua, tab, entries.splice(0, index));
  }
}

clearForwardHistory.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#clear-the-forward-session-history";
export function clearForwardHistory(ua: Agent, tab: Tab): void {
  if (tab.lastStep <= tab.currentStep) return;
  for (const entries of allEntryLists(tab)) {
    const kept = Math.max(1, entries.findLastIndex(({ step }) => step <= tab.currentStep) + 1);
    discardPagesOf(ua, tab, entries.splice(kept));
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
  document.environment.page?.notify({ type: "fragment-navigated" });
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
  // https://wicg.github.io/nav-speculation/prerendering.html#always-replacement "URL and history update steps patch"
  const mustReplace =
    document.isInitialAboutBlank || document.isUnloading || navigable.tab.prerender !== null; // 1
  const historyHandling = mustReplace ? "replace" : handling;
  const entry = entryWith(url, navigable.activeEntry.documentState, classicState);
  entry.scrollRestoration = navigable.activeEntry.scrollRestoration;
  if (historyHandling === "replace") entry.navigationApiKey = navigable.activeEntry.navigationApiKey;
  ua.addHistoryEntry(navigable, entry, historyHandling);
  navigable.activeEntry = entry;
  ua.setDocumentUrl(document, url);
  document.environment.page?.notify({ type: "entry-changed", historyHandling });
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
