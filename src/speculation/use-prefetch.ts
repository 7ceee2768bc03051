import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import { isOngoing, type Navigation, type NavigationResult } from "../navigables/navigation-record.ts";
import type { Stores } from "../storage/stores.ts";
import { isLive, type PrefetchRecord } from "./records.ts";
import { logUnused } from "./waiting.ts";

// https://wicg.github.io/nav-speculation/prefetch.html#html-patches "obtain a browsing context to use for a navigation response" left out: it is optional, and a prefetched page stays in its group

obtainResultFromPrefetch.spec = "https://wicg.github.io/nav-speculation/prefetch.html#html-patches";
export function* obtainResultFromPrefetch(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const { navigable, entry } = navigation;
  // https://wicg.github.io/nav-speculation/prefetch.html#html-patches "attempt to populate the history entry's document"
  const refused = ua.checkNavigationForPrefetch(navigation);
  // 1.4
  if (refused === null) {
    const prefetchRecord = yield* ua.waitForMatchingPrefetchRecord(navigable, navigation, entry.url); // 1.4.1
    // 1.4.2
    if (prefetchRecord !== null) {
      const navigationParams = ua.createNavigationParamsFromPrefetchRecord(navigation, prefetchRecord); // 1.4.2.1
      // 1.4.2.2: not for a response that has just been refused
      if (navigationParams.response.error === null) ua.copyPrefetchCookies(prefetchRecord.isolatedStores);
      // 1.4.2.4 left out: WebDriver BiDi
      return navigationParams; // 1.4.2.3: to give a result is to say that it was prefetched
    }
  }
  logRecordsPassedBy(ua, navigation, refused);
  return null;
}

/** Why the navigation can use no prefetch at all, if it cannot. */
checkNavigationForPrefetch.spec = "https://wicg.github.io/nav-speculation/prefetch.html#html-patches";
export function checkNavigationForPrefetch(
  _ua: Agent,
  { navigable, entry, historyHandling }: Navigation,
): ReasonCode | null {
  if (navigable.container !== null) return "not-top-level";
  if (historyHandling === "reload" || historyHandling === "traverse") return "reload-or-traversal";
  return entry.documentState.resource === null ? null : "not-get";
}

function logRecordsPassedBy(ua: Agent, navigation: Navigation, refused: ReasonCode | null): void {
  const ownRecords = navigation.navigable.activeDocument.speculation?.prefetchRecords ?? [];
  for (const record of new Set([...navigation.prefetchRecords, ...ownRecords])) {
    const reason = isLive(record) ? whyUnused(ua, navigation, record, refused) : null;
    if (reason !== null) logUnused(ua, navigation, record, reason);
  }
}

function whyUnused(
  ua: Agent,
  navigation: Navigation,
  record: PrefetchRecord,
  refused: ReasonCode | null,
): ReasonCode | null {
  const { url } = navigation.entry;
  if (!ua.isExpectedToMatchUrl(record, url)) {
    if (refused !== null) return null;
    return ua.isExpectedToMatchUrl({ ...record, redirectChain: [] }, url) ? "hint-was-wrong" : "no-match";
  }
  if (refused !== null) return refused;
  if (!navigation.prefetchRecords.includes(record))
    return navigation.source === record.owner ? "started-after-navigation" : "other-initiator";
  if (!isOngoing(navigation)) return "navigation-canceled";
  return ua.checkPrefetchRecordAtUse(navigation.navigable, record) ?? "no-match";
}

/** It takes the isolated partition itself for its key, and needs no environment. */
copyPrefetchCookies.spec = "https://wicg.github.io/nav-speculation/prefetch.html#copy-prefetch-cookies";
export function copyPrefetchCookies(ua: Agent, isolatedStores: Stores | null): void {
  const isolatedCookieStore = [...(isolatedStores?.cookies.values() ?? [])].flat(); // 1
  // 2
  for (const cookie of isolatedCookieStore) {
    // 2.1 left out: the isolated store goes with its record
    // 2.2 left out: it is optional, and no cookie is ignored
    // 2.3-2.7 left out: the agent has one cookie store, in which a partitioned cookie carries its own key
    // 2.9-2.10 left out: a cookie never changes, and its place in the store stands for its creation time
    ua.noteCookieToStore(ua.stores, cookie, null);
    ua.storeCookie(ua.stores, cookie); // 2.8, 2.11, 2.11.1-2.11.2, 2.12
  }
}
