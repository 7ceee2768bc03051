import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { type Refusal, refusal } from "../../../fetch/response.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { isHttpUrl, type Url } from "../../../infra/url.ts";
import type { Navigation } from "../../../navigables/navigation-record.ts";
import type { BrowsingContextGroup, Document } from "../../../navigables/records.ts";
import { assignProcess } from "./processes.ts";

declare module "../../../navigables/history-entries.ts" {
  interface DocumentState {
    /** Under the `chromium` patch, the group that its tab was in. */
    group?: BrowsingContextGroup;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, where its redirects ended. */
    finalUrl?: Url;
  }
}

/** Only a 200 that answered a GET can go into the back/forward cache. */
export function blockByResponse({ url, arrival, navigable }: Document): Refusal | null {
  const status = arrival?.response.status;
  if (!isHttpUrl(url)) return refusal("bfcache-response", `its scheme is ${url.scheme}`);
  if (status !== 200) return refusal("bfcache-response", `its status is ${status}`);
  return navigable.activeEntry.documentState.resource === null
    ? null
    : refusal("bfcache-response", "it answered a POST");
}

/** When the user types another site's URL, and whenever that lets the old page be cached. */
function needsNewGroup(ua: Agent, { navigable, source, historyHandling, finalUrl }: Navigation): boolean {
  const { activeDocument: page, tab } = navigable;
  // Only the activation of a prerender fetches nothing.
  if (finalUrl === undefined) return true;
  if (source === null && isHttpUrl(finalUrl) && !isSameSite(finalUrl.origin, page.origin)) return true;
  return (
    historyHandling === "push" &&
    finalUrl.hrefWithoutFragment !== page.url.hrefWithoutFragment &&
    (page.notRestoredReason ?? blockByResponse(page)) === null &&
    !ua.tabs.some((other) => other !== tab && other.group === tab.group)
  );
}

/** Chromium changes a tab's browsing context group far more often than opener policies require. */
export const groups: Replacements = (base) => ({
  performNavigation(ua, navigation) {
    assignProcess(navigation);
    return base.performNavigation(ua, navigation);
  },

  activateHistoryEntry(ua, navigable, entry, document) {
    entry.documentState.group = navigable.tab.group;
    base.activateHistoryEntry(ua, navigable, entry, document);
  },

  finishNavigation(ua, navigation, result) {
    navigation.finalUrl = result.url;
    base.finishNavigation(ua, navigation, result);
  },

  /** A traversal goes back to its entry's group. */
  leaveActiveDocument(ua, navigation) {
    const { navigable, entry, historyHandling } = navigation;
    const { tab, container, activeEntry } = navigable;
    if (container === null && historyHandling !== "reload" && tab.group === activeEntry.documentState.group) {
      if (historyHandling === "traverse") tab.group = entry.documentState.group ?? tab.group;
      else if (needsNewGroup(ua, navigation)) tab.group = { eventLoops: new Map() };
    }
    return base.leaveActiveDocument(ua, navigation);
  },
});
