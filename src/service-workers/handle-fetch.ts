import type { Agent } from "../agent/agent.ts";
import { assertSpec, present, WebException } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { AbortSource, abortError } from "../fetch/abort-signal.ts";
import type { FetchController } from "../fetch/records.ts";
import { currentUrl, passingOn, type Request } from "../fetch/request.ts";
import { networkError, type Refusal, type Response, refusal, unfiltered } from "../fetch/response.ts";
import type { ServiceWorkerTimingInfo } from "../fetch/timing-info.ts";
import { clientIdOf, queueTask, scopeUrlOf } from "./environments.ts";
import { isNonSubresourceRequest, logNotHandled, whenCanceled } from "./interception.ts";
import { Eventual, type FetchEventRecord } from "./program.ts";
import { type Registration, registrationsOf, type ServiceWorker } from "./records.ts";
import type { RaceResponse, RouterSource } from "./router.ts";

/** Gives null when the request is to go on to the network. `request` is HTTP fetch's clone. */
handleFetch.spec = "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm";
export function* handleFetch(
  ua: Agent,
  request: Request,
  fetchController: FetchController,
): Steps<Response | null> {
  const preloadResponse = new Eventual<Response | undefined>(); // 4
  // 5-6 left out: the event's realm is its worker's, and HTTP fetch keeps the one time that is reported
  // 7
  assertSpec(
    request.destination !== "serviceworker",
    "A service worker's script never goes to a service worker",
    "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm",
  );
  const registration = ua.registrationForRequest(request); // 1-3, 8-10: the part has those variables
  if (registration === null) return null;
  const activeWorker = present(registration.active); // 11
  // 12: `softUpdateAfterEvent` works it out
  const source = activeWorker.routerRules.length > 0 ? ua.getRouterSource(activeWorker, request) : null; // 13, 13.2
  if (activeWorker.routerRules.length > 0) fetchController.routing = routingTo(source, ua.now); // 13.1, 13.3.1: together
  const isRace = source === "race-network-and-fetch-handler";
  // 13.3, 13.3.5: a race is only for a GET
  if (source !== null && source !== "fetch-event" && (!isRace || request.method === "GET")) {
    // 13.3.4, 13.3.4.1: its fetch event is followed by the check for an update
    if (isRace) return yield* ua.raceNetworkAndFetchHandler(request, fetchController, registration);
    ua.softUpdateAfterEvent(registration, isNonSubresourceRequest(request)); // 13.3.2.1, 13.3.3.1: for either source
    const cacheName = typeof source === "object" ? source.cacheName : undefined;
    const response =
      source === "network" ? null : ua.respondFromRoutedCache(request, activeWorker, cacheName); // 13.3.2-13.3.3, 13.3.2.2: likewise
    if (response !== null) present(fetchController.routing).workerFinalRouterSource = "cache"; // Ours: for the part
    logOutcome(ua, request, activeWorker, response, refusal("worker-routed")); // Ours
    return response;
  }
  // 14 left out: nothing is preloaded unless the worker asks
  // 15
  if (
    request.mode === "navigate" &&
    request.method === "GET" &&
    activeWorker.eventTypesToHandle?.has("fetch") &&
    registration.navigationPreloadEnabled
  ) {
    ua.startNavigationPreload(request, fetchController, registration, preloadResponse); // 15.1
    // 15.2 left out: it is optional, and nothing is preloaded unless the worker asks
  } else {
    preloadResponse.resolve(undefined); // 16
  }
  const fetchResult = yield* ua.createFetchEventAndDispatch(
    request,
    fetchController,
    registration,
    preloadResponse,
  ); // 17
  // 18, 18.1-18.3, 18.3.1-18.3.2
  if (source !== null && fetchResult !== null)
    present(fetchController.routing).workerFinalRouterSource = "fetch-event";
  return fetchResult; // 19
}

