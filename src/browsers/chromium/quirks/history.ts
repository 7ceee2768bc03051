import type { Replacements } from "../../../agent/patch.ts";
import type { Origin } from "../../../infra/origin.ts";
import { matchesAboutBlank } from "../../../infra/url.ts";
import {
  allEntryLists,
  type SessionHistoryEntry,
  usedHistorySteps,
} from "../../../navigables/history-entries.ts";
import { inclusiveDescendantDocuments, type Tab } from "../../../navigables/records.ts";

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** Under the `chromium` patch, the origin of the page that made this entry within a document, or null for the user. */
    fragmentInitiator?: Origin | null;
    /** Under the `chromium` patch, it is a fragment that the user typed, or one reached from that. */
    hasNoReferrer?: boolean;
    /** Under the `chromium` patch, whether it counts as typed, where its initiator does not tell. */
    wasTyped?: boolean;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, its document takes the place of the initial one in every respect. */
    isInitial?: boolean;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, whether the fragments that it goes to count as typed. */
    wasTyped?: boolean;
  }
  interface Tab {
    /** Under the `chromium` patch, the steps at which a page came back from the back/forward cache. */
    restoredSteps?: Set<number>;
    /** Under the `chromium` patch, whether a page has ever navigated it. */
    wasNavigatedByPage?: boolean;
  }
}

function wasTyped(entry: SessionHistoryEntry): boolean {
  return entry.wasTyped ?? entry.documentState.initiator === null;
}

const MOST_ENTRIES = 50;

/** Each tab or frame keeps the entry that it has at the oldest step that stays. */
function dropOldestEntries(tab: Tab): void {
  const oldest = usedHistorySteps(tab).at(-MOST_ENTRIES);
  if (oldest === undefined) return;
  for (const entries of allEntryLists(tab)) {
    const index = entries.findLastIndex(({ step }) => step <= oldest);
    const [first] = index < 0 ? [] : entries.splice(0, index + 1).slice(-1);
    if (first) entries.unshift(Object.assign(first, { step: oldest }));
  }
}

