import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { isHttpUrl, type Url } from "../../../infra/url.ts";
import type { SessionHistoryEntry } from "../../../navigables/history-entries.ts";
import type { HistoryHandling, NavigateOptions, Navigation } from "../../../navigables/navigation-record.ts";
import { cookieCoversUrl } from "../../../storage/cookie.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, where its redirects have led so far. */
    latestUrl?: Url;
    /** Under the `chromium` patch, a cookie has been set for it since its last hop began. */
    hasStaleCookies?: boolean;
  }
}

/** For how long a navigation makes Chromium ignore its like. */
export const DUPLICATE_WINDOW = 3000;

/** The address bar's navigation is compared as it now stands, and a page's as it was asked for. */
function hasSameTarget(ongoing: Navigation, { url, documentState }: SessionHistoryEntry): boolean {
  const { source, latestUrl, entry, historyHandling } = ongoing;
  const isGet = documentState.resource === null && entry.documentState.resource === null;
  if (source !== null) return isGet && url.href === entry.url.href;
  return isGet && historyHandling !== "replace" && url.href === (latestUrl ?? entry.url).href;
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

/** A navigation that repeats the one under way is taken for a slip of the finger. */
export const duplicates: Replacements = (base) => ({
  beginNavigation(ua, navigable, entry, historyHandling, options) {
    const ongoing = navigable.ongoingNavigation;
    return ongoing !== null && repeats(ua, ongoing, entry, historyHandling, options)
      ? ongoing
      : base.beginNavigation(ua, navigable, entry, historyHandling, options);
  },

  obtainResultAfterRedirect(ua, navigation, url) {
    // A redirect to any other scheme is refused before the navigation hears of it.
    if (isHttpUrl(url)) navigation.latestUrl = url;
    navigation.hasStaleCookies = false;
    return base.obtainResultAfterRedirect(ua, navigation, url);
  },

  storeCookie(ua, stores, cookie) {
    base.storeCookie(ua, stores, cookie);
    for (const { navigable } of stores === ua.stores ? ua.tabs : []) {
      const ongoing = navigable.ongoingNavigation;
      if (ongoing?.source === null && cookieCoversUrl(cookie, ongoing.latestUrl ?? ongoing.entry.url))
        ongoing.hasStaleCookies = true;
    }
  },
});
