import { currentUrl } from "../../../../fetch/request.ts";
import { refusal, responseUrl } from "../../../../fetch/response.ts";
import { isSameSite, isWithinDomain } from "../../../../infra/origin.ts";
import type { PrefetchRecord } from "../../../../speculation/records.ts";
import { type Cookie, cookieCoversUrl, jarKey } from "../../../../storage/cookie.ts";
import type { Quirk } from "../../../quirk.ts";
import { letGo } from "../connections.ts";
import { allRecords } from "./records.ts";

declare module "../../../../speculation/records.ts" {
  interface PrefetchRecord {
    /** A cookie has been set for one of its cross-site hops. */
    isOutdated?: boolean;
  }
}

const noInitiator: Quirk = {
  id: "prefetch-has-no-initiator",
  summary: "A rule's prefetch has `Sec-Fetch-Site: none`, and the cookies of a typed URL.",
  source: "observed",
  breaks: { "metadata-truthful": "A prefetch has Sec-Fetch-Site: none" },
  algorithms: (base) => ({
    secFetchSite: (ua, request) =>
      request.source === "speculation" ? "none" : base.secFetchSite(ua, request),

    cookieAccessOfRequest(ua, request) {
      const access = base.cookieAccessOfRequest(ua, request);
      return request.source === "speculation" ? { ...access, reads: "strict" } : access;
    },
  }),
};

const accept: Quirk = {
  id: "prefetch-accept",
  summary: "A rule's prefetch accepts what a navigation does, except for signed exchanges.",
  source: "observed",
  needs: ["accept-header"],
  algorithms: (base) => ({
    createPrefetchRequest(ua, document, record) {
      const made = base.createPrefetchRequest(ua, document, record);
      made.request.headerList.append(
        "Accept",
        ua.constants.documentAccept.replace(/,application\/signed-exchange.*/, ""),
      );
      return made;
    },
  }),
};

const redirectPolicy: Quirk = {
  id: "prefetch-redirect-policy",
  summary:
    "A prefetch follows a redirect that changes site only under a strict referrer policy, and `no-referrer` does not count as one.",
  source: "observed",
  algorithms: (base) => ({
    checkPrefetchRedirect(ua, record, request, redirect, location) {
      const policy = ua.parseReferrerPolicyHeader(redirect.headerList) || request.referrerPolicy;
      const isStrict = policy !== "no-referrer" && ua.isSufficientlyStrictReferrerPolicy(policy);
      if (!isSameSite(currentUrl(request).origin, location.origin) && !isStrict)
        return refusal("lax-referrer-policy", policy);
      return ua.checkPrefetchHop(record, request, location, "no-referrer");
    },

    /** Any scheme but `https:` is refused in the same way, once the referrer policy has passed. */
    refusePrefetchRedirect(ua, record, request, redirect, location) {
      if (location === "failure") return base.refusePrefetchRedirect(ua, record, request, redirect, location);
      if (record.fetchController) letGo(record.fetchController);
      const refused = ua.checkPrefetchRedirect(record, request, redirect, location);
      return refused?.reason === "lax-referrer-policy"
        ? refused
        : refusal("untrustworthy-url", location.href);
    },
  }),
};

const anonymity: Quirk = {
  id: "anonymous-prefetch-needs-proxy",
  summary:
    "Without a proxy, a rule that requires an anonymous client IP prefetches nothing, even from its own origin.",
  source: "observed",
  algorithms: (base) => ({
    checkPrefetchHop: (ua, record, request, url, policy) =>
      record.anonymizationPolicy !== null && !ua.settings.anonymizingProxy
        ? refusal("anonymity-unavailable", url.href)
        : base.checkPrefetchHop(ua, record, request, url, policy),
  }),
};

function outdates(cookie: Cookie, { owner, url, redirectChain, isolatedStores }: PrefetchRecord): boolean {
  if (isolatedStores === null || isolatedStores.cookies.get(jarKey(cookie.domain))?.includes(cookie))
    return false;
  return [url, ...redirectChain.flatMap(({ response }) => (response && responseUrl(response)) ?? [])].some(
    (hop) => !isSameSite(hop.origin, owner.origin) && cookieCoversUrl(cookie, hop),
  );
}

const cookies: Quirk = {
  id: "cookies-stop-cross-site-prefetch",
  summary:
    "A cross-site URL is not prefetched if its host has any unpartitioned cookie, and is not served if it gets one afterwards.",
  source:
    "content/browser/preloading/prefetch/prefetch_service.cc: PrefetchService::OnGotCookiesForEligibilityCheck",
  breaks: {
    "served-is-valid": "A cross-site prefetch is served though the user has partitioned cookies there",
  },
  algorithms: (base) => ({
    /** A cookie for any path of the host, or of a host above it, is enough. */
    hasCredentialsFor: (ua, { origin: { host } }) =>
      (ua.stores.cookies.get(jarKey(host)) ?? []).some(
        ({ domain, partition, expiry }) =>
          expiry > ua.now && partition === null && isWithinDomain(host, domain),
      ),

    checkPrefetchHop(ua, record, request, url, policy) {
      const { site } = url.origin;
      const conflicts = site !== record.sourcePartitionKey && ua.hasCredentialsFor(url, site);
      return (
        base.checkPrefetchHop(ua, record, request, url, policy) ??
        (conflicts ? refusal("cookie-conflict") : null)
      );
    },

    /** What counts is a change of cookies, and a record's own are none. */
    storeCookie(ua, stores, cookie) {
      base.storeCookie(ua, stores, cookie);
      if (stores !== ua.stores || cookie.partition !== null) return;
      for (const record of allRecords(ua)) record.isOutdated ||= outdates(cookie, record);
    },

    checkPrefetchRecordAtUse: (_ua, _navigable, { isOutdated }) =>
      isOutdated ? "cookie-conflict-at-use" : null,

    /** Partitioned cookies are left behind. */
    copyPrefetchCookies(ua, isolatedStores) {
      for (const [key, jar] of isolatedStores?.cookies ?? [])
        isolatedStores?.cookies.set(
          key,
          jar.filter(({ partition }) => partition === null),
        );
      base.copyPrefetchCookies(ua, isolatedStores);
    },
  }),
};

export const prefetchRequests = [noInitiator, accept, redirectPolicy, anonymity, cookies];
