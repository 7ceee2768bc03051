import { refusal } from "../../../fetch/response.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import { parentUnloadsFirst, timersRunOn } from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";
import { isInProcessOf } from "./processes.ts";

declare module "../../../navigables/records.ts" {
  interface Tab {
    /** The steps at which a page came back from the back/forward cache. */
    restoredSteps?: Set<number>;
  }
}

const sameUrlKeepsFragments: Quirk = {
  id: "same-url-keeps-fragment-entries",
  summary:
    "A document that replaces one of the same URL takes over that one's fragment entries, as a reload does.",
  source: "observed",
  algorithms: (base) => ({
    finalizeCrossDocumentNavigation(ua, navigation, document) {
      const { entry, historyHandling, navigable } = navigation;
      const { url, documentState } = navigable.activeEntry;
      if (historyHandling === "replace" && url.hrefWithoutFragment === entry.url.hrefWithoutFragment)
        for (const other of navigable.entries)
          if (other.documentState === documentState) other.documentState = entry.documentState;
      base.finalizeCrossDocumentNavigation(ua, navigation, document);
    },
  }),
};

const reloadOfNewTab: Quirk = {
  id: "reload-before-first-page",
  summary: "Reloading a tab that is still waiting for its first page asks for that page again.",
  source: "observed",
  algorithms: (base) => ({
    reload(ua, navigable, source) {
      const { activeDocument, activeEntry, ongoingNavigation: pending } = navigable;
      if (source !== null || !activeDocument.isInitialAboutBlank) return base.reload(ua, navigable, source);
      return (
        pending &&
        ua.beginNavigation(navigable, Object.assign(activeEntry, pending.entry), "reload", { source })
      );
    },
  }),
};

const typedFragments: Quirk = {
  id: "typed-fragment-is-a-navigation",
  summary:
    "Typing a fragment of the present page always adds a history entry, and ends the navigation under way.",
  source: "observed",
  algorithms: (base) => ({
    resolveHistoryHandling(ua, navigable, url, options) {
      const { url: present, isErrorPage } = navigable.activeDocument;
      const repeatsFragment = options.source === null && url.fragment !== null && url.href === present.href;
      return repeatsFragment && !isErrorPage
        ? "push"
        : base.resolveHistoryHandling(ua, navigable, url, options);
    },

    navigate(ua, navigable, url, options) {
      const before = navigable.activeEntry;
      base.navigate(ua, navigable, url, options);
      if (options.source === null && navigable.activeEntry !== before)
        ua.cancelNavigation(navigable, "superseded");
    },
  }),
};

const entriesOutlastFrame: Quirk = {
  id: "entries-outlast-their-frame",
  summary: "A frame's history entries stay when it is removed, and going back through them does nothing.",
  source: "observed",
  algorithms: (base) => ({
    destroyChildNavigable(ua, container) {
      base.destroyChildNavigable(ua, container);
      container.document.navigable.activeEntry.documentState.nestedHistories.add(container.navigable.entries);
    },
  }),
};

const frameTraversal: Quirk = {
  id: "frame-traversal-spares-tab",
  summary: "Going back or forward in frames alone does not end their tab's navigation.",
  source: "observed",
  algorithms: (base) => ({
    applyHistoryStep(ua, navigable, step, source) {
      const { container, entries, activeEntry, activeDocument, ongoingNavigation } = navigable;
      const stays = entries.findLast((entry) => entry.step <= step) === activeEntry;
      if (container || !stays || !ongoingNavigation || ongoingNavigation.historyHandling === "traverse")
        return base.applyHistoryStep(ua, navigable, step, source);
      return activeDocument.containers
        .map((frame) => ua.applyHistoryStep(frame.navigable, step, source))
        .includes(true);
    },
  }),
};

const restoredEntry: Quirk = {
  id: "restored-entry-forgets-frames",
  summary:
    "Once a page has come back from the back/forward cache at an entry, going to that entry no longer moves its frames.",
  source: "observed",
  algorithms: (base) => ({
    restoreFromBfcache(ua, navigation) {
      const { navigable, entry, targetStep } = navigation;
      base.restoreFromBfcache(ua, navigation);
      if (navigable.activeEntry === entry && targetStep !== null)
        (navigable.tab.restoredSteps ??= new Set()).add(targetStep);
    },

    applyHistoryStep: (ua, navigable, step, source) =>
      !(navigable.container && navigable.tab.restoredSteps?.has(step)) &&
      base.applyHistoryStep(ua, navigable, step, source),

    addHistoryEntry(ua, navigable, entry, handling) {
      base.addHistoryEntry(ua, navigable, entry, handling);
      navigable.tab.restoredSteps?.delete(navigable.tab.currentStep);
    },
  }),
};

const lateChangeLost: Quirk = {
  id: "late-history-change-is-lost",
  summary:
    "`pushState()` or `replaceState()` in a page that is being unloaded for another site's has no effect, and keeps the page out of the back/forward cache.",
  source: "observed",
  settings: { bfcacheBlockers: true },
  algorithms: (base) => ({
    updateUrlAndHistory(ua, document, url, handling, classicState) {
      const { container, ongoingNavigation } = document.navigable;
      const next = container === null && document.isUnloading ? ongoingNavigation?.finalUrl : null;
      if (next && isHttpUrl(next) && !isInProcessOf(document, next))
        ua.makeDocumentUnsalvageable(document, refusal("bfcache-history-changed"));
      else base.updateUrlAndHistory(ua, document, url, handling, classicState);
    },
  }),
};

const nameStays: Quirk = {
  id: "tab-keeps-its-name",
  summary: "A tab keeps its `window.name` when it goes to another origin.",
  source: "observed",
  algorithms: () => ({ targetNameOnArrival: (_ua, { navigable }) => navigable.targetName }),
};

const stateIsLost: Quirk = {
  id: "navigation-state-stays-behind",
  summary: "The state given to `navigation.navigate()` does not reach a new document.",
  source: "observed",
  algorithms: (base) => ({
    finalizeCrossDocumentNavigation(ua, navigation, document) {
      const { historyHandling, entry } = navigation;
      const isNew =
        (historyHandling === "push" || historyHandling === "replace") && document.source !== "prerender";
      if (isNew) entry.navigationApiState = null;
      base.finalizeCrossDocumentNavigation(ua, navigation, document);
    },
  }),
};

export const history = [
  timersRunOn,
  stateIsLost,
  nameStays,
  lateChangeLost,
  sameUrlKeepsFragments,
  reloadOfNewTab,
  typedFragments,
  parentUnloadsFirst,
  entriesOutlastFrame,
  frameTraversal,
  restoredEntry,
];
