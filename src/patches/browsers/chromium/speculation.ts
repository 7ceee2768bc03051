import type { Replacements } from "../../../agent/patch.ts";
import { refusal } from "../../../fetch/response.ts";

export const speculation: Replacements = (base) => ({
  secFetchSite: (ua, request) => (request.source === "speculation" ? "none" : base.secFetchSite(ua, request)),

  createPrefetchRequest(ua, record) {
    const request = base.createPrefetchRequest(ua, record);
    request.headers.append("Upgrade-Insecure-Requests", "1");
    request.headers.append(
      "Accept",
      ua.constants.documentAccept.replace(/,application\/signed-exchange.*/, ""),
    );
    return request;
  },

  prefetchRecordMatchesUrl(ua, record, url) {
    const fragmentFits = record.prerender !== null || record.url.fragment === url.fragment;
    return fragmentFits && base.prefetchRecordMatchesUrl(ua, record, url);
  },

  isExpectedToMatchUrl(ua, record, url) {
    const fragmentFits = record.prerender !== null || record.url.fragment === url.fragment;
    return fragmentFits && base.isExpectedToMatchUrl(ua, record, url);
  },

  findMatchingPrerenders: (ua, navigation) =>
    navigation.source === null ? [] : base.findMatchingPrerenders(ua, navigation),

  checkPrefetchHop(ua, record, url, policy) {
    return (
      base.checkPrefetchHop(ua, record, url, policy) ??
      (ua.hasConflictingCredentials(record, url) ? refusal("cookie-conflict") : null)
    );
  },

  /** A cross-site prerender is requested. It fails at its response, which stays as a prefetch. */
  checkPrerenderCandidate(ua, document, candidate) {
    const reason = base.checkPrerenderCandidate(ua, document, candidate);
    return reason === "prerender-cross-site" ? null : reason;
  },

  isStillBeingSpeculated(ua, record, candidates) {
    const isWantedAsPrerender = candidates.some(
      ({ rule, url }) => rule.kind === "prerender" && ua.prefetchRecordMatchesUrl(record, url),
    );
    return isWantedAsPrerender || base.isStillBeingSpeculated(ua, record, candidates);
  },

  /** A frame that waited for activation is still labelled. */
  createNavigationRequest(ua, navigation) {
    const request = base.createNavigationRequest(ua, navigation);
    if (navigation.navigable.tab.prerender !== null) request.headers.set("Sec-Purpose", "prefetch;prerender");
    return request;
  },

  /** An evicted prerender serves as a prefetch, and an ongoing prefetch is not aborted to make room. */
  evictPrefetchRecord(ua, record) {
    if (record.prerender !== null) ua.destroyPrerender(record.prerender, "evicted");
    else if (record.state === "completed") base.evictPrefetchRecord(ua, record);
  },
});