/** A request that a route has matched goes to the network, unless something else answers it. */
function routingTo(source: RouterSource | null, now: number): ServiceWorkerTimingInfo {
  const matched = source === null ? "" : typeof source === "object" ? "cache" : source;
  return {
    workerRouterEvaluationStart: now,
    workerCacheLookupStart: matched === "cache" ? now : null,
    workerMatchedRouterSource: matched,
    workerFinalRouterSource: matched && "network",
  };
}

/** The registration whose active worker gets the request, if there is one. */
registrationForRequest.spec = "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm";
registrationForRequest.steps = "1-3, 8-10";
export function registrationForRequest(ua: Agent, request: Request): Registration | null {
  const { client, destination } = request; // 1-2
  const reservedClient = request.resultingClient?.environment; // 3
  const passBy = (why: Refusal): null => {
    const asker = reservedClient ?? client;
    if (asker && registrationsOf(ua, ua.storageKey(asker).key).length > 0) logNotHandled(ua, request, why);
    return null;
  };
  if (destination === "embed" || destination === "object")
    return passBy(refusal("worker-bypassed", `<${destination}>`)); // 8, 8.1
  // 9, 9.4: HTTP fetch has reserved a client for each such request
  if (reservedClient !== undefined) {
    // Ours: a redirect may have left the scope that an earlier hop was in.
    reservedClient.activeServiceWorker = null;
    if (!reservedClient.isSecureContext) return passBy(refusal("worker-origin")); // 9.1-9.2, 9.1.1, 9.2.1
    // 9.3 left out: there is no reload that bypasses caches
    // Ours: its document will have an opaque origin, and so no storage key.
    if (request.resultingClient?.navigation?.sandboxFlags.has("origin"))
      return passBy(refusal("worker-bypassed", "a sandboxed frame's navigation"));
    // Ours: a cross-site prefetch has a partition of its own, in which nothing is registered.
    if (request.isolatedStores !== null) return passBy(refusal("worker-bypassed", "a cross-site prefetch"));
    const storageKey = ua.storageKey(reservedClient).key; // 9.5
    // 9.6 erratum: each hop is matched by its own URL, and not by the first
    const registration = ua.matchServiceWorkerRegistration(storageKey, currentUrl(request));
    // 9.7
    if (!registration?.active)
      return passBy(refusal(registration ? "worker-not-active" : "worker-out-of-scope"));
    reservedClient.activeServiceWorker = registration.active; // 9.8
    return registration;
  }
  if (client === null) return null;
  const registration = client.activeServiceWorker?.registration; // 10, 10.1
  // Ours: a keepalive request may come after its client's registration has been cleared.
  if (registration) return registration.active ? registration : null;
  const inScope = ua.matchServiceWorkerRegistration(ua.storageKey(client).key, scopeUrlOf(client));
  if (inScope?.active) logNotHandled(ua, request, refusal("worker-not-controlling")); // Ours
  return null; // 10.2
}

startNavigationPreload.spec = "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm";
startNavigationPreload.steps = "15.1.1-15.1.8";
export function startNavigationPreload(
  ua: Agent,
  request: Request,
  fetchController: FetchController,
  registration: Registration,
  preloadResponse: Eventual<Response | undefined>,
): FetchController {
  const preloadRequest = ua.cloneRequest(passingOn(request)); // 15.1.1
  const preloadRequestHeaders = preloadRequest.headerList; // 15.1.2
  // 15.1.3: the worker's realm makes the object
  preloadRequestHeaders.append(
    "Service-Worker-Navigation-Preload",
    registration.navigationPreloadHeaderValue,
  ); // 15.1.4
  preloadRequest.serviceWorkersMode = "none"; // 15.1.5
  // Ours: it is sent as the navigation would be, but its response goes to the worker.
  Object.assign(preloadRequest, {
    source: "navigation",
    record: 0,
    resultingClient: null,
    initiatorType: null,
  });
  // 15.1.6-15.1.7, 15.1.7.1
  const preloadFetchController = ua.fetch(preloadRequest, {
    useParallelQueue: true,
    processResponse(navigationPreloadResponse) {
      const { error } = navigationPreloadResponse;
      // 15.1.7.1.1
      if (error)
        preloadResponse.reject(
          new WebException("TypeError", error.reason, "The navigation preload request failed."),
        );
      else preloadResponse.resolve(navigationPreloadResponse); // 15.1.7.1.2-15.1.7.1.3
    },
  });
  whenCanceled(fetchController, () => ua.abortFetchController(preloadFetchController, abortError())); // 15.1.8, 15.1.8.1-15.1.8.2
  return preloadFetchController; // Ours
}

