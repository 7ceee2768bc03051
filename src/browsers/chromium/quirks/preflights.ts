import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { isKeptByBrowser } from "./loaders.ts";

const [WHOLE, DECIMAL] = [/^\d+$/, /^\d+(\.\d+)?$/];

/** The client hints that need no preflight, with the values that they may have. */
const safeHints = new Map([
  ["save-data", /^on$/i],
  ["device-memory", DECIMAL],
  ["downlink", DECIMAL],
  ["dpr", DECIMAL],
  ["ect", /^(slow-2g|[234]g)$/],
  ["rtt", WHOLE],
  ["viewport-width", WHOLE],
  ["width", WHOLE],
]);

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, for an opaque origin, the one fetch that its grants are good for. */
    grantee?: number;
  }
}

/** The request as the preflight cache files it: with its fragment and its grantee in the part of the URL that counts. */
function asFiled(request: Request): Request {
  const url = currentUrl(request);
  const hrefWithoutFragment = `${url.href} ${request.grantee ?? ""}`;
  return { ...request, urlList: [...request.urlList, { ...url, hrefWithoutFragment }] };
}

/** No page can set this header. */
export function isPreflight({ headerList: headers }: Request): boolean {
  return headers.has("access-control-request-method");
}

function bypassesCaches({ cacheMode }: Request): boolean {
  return cacheMode === "no-store" || cacheMode === "reload" || cacheMode === "no-cache";
}

function hidesOrigin(ua: Agent, request: Request): boolean {
  return ua.redirectTaint(request) !== "same-origin";
}

export const preflights: Replacements = (base) => ({
  /** `*` covers `Authorization` in a response, though not in the cache. */
  checkPreflightGrant(ua, request, { methods, headerNames }) {
    const covers = request.credentialsMode !== "include" && headerNames.includes("*");
    return base.checkPreflightGrant(ua, request, {
      methods,
      headerNames: covers ? [...headerNames, "authorization"] : headerNames,
    });
  },

  isCorsSafelistedRequestHeader: (ua, name, value) =>
    safeHints.get(name.toLowerCase())?.test(value) ?? base.isCorsSafelistedRequestHeader(ua, name, value),

  /** The page takes the hints off a request that is redirected to a third party, even those that a script set. */
  applyRedirect(ua, params, response, location) {
    const { request } = params;
    if (location !== "failure" && !isSameOrigin(location.origin, request.origin) && !isKeptByBrowser(request))
      for (const name of safeHints.keys()) if (name !== "save-data") request.headerList.delete(name);
    return base.applyRedirect(ua, params, response, location);
  },

  /** The lines of one name are judged as one value. */
  corsUnsafeRequestHeaderNames: (ua, headers) =>
    base.corsUnsafeRequestHeaderNames(ua, ua.sortAndCombine(headers)),

  preflightIfNeeded(ua, params) {
    if (params.request.origin.isOpaque) params.request.grantee = params.id;
    return base.preflightIfNeeded(ua, params);
  },

  createPreflightRequest(ua, request) {
    const preflight = base.createPreflightRequest(ua, request);
    preflight.headerList.append("Sec-Fetch-Mode", "cors");
    if (bypassesCaches(request) && !request.preventNoCacheCacheControlHeaderModification)
      preflight.cacheMode = request.cacheMode;
    return preflight;
  },

  /** A preflight knows nothing of the hops before it. */
  secFetchSite(ua, request) {
    return base.secFetchSite(
      ua,
      isPreflight(request) ? { ...request, urlList: [currentUrl(request)] } : request,
    );
  },

  /** An entry that falls short is thrown away. */
  hasPreflightCacheMatch(ua, request, kind, name) {
    if (bypassesCaches(request) || hidesOrigin(ua, request)) return false;
    const matches = base.hasPreflightCacheMatch(ua, asFiled(request), kind, name);
    if (!matches) base.clearPreflightCacheEntries(ua, asFiled(request));
    return matches;
  },

  /** A URL has one entry, which the latest grant replaces. A `*` that was granted with credentials is no wildcard for anyone. */
  storePreflightGrant(ua, request, grant, response) {
    if (request.cacheMode === "no-store" || hidesOrigin(ua, request)) return;
    base.clearPreflightCacheEntries(ua, asFiled(request));
    if (/^-\d+$/.test(response.headerList.get("access-control-max-age") ?? "")) return;
    const kept = (names: readonly string[]) =>
      names.filter((name) => name !== "*" || request.credentialsMode !== "include");
    const filed = { methods: kept(grant.methods), headerNames: kept(grant.headerNames) };
    base.storePreflightGrant(ua, asFiled(request), filed, response);
  },

  clearPreflightCacheEntries() {},
});
