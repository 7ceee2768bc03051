import { currentUrl, type Request, requestWith } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { wildcardCoversAuthorization } from "../../common/preflights.ts";
import type { Quirk } from "../../quirk.ts";
import { isKeptByBrowser } from "./loaders.ts";
import { preflightCache } from "./preflight-cache.ts";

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

/** No page can set this header. */
export function isPreflight({ headerList }: Request): boolean {
  return headerList.has("access-control-request-method");
}

const wildcardAuthorization: Quirk = {
  ...wildcardCoversAuthorization,
  source: "services/network/cors/preflight_result.cc: PreflightResult::EnsureAllowedCrossOriginHeaders",
};

const safelistedHints: Quirk = {
  id: "client-hints-safelisted",
  summary: "Client hints such as `Save-Data` and `Viewport-Width` need no preflight.",
  source: "observed",
  algorithms: (base) => ({
    isCorsSafelistedRequestHeader: (ua, name, value) =>
      safeHints.get(name.toLowerCase())?.test(value) ?? base.isCorsSafelistedRequestHeader(ua, name, value),
  }),
};

const hintsDropped: Quirk = {
  id: "redirect-drops-client-hints",
  summary: "A redirect to another origin removes a request's client hints, even those that a script set.",
  source: "observed",
  algorithms: (base) => ({
    applyRedirect(ua, fetchParams, response, location) {
      const { request } = fetchParams;
      if (!isSameOrigin(location.origin, request.origin) && !isKeptByBrowser(request))
        for (const name of safeHints.keys()) if (name !== "save-data") request.headerList.delete(name);
      base.applyRedirect(ua, fetchParams, response, location);
    },
  }),
};

const combinedLines: Quirk = {
  id: "safelist-combines-lines",
  summary:
    "Several lines of one request header are joined before CORS decides whether they need a preflight.",
  source: "observed",
  algorithms: (base) => ({
    corsUnsafeRequestHeaderNames: (ua, headers) =>
      base.corsUnsafeRequestHeaderNames(ua, ua.sortAndCombine(headers)),
  }),
};

const preflightMetadata: Quirk = {
  id: "preflight-metadata",
  summary:
    "A preflight has `Sec-Fetch-Mode` even over plain HTTP, and its `Sec-Fetch-Site` ignores earlier redirects.",
  source: "services/network/cors/preflight_controller.cc: CreatePreflightRequest",
  breaks: {
    "metadata-trust": "A preflight has Sec-Fetch-Mode even over plain HTTP",
    "metadata-truthful": "A preflight ignores the hops before it",
  },
  algorithms: (base) => ({
    createPreflightRequest(ua, request) {
      const preflight = base.createPreflightRequest(ua, request);
      preflight.headerList.append("Sec-Fetch-Mode", "cors");
      return preflight;
    },

    secFetchSite: (ua, request) =>
      base.secFetchSite(
        ua,
        isPreflight(request) ? requestWith(request, { urlList: [currentUrl(request)] }) : request,
      ),
  }),
};

export const preflights = [
  wildcardAuthorization,
  safelistedHints,
  hintsDropped,
  combinedLines,
  preflightMetadata,
  ...preflightCache,
];
