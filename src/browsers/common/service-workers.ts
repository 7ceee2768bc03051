import type { FetchController } from "../../fetch/records.ts";
import { currentUrl } from "../../fetch/request.ts";
import type { Quirk } from "../quirk.ts";

export const fetchEventIsNeverAborted: Quirk = {
  id: "fetch-event-is-never-aborted",
  summary:
    "When a page aborts a request or is closed, the request that its service worker has passed on goes on until its response comes.",
  source: "observed",
  algorithms: () => ({ abortFetchEvent() {} }),
};

export const madeResponseIsBasic: Quirk = {
  id: "made-response-is-basic",
  summary:
    "A response that a service worker makes is `basic` even for another origin's URL, and its `Location` may be relative.",
  source: "observed",
  algorithms: (base) => ({
    *handleFetch(ua, request, controller) {
      const response = yield* base.handleFetch(ua, request, controller);
      if (response?.type !== "default") return response;
      response.urlList = request.redirectMode === "follow" ? [...request.urlList] : [currentUrl(request)];
      return ua.filterResponse(response, "basic");
    },
  }),
};

/** By the promise that the fetch event has for it, each navigation preload that has had no response. */
const preloads = new WeakMap<object, FetchController>();

export const latePreloadIsCanceled: Quirk = {
  id: "late-preload-is-canceled",
  summary: "A navigation preload that has had no response when its fetch event ends is canceled.",
  source: "observed",
  algorithms: (base) => ({
    startNavigationPreload(ua, request, controller, registration, preloadResponse) {
      const preload = base.startNavigationPreload(ua, request, controller, registration, preloadResponse);
      const forget = (): void => void preloads.delete(preloadResponse);
      preloads.set(preloadResponse, preload);
      preloadResponse.upon(forget, forget);
      return preload;
    },

    endExtendableEvent(ua, event, failure) {
      base.endExtendableEvent(ua, event, failure);
      if (event.type !== "fetch" || !preloads.has(event.preloadResponse)) return;
      ua.runtime.whenIdle(event.worker.label, "cancel-preload", () => {
        const preload = preloads.get(event.preloadResponse);
        if (preload) ua.abortFetchController(preload);
      });
    },
  }),
};
