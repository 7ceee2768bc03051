import { isNavigationRequest } from "../../../../fetch/request.ts";
import { type Response, refreshFilteredResponse, unfiltered } from "../../../../fetch/response.ts";
import {
  fetchEventIsNeverAborted,
  latePreloadIsCanceled,
  madeResponseIsBasic,
} from "../../../common/service-workers.ts";
import type { Quirk } from "../../../quirk.ts";

const passedOnNavigationIsOwn: Quirk = {
  id: "passed-on-navigation-is-same-origin",
  summary:
    "A navigation from the address bar that a service worker passes on has `Sec-Fetch-Site: same-origin`.",
  source: "observed",
  algorithms: (base) => ({
    constructRequest(ua, client, input, init) {
      const object = base.constructRequest(ua, client, input, init);
      if (object.request.isUserInitiated)
        Object.assign(object.request, { isUserInitiated: false, origin: client.origin });
      return object;
    },
  }),
};

const answerCountsAsCached: Quirk = {
  id: "worker-answer-counts-as-cached",
  summary:
    "In timing entries, a response from a service worker came from a cache, unless the worker fetched it for a navigation.",
  source: "observed",
  algorithms: (base) => ({
    batchCacheOperations(ua, cache, operations) {
      for (const operation of operations)
        if (operation.type === "put")
          operation.response.cacheState = unfiltered(operation.response).cacheState = "local";
      return base.batchCacheOperations(ua, cache, operations);
    },
    copyResponseOfWorker(ua, worker, response) {
      const copy = base.copyResponseOfWorker(ua, worker, response);
      if (copy.type === "default") copy.cacheState = "local";
      return copy;
    },
    *handleFetch(ua, request, controller) {
      const response = yield* base.handleFetch(ua, request, controller);
      if (response?.error === null && !isNavigationRequest(request))
        response.cacheState = unfiltered(response).cacheState = "local";
      return response;
    },
  }),
};

const synchronousRequestBypasses: Quirk = {
  id: "sync-xhr-bypasses-service-worker",
  summary: "A window's synchronous `XMLHttpRequest` does not go to its service worker.",
  source: "observed",
  algorithms: (base) => ({
    askServiceWorker(ua, fetchParams) {
      const { request, taskDestination } = fetchParams;
      const isSynchronous =
        request.initiatorType === "xmlhttprequest" && taskDestination?.kind === "parallel-queue";
      if (isSynchronous && request.client?.kind === "window") request.serviceWorkersMode = "none";
      return base.askServiceWorker(ua, fetchParams);
    },
  }),
};

const downloadBypasses: Quirk = {
  id: "download-bypasses-service-worker",
  summary: "The request of a `download` link does not go to its page's service worker.",
  source: "observed",
  algorithms: (base) => ({
    askServiceWorker(ua, fetchParams) {
      if (fetchParams.request.initiator === "download") fetchParams.request.serviceWorkersMode = "none";
      return base.askServiceWorker(ua, fetchParams);
    },
  }),
};

const headBodies = new WeakMap<Response, Response["body"]>();

const headKeepsBody: Quirk = {
  id: "worker-answers-head-with-body",
  summary: "A response that a service worker gives to a `HEAD` request keeps its body.",
  source: "observed",
  algorithms: (base) => ({
    *handleFetch(ua, request, controller) {
      const response = yield* base.handleFetch(ua, request, controller);
      if (response && request.method === "HEAD")
        headBodies.set(unfiltered(response), unfiltered(response).body);
      return response;
    },

    fetchResponseHandover(ua, fetchParams, response) {
      const body = fetchParams.request.method === "HEAD" && headBodies.get(unfiltered(response));
      if (body) {
        unfiltered(response).body = body;
        refreshFilteredResponse(response);
      }
      base.fetchResponseHandover(ua, fetchParams, response);
    },
  }),
};

export const fetching = [
  passedOnNavigationIsOwn,
  answerCountsAsCached,
  synchronousRequestBypasses,
  downloadBypasses,
  fetchEventIsNeverAborted,
  madeResponseIsBasic,
  headKeepsBody,
  latePreloadIsCanceled,
];
