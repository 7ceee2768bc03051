import type { Agent } from "../../../agent/agent.ts";
import type { SessionHistoryEntry } from "../../../navigables/history-entries.ts";
import {
  type HistoryHandling,
  latestUrlOf,
  type NavigateOptions,
  type Navigation,
} from "../../../navigables/navigation-record.ts";
import { cookieCoversUrl } from "../../../storage/cookie.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** A cookie has been set for it since its last hop began. */
    hasStaleCookies?: boolean;
  }
}

/** For how long a navigation makes Chromium ignore its like. */
export const DUPLICATE_WINDOW = 3000;

/** The address bar's navigation is compared as it now stands, and a page's as it was asked for. */
function hasSameTarget(ongoing: Navigation, { url, documentState }: SessionHistoryEntry): boolean {
  const { source, entry, historyHandling } = ongoing;
  const isGet = documentState.resource === null && entry.documentState.resource === null;
  if (source !== null) return isGet && url.href === entry.url.href;
  return isGet && historyHandling !== "replace" && url.href === latestUrlOf(ongoing).href;
}

function repeats(
  ua: Agent,
  ongoing: Navigation,
  entry: SessionHistoryEntry,
  historyHandling: HistoryHandling,
  { source, hasUserActivation }: NavigateOptions,
): boolean {
  return (
    ua.now - ongoing.startTime <= DUPLICATE_WINDOW &&
    !ongoing.hasStaleCookies &&
    ongoing.source === source &&
    ongoing.historyHandling === historyHandling &&
    (historyHandling !== "traverse" || ongoing.entry === entry) &&
    (source === null || ongoing.hasUserActivation === (hasUserActivation ?? false)) &&
    ongoing.entry.documentState.referrerPolicy === entry.documentState.referrerPolicy &&
    hasSameTarget(ongoing, entry)
  );
}

const ignoredDuplicates: Quirk = {
  id: "duplicate-navigation-ignored",
  summary: "For 3 s, a navigation that repeats the one under way is ignored.",
  source: "observed",
  after: ["superseded-navigation-is-sent", "location-drops-submitted-form"],
  algorithms: (base) => ({
    beginNavigation(ua, navigable, entry, historyHandling, options) {
      const ongoing = navigable.ongoingNavigation;
      return ongoing !== null && repeats(ua, ongoing, entry, historyHandling, options)
        ? ongoing
        : base.beginNavigation(ua, navigable, entry, historyHandling, options);
    },

    noteNavigationRedirect(ua, navigation, url) {
      navigation.hasStaleCookies = false;
      base.noteNavigationRedirect(ua, navigation, url);
    },

    storeCookie(ua, stores, cookie) {
      base.storeCookie(ua, stores, cookie);
      for (const { navigable } of stores === ua.stores ? ua.tabs : []) {
        const ongoing = navigable.ongoingNavigation;
        if (ongoing?.source === null && cookieCoversUrl(cookie, latestUrlOf(ongoing)))
          ongoing.hasStaleCookies = true;
      }
    },
  }),
};

export const duplicates = [ignoredDuplicates];
