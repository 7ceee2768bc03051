import type { PreloadEntry } from "../../../fetch/preload.ts";
import { networkError, type Response, unfiltered, withOwnBody } from "../../../fetch/response.ts";
import type { Quirk } from "../../quirk.ts";
import { isHint } from "./elements.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `preload-serves-on-head`, the entry that it is to fill. */
    preloadEntry?: PreloadEntry | undefined;
    /** For `preload-serves-on-head`, what it put there before its body had come. */
    preloadedHead?: Response;
  }
}

const CONDITION = /^if-(match|none-match|(un)?modified-since|range)$/;

/** A preload that the page itself refused is forgotten. One that failed on the network is not. */
function wasRefusedByPage({ request, response }: PreloadEntry): boolean {
  const reason = response?.error?.reason ?? "";
  if (reason === "nosniff") return request.destination === "style";
  return /^(csp|mixed-content|integrity-policy|redirect-userinfo)/.test(reason);
}

const errorStatusFails: Quirk = {
  id: "preload-fails-on-status",
  summary:
    "A preload's `<link>` fires `error` for an image that is none, and for a script, style sheet or font with a status of 400 or more.",
  source: "observed",
  algorithms: (base) => ({
    hintSucceeded(ua, load, result) {
      if (load.destination === "image") return ua.isImage(result);
      const mindsStatus = load.destination !== "" && unfiltered(result.response).status >= 400;
      return !mindsStatus && base.hintSucceeded(ua, load, result);
    },
  }),
};

const preloadMatching: Quirk = {
  id: "preload-matching",
  summary:
    "A preload serves a `fetch()` whatever its integrity or unconditional headers, but serves nothing if the page blocked it or it got a 304.",
  source: "observed",
  algorithms: (base) => ({
    /** `fetch()` checks integrity for itself, and needs the network to keep a request alive. */
    preloadServes(ua, entry, request) {
      if (request.keepalive || request.source === "revalidation" || isHint(request)) return false;
      if (wasRefusedByPage(entry) || entry.response?.status === 304) return false;
      if (request.headerList.all.some(({ key }) => CONDITION.test(key))) return false;
      if (request.source === "fetch") return true;
      return entry.request.isModule === request.isModule && base.preloadServes(ua, entry, request);
    },

    whyPreloadDoesNotServe(ua, entry, request) {
      if (isHint(request)) return "a prefetch takes no preload";
      if (wasRefusedByPage(entry)) return "the preload was blocked";
      if (entry.response?.status === 304) return "the preload got a 304";
      if (request.source === "fetch" || entry.request.isModule === request.isModule)
        return base.whyPreloadDoesNotServe(ua, entry, request);
      return request.isModule ? "a module needs rel=modulepreload" : "a classic script needs rel=preload";
    },
  }),
};

const servesOnHead: Quirk = {
  id: "preload-serves-on-head",
  summary: "A `fetch()` that a preload serves gets its response as soon as the head has come.",
  source: "observed",
  algorithms: (base) => ({
    preload(ua, request, done) {
      const controller = base.preload(ua, request, (result) => {
        // It keeps its head even if its body breaks off.
        if (request.preloadEntry && request.preloadedHead)
          request.preloadEntry.response = request.preloadedHead;
        done(result);
      });
      const entries = request.client?.document?.preloads?.values() ?? [];
      request.preloadEntry = [...entries].find((entry) => entry.request === request);
      return controller;
    },

    fetchResponseHandover(ua, fetchParams, response) {
      const { request } = fetchParams;
      const { preloadEntry: entry } = request;
      base.fetchResponseHandover(ua, fetchParams, response);
      if (!entry || request.destination !== "" || response.error !== null) return;
      entry.response = request.preloadedHead = withOwnBody(unfiltered(response));
      entry.onResponseAvailable?.(entry.response);
      entry.onResponseAvailable = null;
    },
  }),
};

const redirectIsSeen: Quirk = {
  id: "preload-redirect-is-seen",
  summary:
    "A `fetch()` that a preload serves applies its redirect mode to the redirects that the preload followed.",
  source: "observed",
  algorithms: (base) => ({
    *awaitPreloadedResponse(ua, fetchParams) {
      const { request } = fetchParams;
      const response = yield* base.awaitPreloadedResponse(ua, fetchParams);
      if (response.urlList.length < 2 || request.redirectMode === "follow") return response;
      if (request.redirectMode === "error") return networkError("redirect-mode-error");
      return ua.filterResponse({ ...response, urlList: request.urlList, body: null }, "opaqueredirect");
    },
  }),
};

export const preloads = [errorStatusFails, preloadMatching, servesOnHead, redirectIsSeen];
