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

export const cache = [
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
