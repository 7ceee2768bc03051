import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { type Response, refusal } from "../../../fetch/response.ts";
import { isSameSite, isWithinDomain } from "../../../infra/origin.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";
import { parseSearchVariance } from "../../../speculation/search-variance.ts";
import { jarKey } from "../../../storage/cookie.ts";
import { letGo } from "./connections.ts";
import { isServable, matches } from "./ledger.ts";
import { isInView, isQueued, isUrgent } from "./prefetch-queue.ts";
import { isBeingRead } from "./prefetch-serving.ts";

/** How long a navigation waits for the response of an immediate or eager prefetch. */
const LONGEST_WAIT = 1000;

function finalResponse({ state, chain }: PrefetchRecord): Response | undefined {
  return state === "ongoing" ? undefined : chain.at(-1);
}

/** A navigation does not wait for one that is stuck in the queue. */
function isUnderWay(record: PrefetchRecord): boolean {
  return !isQueued(record) || (isInView(record.owner) && (isUrgent(record) || record.ticket === undefined));
}

export const prefetch: Replacements = (base) => ({
  secFetchSite: (ua, request) => (request.source === "speculation" ? "none" : base.secFetchSite(ua, request)),

  /** It has no initiator, so it gets the cookies of a typed URL. */
  cookieAccessOfRequest(ua, request) {
    const access = base.cookieAccessOfRequest(ua, request);
    return request.source === "speculation" ? { ...access, reads: "strict" } : access;
  },

  createPrefetchRequest(ua, record) {
    const request = base.createPrefetchRequest(ua, record);

    request.headerList.append(
      "Accept",
      ua.constants.documentAccept.replace(/,application\/signed-exchange.*/, ""),
    );
    return request;
  },

  /** The label says which kind of rule started it, whatever has become of the prerender. */
  preparePrefetchHop(ua, record, request, url) {
    base.preparePrefetchHop(ua, record, request, url);
    if (record.candidate.rule.kind === "prerender")
      request.headerList.set("Sec-Purpose", "prefetch;prerender");
    else if (record.prerender !== null) request.headerList.set("Sec-Purpose", "prefetch");
  },

  /** It is the last response of the chain that says what may vary. */
  prefetchRecordMatchesUrl: (_ua, record, url) =>
    matches(
      record.url,
      url,
      parseSearchVariance(finalResponse(record)?.headerList.get("no-vary-search") ?? ""),
    ),

  /** Of those that match, the first in the order of their URLs serves, though another be exact. */
  findMatchingCompletePrefetchRecord(ua, records, url) {
    const sorted = records.toSorted(
      (a, b) => Number(a.url.href > b.url.href) - Number(a.url.href < b.url.href),
    );
    return sorted.find((record) => base.findMatchingCompletePrefetchRecord(ua, [record], url)) ?? null;
  },

  isExpectedToMatchUrl: (ua, record, url) =>
    finalResponse(record)
      ? ua.prefetchRecordMatchesUrl(record, url)
      : matches(record.url, url, record.candidate.rule.hint),

  /** The referrer policy must be strict for a hop that changes site, even back to the page's own. `no-referrer` does not count. */
  checkPrefetchRedirect(ua, record, request, response, location) {
    const policy = ua.parseReferrerPolicyHeader(response.headerList) || request.referrerPolicy;
    const isStrict = policy !== "no-referrer" && ua.isSufficientlyStrictReferrerPolicy(policy);
    if (!isSameSite(currentUrl(request).origin, location.origin) && !isStrict)
      return refusal("lax-referrer-policy", policy);
    return ua.checkPrefetchHop(record, location, "no-referrer");
  },

  /** Any scheme but `https:` is refused in the same way, once the referrer policy has passed. */
  followPrefetchRedirect(ua, record, request, response, location) {
    if (location === "failure" || isHttpUrl(location))
      return base.followPrefetchRedirect(ua, record, request, response, location);
    if (record.controller) letGo(record.controller);
    const refused = ua.checkPrefetchRedirect(record, request, response, location);
    if (refused?.reason === "lax-referrer-policy")
      ua.discardPrefetchRecord(record, refused.reason, refused.detail);
    else ua.discardPrefetchRecord(record, "untrustworthy-url", location.href);
  },

  /** Without a proxy, a rule that requires one fails even for its own origin. */
  checkPrefetchHop(ua, record, url, policy) {
    if (record.candidate.rule.needsAnonymity && !ua.settings.anonymizingProxy)
      return refusal("anonymity-unavailable", url.href);
    const conflict = ua.hasConflictingCredentials(record, url) ? refusal("cookie-conflict") : null;
    return base.checkPrefetchHop(ua, record, url, policy) ?? conflict;
  },

  /** A cookie for any path of the host, or of a host above it, is enough, unless it is partitioned. */
  hasConflictingCredentials(ua, { owner }, { origin }) {
    const jar = isSameSite(origin, owner.origin) ? [] : (ua.stores.cookies.get(jarKey(origin.host)) ?? []);
    return jar.some(
      ({ domain, partition, expiry }) =>
        expiry > ua.now && partition === null && isWithinDomain(origin.host, domain),
    );
  },

  /** A redirect can lead a navigation to a prefetched URL. */
  *obtainResultAfterRedirect(ua, navigation, url) {
    const { prefetchRecords, navigable, controller, entry } = navigation;
    if (prefetchRecords.length === 0 || navigable.tab.prerender || ua.checkNavigationForPrefetch(navigation))
      return null;
    entry.url = url;
    const result = yield* ua.obtainResultFromPrefetch(navigation);
    if (result && controller) ua.dropConnection(controller);
    return result;
  },

  *waitForMatchingPrefetchRecord(ua, navigation, records) {
    const awaited = records.filter(
      (record) => isServable(record) && !isBeingRead(record) && isUnderWay(record),
    );
    if (navigation.navigable.tab.prerender !== null)
      return yield* base.waitForMatchingPrefetchRecord(ua, navigation, awaited);
    const timer = ua.runtime.startTimer(LONGEST_WAIT, () => {
      const patient = awaited.filter(({ candidate }) =>
        /moderate|conservative/.test(candidate.rule.eagerness),
      );
      awaited.splice(0, awaited.length, ...patient);
      navigation.changed.fire();
    });
    const record = yield* base.waitForMatchingPrefetchRecord(ua, navigation, awaited);
    timer.fire = null;
    return record;
  },
});