createFetchEventAndDispatch.spec =
  "https://w3c.github.io/ServiceWorker/#create-fetch-event-and-dispatch-algorithm";
export function* createFetchEventAndDispatch(
  ua: Agent,
  request: Request,
  fetchController: FetchController,
  registration: Registration,
  preloadResponse: Eventual<Response | undefined>,
  raceResponse: RaceResponse | null = null,
): Steps<Response | null> {
  // 1-3, 5-8: the event holds what these variables would
  const activeWorker = present(registration.active); // 4: as step 3 is
  // 9 left out: timing entries do not tell of routes
  const softUpdate = (): void => ua.softUpdateAfterEvent(registration, isNonSubresourceRequest(request)); // 10: with each use of it
  // 11: as step 10 is
  if (ua.shouldSkipEvent("fetch", activeWorker)) {
    logNotHandled(ua, request, refusal("worker-no-listener", "fetch")); // Ours
    softUpdate(); // 11.1
    return null; // 11.2
  }
  // 12 left out: it is optional, and a listener that is empty is called like any other
  // 13-14, 17.4.12, 17.4.18 left out: HTTP fetch keeps the one time that is reported
  const [fetch, url] = [request.fetch, currentUrl(request)];
  ua.emit({ type: "fetch-intercepted", fetch, worker: activeWorker.id, url }); // Ours
  const e = ua.createFetchEvent(request, activeWorker, preloadResponse); // 17.4.1-17.4.11: before it is queued
  // 17.4.20 erratum: the signal is aborted whenever the fetch is, and not only if it was by then
  whenCanceled(fetchController, () => {
    ua.abortFetchEvent(e);
    e.changed.fire();
  });
  if (raceResponse !== null) activeWorker.raceResponseMap.set(url.href, raceResponse); // 17.3: before the worker runs
  while (activeWorker.state === "activating") yield activeWorker.changed; // 15: the event has been made by now
  yield* ua.runWorkerAndDispatch(e); // 16-17, 17.1-17.2, 17.4, 17.4.13-17.4.14: likewise
  // 17.4.15-17.4.16, 17.4.16.1, 18: a fetch that is canceled stops waiting
  while (e.waitToRespond && e.phase !== "over" && fetchController.state === "ongoing") yield e.changed;
  softUpdate(); // 19
  if (raceResponse !== null) activeWorker.raceResponseMap.delete(url.href); // 20
  let response = ua.outcomeOfFetchEvent(e); // 21
  if (response === null && raceResponse !== null) response = yield* ua.awaitRaceResponse(raceResponse); // 21.3, 21.3.1-21.3.2
  logOutcome(ua, request, activeWorker, response, e.failure ?? refusal("worker-fell-through")); // Ours
  return response;
}

/** `why` is given if there is no response. */
function logOutcome(
  ua: Agent,
  request: Request,
  worker: ServiceWorker,
  response: Response | null,
  why: Refusal,
): void {
  if (response === null) return logNotHandled(ua, request, why);
  const { status } = unfiltered(response);
  ua.emit({
    type: "fetch-handled",
    fetch: request.fetch,
    worker: worker.id,
    url: currentUrl(request),
    status,
  });
}

