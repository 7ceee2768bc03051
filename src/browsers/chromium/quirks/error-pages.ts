import { separateEntry } from "../../../navigables/history-entries.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** A traversal to it was redirected and failed. */
    isDiverted?: boolean;
  }
}

const failureReplaces: Quirk = {
  id: "failure-replaces-same-url",
  summary:
    "A navigation that fails at the URL that is showing replaces its history entry, and no other entry shares an error page.",
  source: "observed",
  after: ["refusal-without-error-page"],
  algorithms: (base) => ({
    finishNavigation(ua, navigation, result) {
      if (result.response.error && isOngoing(navigation)) {
        const isSameUrl = result.url.href === navigation.navigable.activeDocument.url.href;
        if (isSameUrl && navigation.historyHandling === "push")
          Object.assign(navigation, { historyHandling: "replace" });
        separateEntry(navigation.entry);
      }
      base.finishNavigation(ua, navigation, result);
    },
  }),
};

const divertedTraversal: Quirk = {
  id: "failed-traversal-stays-in-place",
  summary:
    "When going back or forward is redirected and then fails, the error page replaces the entry that the tab was leaving.",
  source: "observed",
  after: [failureReplaces.id],
  algorithms: (base) => ({
    /** It happens again whenever a later traversal to that entry fails. */
    finishNavigation(ua, navigation, result) {
      const { entry, historyHandling, navigable, redirectedUrl } = navigation;
      const hasFailed = result.response.error && isOngoing(navigation) && historyHandling === "traverse";
      if (hasFailed && navigable.container === null && (redirectedUrl || entry.isDiverted)) {
        Object.assign(navigation, {
          entry: { ...entry, isDiverted: false },
          historyHandling: "replace",
          targetStep: null,
        });
        separateEntry(Object.assign(entry, { url: redirectedUrl ?? entry.url, isDiverted: true }));
      }
      base.finishNavigation(ua, navigation, result);
    },
  }),
};

export const errorPages = [failureReplaces, divertedTraversal];
