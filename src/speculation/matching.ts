import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import { networkError, type Response, responseUrl } from "../fetch/response.ts";
import { type Url, withFragment } from "../infra/url.ts";
import { isOngoing, type Navigation, type NavigationResult } from "../navigables/navigation-record.ts";
import { isLive, type PrefetchRecord } from "./records.ts";
import { logUnused, recordChange } from "./waiting.ts";

/** Why the navigation can use no prefetch at all, if it cannot. */
checkNavigationForPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record";
export function checkNavigationForPrefetch(
  _ua: Agent,
  { navigable, entry, historyHandling }: Navigation,
): ReasonCode | null {
  if (navigable.container !== null) return "not-top-level";
  if (historyHandling === "reload" || historyHandling === "traverse") return "reload-or-traversal";
  return entry.documentState.resource === null ? null : "not-get";
}

/** A prerender's first load comes from its own record or from nowhere, and does not use the record up. */
obtainResultFromPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record";
export function* obtainResultFromPrefetch(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const { prerender } = navigation.navigable.tab;
  if (prerender?.state === "loading" && navigation.navigable.container === null) {
    const ready = yield* ua.waitForMatchingPrefetchRecord(navigation, [prerender.record]);
    if (ready === null && isOngoing(navigation)) ua.handlePrerenderWithoutRecord(prerender);
    return ready && ua.createResultFromPrefetchRecord(navigation, ready);
  }
  const { prefetchRecords, navigable } = navigation;
  if (prefetchRecords.length === 0 && navigable.activeDocument.speculation === null) return null;
  const refused = ua.checkNavigationForPrefetch(navigation);
  const record =
    refused === null ? yield* ua.waitForMatchingPrefetchRecord(navigation, prefetchRecords) : null;
  if (record !== null) return ua.consumePrefetchRecord(navigation, record);
  for (const passed of new Set([
    ...prefetchRecords,
    ...(navigable.activeDocument.speculation?.records ?? []),
  ])) {
    const reason = isLive(passed) ? whyUnused(ua, navigation, passed, refused) : null;
    if (reason !== null) logUnused(ua, navigation, passed, reason);
  }
  return null;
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
    return ua.isExpectedToMatchUrl({ ...record, chain: [] }, url) ? "hint-was-wrong" : "no-match";
  }
  if (refused !== null) return refused;
  if (!navigation.prefetchRecords.includes(record))
    return navigation.source === record.owner ? "started-after-navigation" : "other-initiator";
  return isOngoing(navigation) ? (ua.checkPrefetchRecordAtUse(record) ?? "no-match") : "navigation-canceled";
}

/** Erratum ongoing-prefetch-not-awaited: it waits for a record that is under way, for as long as it takes. */
waitForMatchingPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record";
export function* waitForMatchingPrefetchRecord(
  ua: Agent,
  navigation: Navigation,
  records: readonly PrefetchRecord[],
): Steps<PrefetchRecord | null> {
  const { url } = navigation.entry;
  while (isOngoing(navigation)) {
    const complete = ua.findMatchingCompletePrefetchRecord(records, url);
    if (complete !== null) return complete;
    const awaited = records.find(
      (record) => record.state === "ongoing" && ua.isExpectedToMatchUrl(record, url),
    );
    if (awaited === undefined) break;
    yield recordChange(navigation, awaited);
  }
  return null;
}

findMatchingCompletePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#find-a-matching-complete-prefetch-record";
export function findMatchingCompletePrefetchRecord(
  ua: Agent,
  records: readonly PrefetchRecord[],
  url: Url,
): PrefetchRecord | null {
  const matches = records.filter(
    (record) => record.state === "completed" && ua.prefetchRecordMatchesUrl(record, url),
  );
  const record = matches.find((match) => match.url.href === url.href) ?? matches[0];
  return record !== undefined && ua.checkPrefetchRecordAtUse(record) === null ? record : null;
}

checkPrefetchRecordAtUse.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#find-a-matching-complete-prefetch-record";
export function checkPrefetchRecordAtUse(ua: Agent, record: PrefetchRecord): ReasonCode | null {
  const conflicts = record.chain.some((response) =>
    ua.hasConflictingCredentials(record, responseUrl(response) ?? record.url),
  );
  return conflicts ? "cookie-conflict-at-use" : null;
}

/** A record serves one navigation. The cookies of its isolated hops reach the real jar only now. */
consumePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
export function consumePrefetchRecord(
  ua: Agent,
  navigation: Navigation,
  record: PrefetchRecord,
): NavigationResult | null {
  const result = ua.createResultFromPrefetchRecord(navigation, record);
  if (!isLive(record)) return result;
  ua.removePrefetchRecord(record, "consume");
  if (record.prerender !== null)
    ua.destroyPrerender(
      record.prerender,
      navigation.isFormSubmission ? "form-submission" : "other-initiator",
    );
  for (const cookie of [...(record.isolatedStores?.cookies.values() ?? [])].flat()) {
    ua.noteCookieToStore(ua.stores, cookie, null);
    ua.storeCookie(ua.stores, cookie);
  }
  navigation.controller = record.controller;
  return result;
}

createResultFromPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
export function createResultFromPrefetchRecord(
  ua: Agent,
  navigation: Navigation,
  record: PrefetchRecord,
): NavigationResult | null {
  const { chain, referrer } = record;
  const response = chain.at(-1);
  if (response === undefined) return null;
  const url = ua.urlOfPrefetchedDocument(navigation, record);
  if (chain.some((hop) => ua.isPrefetchBlockedByOpenerPolicy(navigation, hop, responseUrl(hop) ?? url))) {
    logUnused(ua, navigation, record, "coop-blocked");
    ua.discardPrefetchRecord(record, "coop-blocked");
    return { response: networkError("coop-blocked"), url, referrer, source: "network", chain };
  }
  ua.emit({ type: "speculation-used", navigation: navigation.id, record: record.id, url, as: "prefetch" });
  navigation.entry.documentState.referrer = referrer ?? "no-referrer";
  return { response, url, referrer, source: "prefetch", chain };
}

/** Erratum redirect-keeps-first-url: a redirected record gives its last URL. Any other keeps the navigation's. */
urlOfPrefetchedDocument.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
export function urlOfPrefetchedDocument(ua: Agent, { entry }: Navigation, { chain }: PrefetchRecord): Url {
  let { url } = entry;
  for (const response of chain.slice(0, -1)) {
    const location = ua.locationUrl(response, withFragment(responseUrl(response) ?? url, url.fragment));
    if (location !== null && location !== "failure") url = location;
  }
  return url;
}

/** Erratum prefetch-coop-inverted: as in any load, a sandboxed response fails if it has an opener policy. */
isPrefetchBlockedByOpenerPolicy.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#step-activation-time-coop-check";
export function isPrefetchBlockedByOpenerPolicy(
  ua: Agent,
  navigation: Navigation,
  response: Response,
  url: Url,
): boolean {
  return ua.checkOpenerPolicyAgainstSandbox(navigation, response, url) !== null;
}