/** https://wicg.github.io/nav-speculation/prefetch.html#service-workers-patches "Create Fetch Event and Dispatch" */
function resultingClientIdOf({ resultingClient, source }: Request): string {
  return resultingClient && source !== "speculation" ? clientIdOf(resultingClient.environment) : "";
}

createFetchEvent.spec = "https://w3c.github.io/ServiceWorker/#create-fetch-event-and-dispatch-algorithm";
createFetchEvent.steps = "17.4.1-17.4.11";
export function createFetchEvent(
  ua: Agent,
  request: Request,
  activeWorker: ServiceWorker,
  preloadResponse: Eventual<Response | undefined>,
): FetchEventRecord {
  const { client, resultingClient } = request;
  const replaced = resultingClient?.navigation?.navigable.activeDocument;
  // 17.4.1, 17.4.4-17.4.5: the realm makes the objects
  return ua.createExtendableEvent(activeWorker, {
    type: "fetch",
    signal: new AbortSource(), // 17.4.2: likewise
    // 17.4.3, 17.4.6 erratum: its URL is the current one, so that a worker sees where a redirect has led
    request: passingOn(request),
    preloadResponse, // 17.4.7
    clientId: client === null ? "" : clientIdOf(client), // 17.4.8
    // 17.4.9: `resultingClientIdOf` has Prefetch's change to it
    resultingClientId: resultingClientIdOf(request),
    replacesClientId: replaced && !replaced.isInitialAboutBlank ? clientIdOf(replaced.environment) : "", // 17.4.10
    handled: new Eventual(), // 17.4.11
    respondWithEntered: false,
    waitToRespond: false,
    respondWithError: null,
    potentialResponse: null,
    isCanceled: false,
  }) as FetchEventRecord;
}

abortFetchEvent.spec = "https://w3c.github.io/ServiceWorker/#create-fetch-event-and-dispatch-algorithm";
abortFetchEvent.steps = "17.4.20.1-17.4.20.2";
export function abortFetchEvent(ua: Agent, { worker: { global }, signal }: FetchEventRecord): void {
  const deserializedError = abortError(); // 17.4.20.1: a page's own reason stays in its realm
  if (global) queueTask(ua, global.environment, () => signal.abort(deserializedError)); // 17.4.20.2
}

/** What the fetch gets from an event that it has finished waiting for. */
outcomeOfFetchEvent.spec = "https://w3c.github.io/ServiceWorker/#create-fetch-event-and-dispatch-algorithm";
outcomeOfFetchEvent.steps = "17.4.16.2-17.4.17, 17.4.19, 21.1-21.2, 21.4, 22-24";
export function outcomeOfFetchEvent(ua: Agent, e: FetchEventRecord): Response | null {
  const { body } = e.request;
  let failure = e.waitToRespond ? (e.failure ?? refusal("aborted")) : e.respondWithError; // 17.4.16.2
  const response = e.potentialResponse; // 17.4.16.3
  // 17.4.17, 17.4.17.1-17.4.17.2: the network has a stream of its own, so the worker's needs no canceling
  if (
    !e.respondWithEntered &&
    body?.source === null &&
    (body.readable?.isDisturbed || body.readable?.isLocked)
  )
    failure = refusal("worker-used-body");
  if (!e.respondWithEntered && e.isCanceled) failure = refusal("worker-canceled"); // 17.4.19, 21.1
  const settle = (steps: () => void): void => {
    if (e.worker.global) queueTask(ua, e.worker.global.environment, steps);
  };
  // 22
  if (failure !== null) {
    const error = new WebException(
      "NetworkError",
      failure.reason,
      "The fetch event resulted in a network error.",
    );
    settle(() => e.handled.reject(error)); // 21.1.1, 22.1: either way
    return networkError(failure); // 21.1.2, 22.2: likewise
  }
  settle(() => e.handled.resolve(undefined)); // 21.2, 23: likewise
  return response; // 21.4, 24: it is null if respondWith() was not called
}
