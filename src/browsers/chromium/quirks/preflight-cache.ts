import type { Agent } from "../../../agent/agent.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { credentialedWildcardNotCached, negativePreflightMaxAge } from "../../common/preflights.ts";
import type { Quirk } from "../../quirk.ts";

const finerKey: Quirk = {
  id: "preflight-cache-key",
  summary:
    "A cached preflight serves only a URL with the same fragment, and for an opaque origin only the same fetch.",
  source: "observed",
  algorithms: (base) => ({
    preflightCacheKey(ua, request) {
      const fetch = request.origin.isOpaque ? request.fetch : "";
      return `${base.preflightCacheKey(ua, request)} ${currentUrl(request).href} ${fetch}`;
    },
  }),
};

const oneEntry: Quirk = {
  id: "one-preflight-per-url",
  summary:
    "The preflight cache keeps only the latest grant for a URL, and drops it when it falls short of a request, but not when a request fails.",
  source: "services/network/cors/preflight_cache.cc: PreflightCache::CheckIfRequestCanSkipPreflight",
  algorithms: (base) => ({
    needsPreflight(ua, request) {
      const fallsShort = base.needsPreflight(ua, request);
      if (fallsShort) base.clearPreflightCacheEntries(ua, request);
      return fallsShort;
    },

    storePreflightGrant(ua, request, grant, maxAge) {
      base.clearPreflightCacheEntries(ua, request);
      base.storePreflightGrant(ua, request, grant, maxAge);
    },

    clearPreflightCacheEntries() {},
  }),
};

function bypassesCaches({ cacheMode }: Request): boolean {
  return cacheMode === "no-store" || cacheMode === "reload" || cacheMode === "no-cache";
}

function hidesOrigin(ua: Agent, request: Request): boolean {
  return ua.redirectTaint(request) !== "same-origin";
}

const bypass: Quirk = {
  id: "preflight-cache-bypassed",
  summary:
    "A request ignores the preflight cache if its cache mode is `no-store`, `reload` or `no-cache`, or if a redirect has hidden its origin.",
  source: "observed",
  after: ["one-preflight-per-url"],
  algorithms: (base) => ({
    needsPreflight: (ua, request) =>
      bypassesCaches(request) || hidesOrigin(ua, request) || base.needsPreflight(ua, request),

    createPreflightRequest(ua, request) {
      const preflight = base.createPreflightRequest(ua, request);
      if (bypassesCaches(request) && !request.preventNoCacheCacheControlHeaderModification)
        preflight.cacheMode = request.cacheMode;
      return preflight;
    },

    storePreflightGrant(ua, request, grant, maxAge) {
      if (request.cacheMode !== "no-store" && !hidesOrigin(ua, request))
        base.storePreflightGrant(ua, request, grant, maxAge);
    },
  }),
};

const negativeMaxAge: Quirk = {
  ...negativePreflightMaxAge,
  source: "services/network/cors/preflight_result.cc: ParseAccessControlMaxAge",
};

const credentialedWildcard: Quirk = {
  ...credentialedWildcardNotCached,
  source: "services/network/cors/preflight_result.cc: PreflightResult::EnsureAllowedRequest",
};

export const preflightCache = [finerKey, oneEntry, bypass, negativeMaxAge, credentialedWildcard];
