import { currentUrl, type Request, requestWith } from "../../../fetch/request.ts";
import { isNonSubresourceRequest, logNotHandled } from "../../../service-workers/interception.ts";
import { isStale } from "../../../service-workers/records.ts";
import {
  fetchEventIsNeverAborted,
  latePreloadIsCanceled,
  madeResponseIsBasic,
} from "../../common/service-workers.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../service-workers/records.ts" {
  interface Registration {
    /** For `update-check-waits`. */
    isCheckDue?: boolean;
  }
}

export const UPDATE_DELAY = 1000;

const updateCheckWaits: Quirk = {
  id: "update-check-waits",
  summary:
    "The check for a new service worker comes a second after a navigation, and serves all navigations until then.",
  source:
    "dom/serviceworkers/ServiceWorkerRegistrationInfo.cpp: ServiceWorkerRegistrationInfo::GetUpdateDelay",
  algorithms: () => ({
    softUpdateAfterEvent(ua, registration, isForNewClient) {
      if (registration.isCheckDue || (!isForNewClient && !isStale(ua, registration))) return;
      registration.isCheckDue = true;
      ua.runtime.startTimer(UPDATE_DELAY, () => {
        registration.isCheckDue = false;
        ua.runtime.soon(registration.scopeUrl.href, "update", () => ua.softUpdate(registration));
      });
    },
  }),
};

const scriptRequests: Quirk = {
  id: "worker-script-requests",
  summary:
    "A service worker's script is requested with no `Referer`, and the scripts of a registration's first worker go past the cache.",
  source: "observed",
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (importer === null) request.referrer = "no-referrer";
      if (check.newestWorker === null) request.cacheMode = "reload";
      return request;
    },

    fetchImportedScript(ua, worker, request, fetchNow) {
      const { active, waiting } = worker.registration;
      const isFirst = active === null && waiting === null;
      return base.fetchImportedScript(ua, worker, request, (prepared) =>
        fetchNow(isFirst ? Object.assign(prepared, { cacheMode: "reload" }) : prepared),
      );
    },
  }),
};

function asWorkersOwn(request: Request): Request {
  const { passedOn, source, client } = request;
  if (passedOn === null || source !== "fetch" || client === null) return request;
  return requestWith(request, { mode: "same-origin", origin: client.origin, isUserInitiated: false });
}

const passedOn: Quirk = {
  id: "passed-on-navigation-is-workers-own",
  summary:
    "A navigation that a service worker passes on has `Sec-Fetch-Mode: same-origin`, and the `Sec-Fetch-Site` of the worker's own requests.",
  source: "observed",
  breaks: {
    "metadata-truthful": "A navigation that a service worker passes on looks like the worker's own request",
  },
  algorithms: (base) => ({
    appendFetchMetadataHeaders: (ua, request) => base.appendFetchMetadataHeaders(ua, asWorkersOwn(request)),
  }),
};

const bypassOnFault: Quirk = {
  id: "failed-interception-goes-to-network",
  summary: "When a service worker fails to answer a navigation, the request goes to the network without it.",
  source: "dom/serviceworkers/FetchEventOpChild.cpp: FetchEventOpChild::CancelInterception",
  breaks: { "answered-request-stays": "A navigation that a service worker fails goes to the network" },
  algorithms: (base) => ({
    *askServiceWorker(ua, params) {
      const { request, controller } = params;
      const response = yield* base.askServiceWorker(ua, params);
      const isFault = controller.state === "ongoing" && isNonSubresourceRequest(request);
      if (!response?.error || !isFault || request.resultingClient === null) return response;
      logNotHandled(ua, request, response.error);
      request.resultingClient.environment.activeServiceWorker = null;
      return null;
    },
  }),
};

const keepaliveBypasses: Quirk = {
  id: "keepalive-fetch-bypasses-worker",
  summary: "A page's keepalive `fetch()` does not go to its service worker.",
  source: "observed",
  algorithms: (base) => ({
    addFetchRecord(ua, params) {
      const { request } = params;
      if (request.keepalive && request.source === "fetch" && request.client?.document)
        request.serviceWorkersMode = "none";
      base.addFetchRecord(ua, params);
    },
  }),
};

const moduleImports: Quirk = {
  id: "module-imports-are-for-workers",
  summary:
    "The modules that a service worker imports have no `Service-Worker` header, and `Sec-Fetch-Dest: worker`.",
  source: "observed",
  breaks: { "metadata-truthful": "A service worker's imports say that they are for a worker" },
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (importer !== null) request.headerList.delete("service-worker");
      return request;
    },

    setSecFetchDestHeader(ua, request) {
      const isImport = request.destination === "serviceworker" && !request.headerList.has("service-worker");
      base.setSecFetchDestHeader(ua, isImport ? requestWith(request, { destination: "worker" }) : request);
    },
  }),
};

const preloadMetadata: Quirk = {
  id: "navigation-preload-is-same-origin",
  summary:
    "A navigation preload has `Sec-Fetch-Site: same-origin` and no `Sec-Fetch-User`, whoever began the navigation.",
  source: "observed",
  breaks: { "metadata-truthful": "A navigation preload looks like the worker's own request" },
  algorithms: (base) => ({
    appendFetchMetadataHeaders(ua, request) {
      if (!request.headerList.has("service-worker-navigation-preload"))
        return base.appendFetchMetadataHeaders(ua, request);
      const url = currentUrl(request);
      base.appendFetchMetadataHeaders(
        ua,
        requestWith(request, {
          urlList: [url],
          origin: url.origin,
          isUserInitiated: false,
          userActivation: false,
        }),
      );
    },
  }),
};

const timingHidesWorker: Quirk = {
  id: "timing-hides-service-worker",
  summary:
    "A resource's timing entry has no `workerStart`, and no sizes if a service worker gave the response.",
  source: "observed",
  algorithms: (base) => ({
    markResourceTiming(ua, fetch, global, entry) {
      const { timing, bodyInfo } = entry;
      if (timing.finalServiceWorkerStartTime === null)
        return base.markResourceTiming(ua, fetch, global, entry);
      const sizeless = {
        cacheState: "local",
        bodyInfo: { ...bodyInfo, encodedSize: 0, decodedSize: 0 },
      } as const;
      base.markResourceTiming(ua, fetch, global, {
        ...entry,
        ...(timing.finalNetworkRequestStartTime === null && sizeless),
        timing: { ...timing, finalServiceWorkerStartTime: global.timeOrigin },
      });
    },
  }),
};

const beaconIsPlain: Quirk = {
  id: "worker-sees-no-keepalive",
  summary: "To a service worker, a beacon's request does not have `keepalive` set.",
  source: "observed",
  algorithms: (base) => ({
    createFetchEvent: (ua, request, ...rest) =>
      base.createFetchEvent(
        ua,
        request.keepalive ? requestWith(request, { keepalive: false }) : request,
        ...rest,
      ),
  }),
};

export const serviceWorkers = [
  preloadMetadata,
  timingHidesWorker,
  beaconIsPlain,
  moduleImports,
  fetchEventIsNeverAborted,
  latePreloadIsCanceled,
  madeResponseIsBasic,
  updateCheckWaits,
  scriptRequests,
  passedOn,
  bypassOnFault,
  keepaliveBypasses,
];
