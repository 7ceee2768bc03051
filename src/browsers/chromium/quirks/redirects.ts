import { Signal } from "../../../agent/threads.ts";
import { fetchActor, isCanceled } from "../../../fetch/records.ts";
import { networkError, refusal } from "../../../fetch/response.ts";
import { emptyFragmentNotInherited } from "../../common/requests.ts";
import type { Quirk } from "../../quirk.ts";
import { isKeptByBrowser } from "./loaders.ts";

const emptyLocation: Quirk = {
  id: "empty-location",
  summary: "A response with an empty `Location` is not a redirect.",
  source: "observed",
  algorithms: (base) => ({
    locationUrl: (ua, response, requestFragment) =>
      response.headerList.get("location") === "" ? null : base.locationUrl(ua, response, requestFragment),
  }),
};

const locationFirst: Quirk = {
  id: "location-before-redirect-mode",
  summary: "A missing or malformed `Location` is noticed before the request's redirect mode is applied.",
  source: "observed",
  algorithms: (base) => ({
    *handleRedirectResponse(ua, fetchParams, response) {
      const { redirectMode, mode } = fetchParams.request;
      const location = ua.locationUrl(response, null);
      if (location === null && redirectMode === "error") return response;
      if (location === "failure" && mode !== "navigate") return networkError("redirect-bad-location");
      return yield* base.handleRedirectResponse(ua, fetchParams, response);
    },
  }),
};

const asksPage: Quirk = {
  id: "redirect-asks-page",
  summary:
    "The network process asks the page before it follows a redirect, so responses that came at the same moment are dealt with first.",
  source: "observed",
  algorithms: (base) => ({
    *followRedirect(ua, fetchParams, response) {
      const answered = new Signal();
      ua.runtime.soon(fetchActor(fetchParams.request), "delay", () => answered.fire());
      yield answered;
      if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
      return yield* base.followRedirect(ua, fetchParams, response);
    },
  }),
};

const oneRedirectFewer: Quirk = {
  id: "one-redirect-fewer",
  summary: "A navigation or a keepalive request follows at most 19 redirects, not 20.",
  source: "observed",
  algorithms: (base) => ({
    checkRedirect(ua, request, response, location) {
      const isBrowsers = request.source === "navigation" || isKeptByBrowser(request);
      if (isBrowsers && request.redirectCount >= ua.constants.redirectLimit - 1)
        return refusal("redirect-limit");
      return base.checkRedirect(ua, request, response, location);
    },
  }),
};

export const redirects = [
  emptyLocation,
  emptyFragmentNotInherited,
  locationFirst,
  asksPage,
  oneRedirectFewer,
];