export const history: Replacements = (base) => ({
  /** Going back counts as the user's doing only for an entry that was typed. A page that reloads itself is the referrer. */
  createRequestForNavigation(ua, navigation) {
    const request = base.createRequestForNavigation(ua, navigation);
    const { fragmentInitiator, hasNoReferrer } = navigation.entry;
    const { navigable, targetStep } = navigation;
    const top = navigable.tab.navigable.entries.findLast(({ step }) => step <= (targetStep ?? -1));
    if (top) request.userActivation &&= wasTyped(top);
    if (fragmentInitiator) Object.assign(request, { origin: fragmentInitiator, isUserInitiated: false });
    if (fragmentInitiator === null) request.isUserInitiated = true;
    if (hasNoReferrer) request.referrer = "no-referrer";
    const { historyHandling, source } = navigation;
    if (historyHandling === "reload" && source !== null) request.referrer = source.url;
    return request;
  },

  /** An entry that the user has reloaded is as good as typed. Replacing a document with one of its URL keeps its fragments with it, as a reload does. */
  finalizeCrossDocumentNavigation(ua, navigation, document) {
    const { entry, historyHandling, source, navigable } = navigation;
    const { url, documentState } = navigable.activeEntry;
    if (historyHandling === "replace" && url.hrefWithoutFragment === entry.url.hrefWithoutFragment)
      for (const other of navigable.entries)
        if (other.documentState === documentState) other.documentState = entry.documentState;
    if (navigation.isInitial) document.isInitialAboutBlank = true;
    if (historyHandling === "reload") entry.wasTyped = source === null;
    document.wasTyped = historyHandling !== "reload" && wasTyped(entry);
    base.finalizeCrossDocumentNavigation(ua, navigation, document);
  },

  /** If the first place that a new tab is sent by its page is about:blank, it has still had no page. */
  beginNavigation(ua, navigable, entry, historyHandling, options) {
    const { container, tab, activeDocument } = navigable;
    const navigation = base.beginNavigation(ua, navigable, entry, historyHandling, options);
    if (container !== null || options.source !== activeDocument) return navigation;
    const isFirst = !tab.wasNavigatedByPage && tab.opener === null && activeDocument.isInitialAboutBlank;
    tab.wasNavigatedByPage = true;
    navigation.isInitial = isFirst && matchesAboutBlank(entry.url);
    return navigation;
  },

  /** A tab that has had no page reloads the one that it is waiting for, or nothing. */
  reload(ua, navigable, source) {
    const { isInitialAboutBlank, arrival } = navigable.activeDocument;
    if (source !== null || !isInitialAboutBlank || arrival !== null)
      return base.reload(ua, navigable, source);
    const pending = navigable.ongoingNavigation;
    return (
      pending &&
      ua.beginNavigation(navigable, Object.assign(navigable.activeEntry, pending.entry), "reload", { source })
    );
  },

  destroyChildNavigable(ua, container) {
    base.destroyChildNavigable(ua, container);
    container.document.navigable.activeEntry.documentState.nestedHistories.add(container.navigable.entries);
  },

  /** A parent hears that it is being left before its frames do. */
  unloadOrder: (_ua, root) => inclusiveDescendantDocuments(root),

  /** Typing the present URL adds an entry if it has a fragment. */
  resolveHistoryHandling(ua, navigable, url, options) {
    const { url: present, isErrorPage } = navigable.activeDocument;
    const repeatsFragment = options.source === null && url.fragment !== null && url.href === present.href;
    return repeatsFragment && !isErrorPage
      ? "push"
      : base.resolveHistoryHandling(ua, navigable, url, options);
  },

  /** Typing a fragment ends the navigation under way. */
  navigate(ua, navigable, url, options) {
    const before = navigable.activeEntry;
    base.navigate(ua, navigable, url, options);
    const after = navigable.activeEntry;
    if (after === before) return;
    if (options.source === null) ua.cancelNavigation(navigable, "superseded");
    after.fragmentInitiator = options.source?.origin ?? null;
    after.hasNoReferrer = options.source === null || !!before.hasNoReferrer;
    after.wasTyped = options.source === null || !!navigable.activeDocument.wasTyped;
  },

  /** A page that uses the History API is the initiator of that entry. */
  updateUrlAndHistory(ua, document, url, handling, classicState) {
    const { navigable, origin } = document;
    const { hasNoReferrer = false, wasTyped: typed } = navigable.activeEntry;
    base.updateUrlAndHistory(ua, document, url, handling, classicState);
    Object.assign(navigable.activeEntry, { fragmentInitiator: origin, hasNoReferrer });
    if (handling === "replace" && typed !== undefined) navigable.activeEntry.wasTyped = typed;
  },

  /** An entry forgets its frames as its page is restored, so a later visit to it leaves them where they are. */
  restoreFromBfcache(ua, navigation) {
    const { navigable, entry, targetStep } = navigation;
    base.restoreFromBfcache(ua, navigation);
    if (navigable.activeEntry === entry && targetStep !== null)
      (navigable.tab.restoredSteps ??= new Set()).add(targetStep);
  },

  /** A traversal that only frames make leaves their tab's navigation alone. */
  applyHistoryStep(ua, navigable, step, source) {
    const { container, tab, entries, activeEntry, activeDocument, ongoingNavigation } = navigable;
    if (container && tab.restoredSteps?.has(step)) return false;
    const stays = entries.findLast((entry) => entry.step <= step) === activeEntry;
    if (container || !stays || !ongoingNavigation || ongoingNavigation.historyHandling === "traverse")
      return base.applyHistoryStep(ua, navigable, step, source);
    return activeDocument.containers
      .map((frame) => ua.applyHistoryStep(frame.navigable, step, source))
      .includes(true);
  },

  /** A tab that has had no page has one entry, whatever its frames do. No tab has more than 50. */
  addHistoryEntry(ua, navigable, entry, handling) {
    const isBlank =
      navigable.container !== null && navigable.tab.navigable.activeDocument.isInitialAboutBlank;
    base.addHistoryEntry(ua, navigable, entry, isBlank ? "replace" : handling);
    navigable.tab.restoredSteps?.delete(navigable.tab.currentStep);
    if (navigable.tab.lastStep >= MOST_ENTRIES) dropOldestEntries(navigable.tab);
  },
});
