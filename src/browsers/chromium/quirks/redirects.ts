import type { Replacements } from "../../../agent/patch.ts";
import { fetchActor, isCanceled } from "../../../fetch/records.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { networkError, refusal } from "../../../fetch/response.ts";
import { withFragment } from "../../../infra/url.ts";
import { isKeptByBrowser } from "./loaders.ts";
import { waitTurns } from "./turns.ts";

export const redirects: Replacements = (base) => ({
  locationUrl(ua, response, url) {
    if (response.headerList.get("location") === "") return null;
    return base.locationUrl(ua, response, url.fragment === "" ? withFragment(url, null) : url);
  },

  /** The location is looked at before the redirect mode is. */
  *handleRedirectResponse(ua, params, response) {
    const { request } = params;
    const location = ua.locationUrl(response, currentUrl(request));
    if (location === null && request.redirectMode === "error") return response;
    if (location === "failure" && request.mode !== "navigate") return networkError("redirect-bad-location");
    return yield* base.handleRedirectResponse(ua, params, response);
  },

  /** The network asks the page before it follows one, so the responses that have come meanwhile go first. */
  *httpRedirectFetch(ua, params, response) {
    yield* waitTurns(ua, 1, fetchActor(params.request));
    if (isCanceled(params)) return ua.appropriateNetworkError(params);
    return yield* base.httpRedirectFetch(ua, params, response);
  },

  checkRedirect(ua, request, response, location) {
    if (
      (request.source === "navigation" || isKeptByBrowser(request)) &&
      request.urlList.length >= ua.constants.redirectLimit
    )
      return refusal("redirect-limit");
    return base.checkRedirect(ua, request, response, location);
  },
});
