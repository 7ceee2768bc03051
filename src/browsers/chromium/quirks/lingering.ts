import type { Agent } from "../../../agent/agent.ts";
import { documentsListeningFor } from "../../../navigables/listeners.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { advanceTimers, BEFORE_UNLOADING, timersAfterBeforeunload } from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";
import { FINAL_EVENTS } from "./dismissal.ts";
import { isInProcessOf, sharesProcess } from "./processes.ts";

// Leaving a page takes messages between processes. Meanwhile its tasks and its shortest timers still run.

declare module "../../../navigables/records.ts" {
  interface Document {
    /** For a cached document that still runs, the steps that freeze it. */
    freezeNow?: (() => void) | undefined;
    /** It is a closing tab's page, which has had its last events. */
    wasClosed?: boolean;
  }
}

/** The longest timers, in milliseconds, that were seen to run each time before a page was frozen. */
const BEFORE_FREEZING = 1;

function hasScriptsToRun(page: Document): boolean {
  const documents = inclusiveDescendantDocuments(page);
  return page.state === "active" && documents.some(({ environment }) => environment.page !== null);
}

const timersAfterBeforeUnload: Quirk = { ...timersAfterBeforeunload, after: ["beforeunload-needs-body"] };

const slowClosing: Quirk = {
  id: "closing-tab-lingers",
  summary:
    "A closing tab is hidden and runs its pending tasks before its frames are unloaded and its requests end.",
  source:
    "third_party/blink/renderer/core/frame/local_frame_mojo_handler.cc: LocalFrameMojoHandler::ClosePage",
  after: ["fetch-rejects-on-unload"],
  algorithms: (base) => ({
    /** The user's closing unloads the page and then hides it. A script's hides it first. */
    unloadTab(ua, tab, source) {
      const page = tab.navigable.activeDocument;
      const documents = inclusiveDescendantDocuments(page);
      if (page.isUnloading) return;
      if (!hasScriptsToRun(page)) return base.unloadTab(ua, tab, source);
      ua.cancelNavigation(tab.navigable, "navigation-stopped");
      for (const document of documents) document.isUnloading = true;
      if (source === null) {
        page.awaitedFetches?.clear();
        ua.unloadDocument(page, false);
        page.wasClosed = true;
      }
      for (const document of documents)
        if (document.state === "active" && sharesProcess(document, page))
          ua.updateVisibilityState(document, "hidden");
      advanceTimers(page, BEFORE_UNLOADING);
      ua.runtime.afterTasksOf(page.environment, "close", () => base.unloadTab(ua, tab, source));
    },

    unloadDocument(ua, document, persisted) {
      if (!document.wasClosed) base.unloadDocument(ua, document, persisted);
    },
  }),
};

/** Only a `beforeunload` listener, or another tab in its group, keeps a loading page's process from being killed. */
function shutsDownFast(ua: Agent, page: Document): boolean {
  const { tab } = page.navigable;
  if (page.isCompletelyLoaded || page.isUnloading || !hasScriptsToRun(page)) return false;
  const isShared = ua.tabs.some((other) => other !== tab && other.group === tab.group);
  return !isShared && documentsListeningFor(page, ["beforeunload"]).length === 0;
}

const fastShutdown: Quirk = {
  id: "loading-tab-closes-without-events",
  summary:
    "A tab that the user closes before its `load` event gets no events, unless it listens for `beforeunload`.",
  source: "observed",
  after: [slowClosing.id],
  algorithms: (base) => ({
    unloadTab(ua, tab, source) {
      const page = tab.navigable.activeDocument;
      if (source !== null || !shutsDownFast(ua, page)) return base.unloadTab(ua, tab, source);
      if (documentsListeningFor(page, FINAL_EVENTS).length > 0)
        ua.warn("closed-while-loading", page.url.href);
      ua.destroyTab(tab);
    },
  }),
};

const lateFreezing: Quirk = {
  id: "late-freeze-within-site",
  summary: "A page that is cached for another page of its site runs its pending tasks before it is frozen.",
  source: "observed",
  breaks: { "callback-order": "A cached page runs its pending tasks before it is frozen" },
  algorithms: (base) => ({
    /** The next page's commit fires `pagehide` in the process that they share, and the order to freeze comes later. */
    freezeDocument(ua, document) {
      const { environment, navigable } = document;
      const next = navigable.tab.navigable.ongoingNavigation;
      if (!environment.page || !next || !isInProcessOf(document, next.finalUrl ?? next.entry.url))
        return base.freezeDocument(ua, document);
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
  }),
};

export const lingering = [timersAfterBeforeUnload, slowClosing, fastShutdown, lateFreezing];
