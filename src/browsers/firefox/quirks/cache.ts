import type { Agent } from "../../../agent/agent.ts";
import { type Request, requestWith } from "../../../fetch/request.ts";
import type { StoredResponse } from "../../../storage/stores.ts";
import {
  anyStatusIsStored,
  notModifiedKeepsOldHeaders,
  only200IsValidated,
  otherVariantIsValidated,
  pastExpiresIsZeroLifetime,
  promisedBodyIsNotStored,
  responsePragmaNoCache,
} from "../../common/cache.ts";
import type { Quirk } from "../../quirk.ts";

export function anonymousPartition(partition: string): string {
  return `${partition} without credentials`;
}

const anonymous: Quirk = {
  id: "cache-apart-without-credentials",
  summary: "Requests with credentials and requests without them do not share cache entries.",
  source: "observed",
  algorithms: (base) => ({
    determineHttpCachePartition(ua, request) {
      const cache = base.determineHttpCachePartition(ua, request);
      if (cache === null || ua.includesCredentials(request)) return cache;
      return { ...cache, partition: anonymousPartition(cache.partition) };
    },
  }),
};

const plainReload: Quirk = {
  id: "reload-has-no-max-age",
  summary: "A reload validates its page without `Cache-Control: max-age=0`.",
  source: "observed",
  algorithms: (base) => ({
    appendCacheHeaders(ua, request) {
      if (request.source !== "navigation" || request.cacheMode !== "no-cache")
        base.appendCacheHeaders(ua, request);
    },
  }),
};

const revalidationHeader: Quirk = {
  id: "revalidation-has-max-age",
  summary:
    "The request that `stale-while-revalidate` makes in the background has `Cache-Control: max-age=0`.",
  source: "observed",
  algorithms: (base) => ({
    fetchRevalidation(ua, request) {
      request.preventNoCacheCacheControlHeaderModification = false;
      base.fetchRevalidation(ua, request);
    },
  }),
};

const styleSheets: Quirk = {
  id: "style-sheet-loads-once",
  summary: "A page requests each style sheet once, even one that is stale or `no-store`.",
  source: "observed",
  settings: { memoryCache: true },
  algorithms: (base) => ({
    /** A resource that is parked serves its own page whatever its headers say. */
    memoryCachePolicy(ua, resource, request) {
      const isSheet = request.destination === "style" && resource.response?.status === 200;
      return base.memoryCachePolicy(ua, isSheet ? { ...resource, isParked: true } : resource, request);
    },
  }),
};

const qualifiedNoCache: Quirk = {
  id: "qualified-no-cache-is-whole",
  summary: 'A response with `no-cache="…"` is always validated, as if that named no headers.',
  source: "observed",
  algorithms: (base) => ({
    forbidsReuse: (ua, stored) =>
      ua.responseDirectives(stored.head.headers).has("no-cache") || base.forbidsReuse(ua, stored),
  }),
};

const redirectsExpire: Quirk = {
  id: "permanent-redirect-needs-lifetime",
  summary: "A 301 or a 308 is asked for again each time, unless it has `max-age` or `Expires`.",
  source: "observed",
  settings: { heuristicFreshness: true },
  algorithms: (base) => ({
    heuristicLifetime: (ua, stored) =>
      [300, 301, 308].includes(stored.head.status) ? 0 : base.heuristicLifetime(ua, stored),
  }),
};

declare module "../../../storage/stores.ts" {
  interface StoredResponse {
    /** For `prefetch-stays-valid`. */
    isPrefetched?: boolean;
  }
}

const PREFETCH_VALIDITY = 300_000;

const prefetchesStayValid: Quirk = {
  id: "prefetch-stays-valid",
  summary:
    "What a `<link rel=prefetch>` has fetched counts as fresh for five minutes, unless it is `no-cache` or `no-store`.",
  source: "observed",
  algorithms: (base) => ({
    addStoredResponse: (ua, cache, url, request, response) =>
      Object.assign(base.addStoredResponse(ua, cache, url, request, response), {
        isPrefetched: request.initiator === "prefetch" && request.source === "element",
      }),

    freshnessLifetime: (ua, stored) =>
      Math.max(base.freshnessLifetime(ua, stored), stored.isPrefetched ? PREFETCH_VALIDITY : 0),
  }),
};

function isStalePage(ua: Agent, request: Request, stored: StoredResponse): boolean {
  return (
    request.source === "navigation" &&
    request.cacheMode === "default" &&
    ua.storedResponseFreshness(stored, request) === "stale-while-revalidate"
  );
}

const stalePages: Quirk = {
  id: "stale-page-serves-while-revalidating",
  summary: "`stale-while-revalidate` serves a navigation too.",
  source: "observed",
  algorithms: (base) => ({
    takesStaleResponse: (ua, request, stored) =>
      isStalePage(ua, request, stored) || base.takesStaleResponse(ua, request, stored),

    readFromCache(ua, hop, stored, response) {
      // The page that began the navigation is about to go, and must not take the revalidation with it.
      if (isStalePage(ua, hop.httpFetchParams.request, stored))
        ua.revalidateInBackground(
          requestWith(hop.fetchParams.request, { client: null, resultingClient: null }),
        );
      return base.readFromCache(ua, hop, stored, response);
    },
  }),
};

const scriptsNotInMemory: Quirk = {
  id: "each-script-is-requested",
  summary: "Two script elements with one URL make two requests, unless the HTTP cache can answer.",
  source: "observed",
  settings: { memoryCache: true },
  algorithms: (base) => ({
    isKeptInMemory: (ua, request) => request.destination !== "script" && base.isKeptInMemory(ua, request),
  }),
};

const immutable: Quirk = {
  id: "immutable-is-never-validated",
  summary: "A fresh `immutable` response from `https:` serves even a request whose cache mode is `no-cache`.",
  source: "observed",
  algorithms: (base) => ({
    storedResponseFreshness(ua, stored, request) {
      const isImmutable =
        request.cacheMode === "no-cache" &&
        stored.url.scheme === "https" &&
        ua.responseDirectives(stored.head.headers).has("immutable");
      const isFresh =
        isImmutable && !ua.forbidsReuse(stored) && ua.currentAge(stored) < ua.freshnessLifetime(stored);
      return isFresh ? "fresh" : base.storedResponseFreshness(ua, stored, request);
    },
  }),
};

export const cache = [
  immutable,
  redirectsExpire,
  prefetchesStayValid,
  stalePages,
  scriptsNotInMemory,
  qualifiedNoCache,
  anonymous,
  plainReload,
  revalidationHeader,
  styleSheets,
  anyStatusIsStored,
  notModifiedKeepsOldHeaders,
  only200IsValidated,
  otherVariantIsValidated,
  pastExpiresIsZeroLifetime,
  promisedBodyIsNotStored,
  responsePragmaNoCache,
];
