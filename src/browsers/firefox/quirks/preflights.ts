import { currentUrl, type Request, requestWith } from "../../../fetch/request.ts";
import {
  credentialedWildcardNotCached,
  negativePreflightMaxAge,
  wildcardCoversAuthorization,
} from "../../common/preflights.ts";
import type { Quirk } from "../../quirk.ts";

function lastHopOf(request: Request): Request {
  return request.urlList.length > 1 ? requestWith(request, { urlList: [currentUrl(request)] }) : request;
}

const ignoresRedirects: Quirk = {
  id: "preflight-ignores-redirects",
  summary: "A preflight's `Origin` and `Sec-Fetch-Site` take no account of the redirects before it.",
  source: "observed",
  breaks: {
    "metadata-truthful": "A preflight ignores the hops before it",
    "origin-truthful": "A preflight ignores the hops before it",
  },
  algorithms: (base) => ({
    needsPreflight: (ua, request) => base.needsPreflight(ua, lastHopOf(request)),
    corsPreflightFetch: (ua, request) => base.corsPreflightFetch(ua, lastHopOf(request)),
  }),
};

const cacheMode: Quirk = {
  id: "preflight-has-cache-mode",
  summary:
    "A preflight has the `Cache-Control` and `Pragma` that its request's cache mode calls for, and `no-store` and `reload` go past the preflight cache.",
  source: "observed",
  algorithms: (base) => ({
    needsPreflight: (ua, request) =>
      request.cacheMode === "no-store" || request.cacheMode === "reload" || base.needsPreflight(ua, request),

    createPreflightRequest(ua, request) {
      const preflight = base.createPreflightRequest(ua, request);
      if (/^(no-store|reload|no-cache)$/.test(request.cacheMode)) preflight.cacheMode = request.cacheMode;
      return preflight;
    },
  }),
};

const wildcards: Quirk = {
  id: "wildcard-grant-not-cached",
  summary: "A `*` in a preflight's allowed methods or headers covers its own request, and no later one.",
  source: "observed",
  algorithms: (base) => ({
    createCacheEntry(ua, request, maxAge, method, headerName) {
      if ((method ?? headerName) !== "*") base.createCacheEntry(ua, request, maxAge, method, headerName);
    },
  }),
};

const outlivesAuthorization: Quirk = {
  id: "preflight-outlives-authorization",
  summary:
    "A request that loses its `Authorization` at a redirect to another origin has a preflight there all the same.",
  source: "observed",
  algorithms: (base) => ({
    applyRedirect(ua, params, ...rest) {
      const { request } = params;
      const hadHeader = request.unsafeRequest && request.headerList.has("authorization");
      base.applyRedirect(ua, params, ...rest);
      if (hadHeader && !request.headerList.has("authorization")) request.useCorsPreflight = true;
    },
  }),
};

export const preflights = [
  outlivesAuthorization,
  ignoresRedirects,
  cacheMode,
  wildcards,
  wildcardCoversAuthorization,
  negativePreflightMaxAge,
  credentialedWildcardNotCached,
];
