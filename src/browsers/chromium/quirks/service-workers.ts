import type { Timer } from "../../../agent/clock.ts";
import { currentUrl, isNavigationRequest } from "../../../fetch/request.ts";
import { type Response, refreshFilteredResponse, refusal, unfiltered } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { matchesAboutSrcdoc } from "../../../infra/url.ts";
import { clientsOf, clientsUsing } from "../../../service-workers/environments.ts";
import { isStale, type Registration, registrationsOf } from "../../../service-workers/records.ts";
import type { Quirk } from "../../quirk.ts";

const updateTimers = new WeakMap<Registration, Timer>();
export const UPDATE_DELAY = 1500;

const updateCheckWaits: Quirk = {
  id: "update-check-waits",
  summary:
    "The check for a new service worker comes a second and a half after a navigation, unless the worker has been replaced by then. One check serves all navigations until it comes.",
  source: "observed",
  algorithms: () => ({
    softUpdateAfterEvent(ua, registration, isForNewClient) {
      if (!isForNewClient && !isStale(ua, registration)) return;
      const earlier = updateTimers.get(registration);
      if (earlier) earlier.fire = null;
      const { active } = registration;
      const check = (): void => {
        if (registration.active === active)
          ua.runtime.soon(registration.scopeUrl.href, "update", () => ua.softUpdate(registration));
      };
      updateTimers.set(registration, ua.runtime.startTimer(UPDATE_DELAY, check));
    },
  }),
};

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

const clearingIsImmediate: Quirk = {
  id: "clearing-stops-service-workers",
  summary:
    '`Clear-Site-Data: "storage"` terminates service workers at once, and leaves their open pages uncontrolled.',
  source: "observed",
  algorithms: () => ({
    clearServiceWorkerRegistrations(ua, storageKey) {
      const listed = registrationsOf(ua, storageKey);
      for (const registration of listed) ua.removeRegistration(registration, refusal("worker-cleared"));
      // One that was unregistered earlier lasts while it controls a page.
      const inUse = clientsOf(ua, storageKey).flatMap(
        (client) => client.activeServiceWorker?.registration ?? [],
      );
      for (const registration of new Set([...listed, ...inUse])) {
        for (const client of clientsUsing(ua, registration)) {
          client.activeServiceWorker = null;
          ua.notifyControllerChange(client);
        }
        ua.clearRegistration(registration, refusal("worker-cleared"));
      }
    },
  }),
};

function hasNoVersionYet({ waiting, active }: Registration): boolean {
  return waiting === null && active === null;
}

const firstScriptsRevalidated: Quirk = {
  id: "first-worker-scripts-revalidated",
  summary:
    "The scripts of a registration's first service worker are all revalidated, whatever `updateViaCache` says.",
  source: "observed",
  after: ["module-imports-are-imports"],
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (hasNoVersionYet(check.registration)) request.cacheMode = "no-cache";
      return request;
    },
    fetchImportedScript(ua, worker, request, fetchNow) {
      if (hasNoVersionYet(worker.registration)) request.cacheMode = "no-cache";
      return base.fetchImportedScript(ua, worker, request, fetchNow);
    },
  }),
};

const moduleImportsAreImports: Quirk = {
  id: "module-imports-are-imports",
  summary:
    "The modules that a service worker imports have no `Service-Worker` header, and use the HTTP cache as `importScripts()` does.",
  source: "observed",
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (importer === null) return request;
      request.headerList.delete("service-worker");
      if (check.updateViaCache === "imports" && !isStale(ua, check.registration))
        request.cacheMode = "default";
      return request;
    },
  }),
};

const onlySrcdocInherits: Quirk = {
  id: "only-srcdoc-inherits-controller",
  summary:
    "An `about:blank` or `blob:` document does not have its creator's service worker, though a `srcdoc` one does.",
  source: "observed",
  algorithms: (base) => ({
    setUpServiceWorkerClient(ua, client, response, creator) {
      const inherits = client.document === null || matchesAboutSrcdoc(client.document.url);
      base.setUpServiceWorkerClient(ua, client, response, inherits ? creator : null);
    },
  }),
};

const containerOnlyInWindows: Quirk = {
  id: "no-container-in-workers",
  summary: "A worker has no `navigator.serviceWorker`.",
  source: "observed",
  algorithms: (base) => ({
    isServiceWorkerContainerExposed: (ua, environment) =>
      environment.kind === "window" && base.isServiceWorkerContainerExposed(ua, environment),
  }),
};

const navigationClientIsReplaced: Quirk = {
  id: "navigation-client-is-the-replaced-one",
  summary:
    "A navigation's `clientId` is that of the document which it replaces, if that is of the worker's origin, and not that of its initiator.",
  source: "observed",
  algorithms: (base) => ({
    createFetchEvent(ua, request, worker, preloadResponse) {
      const event = base.createFetchEvent(ua, request, worker, preloadResponse);
      const replaced = request.reservedClient?.navigable.activeDocument;
      if (replaced === undefined) return event;
      const isOwn = isSameOrigin(replaced.origin, worker.scriptUrl.origin);
      return Object.assign(event, { clientId: isOwn ? event.replacesClientId : "" });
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

const signalNeverAborted: Quirk = {
  id: "fetch-event-is-never-aborted",
  summary:
    "When a page aborts a request or is closed, the request that its service worker has passed on goes on until its response comes.",
  source: "observed",
  algorithms: () => ({ abortFetchEvent() {} }),
};

const madeResponseIsBasic: Quirk = {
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

const waitingSyncKeepsWaiting: Quirk = {
  id: "waiting-sync-keeps-waiting",
  summary: "A sync tag that is registered again after a failed attempt still waits for its next one.",
  source: "observed",
  algorithms: () => ({ reregisterWaitingSync() {} }),
};

export const serviceWorkers = [
  waitingSyncKeepsWaiting,
  headKeepsBody,
  signalNeverAborted,
  madeResponseIsBasic,
  onlySrcdocInherits,
  containerOnlyInWindows,
  navigationClientIsReplaced,
  synchronousRequestBypasses,
  firstScriptsRevalidated,
  moduleImportsAreImports,
  updateCheckWaits,
  passedOnNavigationIsOwn,
  answerCountsAsCached,
  clearingIsImmediate,
];
