import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { HeaderList } from "../../../infra/header-list.ts";

/** The request as the preflight cache files it: with its fragment in the part of the URL that counts. */
function asFiled(request: Request): Request {
  const url = currentUrl(request);
  return url.fragment === null
    ? request
    : { ...request, urlList: [...request.urlList, { ...url, hrefWithoutFragment: url.href }] };
}

function bypassesCaches({ cacheMode }: Request): boolean {
  return cacheMode === "no-store" || cacheMode === "reload" || cacheMode === "no-cache";
}

export const preflights: Replacements = (base) => ({
  isCorsNonWildcardRequestHeaderName: () => false,

  isCorsSafelistedRequestHeader: (ua, key, value) =>
    key === "save-data" ? value.toLowerCase() === "on" : base.isCorsSafelistedRequestHeader(ua, key, value),

  /** The lines of one name are judged as one value. */
  corsUnsafeRequestHeaderNames: (ua, headers) =>
    base.corsUnsafeRequestHeaderNames(ua, HeaderList.from(headers.sortAndCombine())),

  createPreflightRequest(ua, request) {
    const preflight = base.createPreflightRequest(ua, request);
    if (bypassesCaches(request)) preflight.cacheMode = request.cacheMode;
    return preflight;
  },

  /** A preflight knows nothing of the hops before it. */
  secFetchSite(ua, request) {
    const isPreflight = request.headers.has("access-control-request-method");
    return base.secFetchSite(ua, isPreflight ? { ...request, urlList: [currentUrl(request)] } : request);
  },

  hasPreflightCacheMatch: (ua, request, kind, name) =>
    !bypassesCaches(request) && base.hasPreflightCacheMatch(ua, asFiled(request), kind, name),

  /** A URL has one entry, which the latest grant replaces. */
  storePreflightGrant(ua, request, grant, response) {
    if (bypassesCaches(request)) return;
    base.clearPreflightCacheEntries(ua, asFiled(request));
    if (!/^-\d+$/.test(response.headers.get("access-control-max-age") ?? ""))
      base.storePreflightGrant(ua, asFiled(request), grant, response);
  },

  clearPreflightCacheEntries() {},
});
