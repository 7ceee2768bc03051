// Which service worker controls a client, from the fetch of its document or script until it is gone.
import type { Agent } from "../agent/agent.ts";
import { createEnvironment, type Environment } from "../agent/environment.ts";
import { Signal } from "../agent/threads.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../fetch/request.ts";
import { type Response, refusal, unfiltered } from "../fetch/response.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isLocalUrl, matchesAboutSrcdoc, type Url } from "../infra/url.ts";
import { isOngoing, type Navigation } from "../navigables/navigation-record.ts";
import { topLevelDocument } from "../navigables/records.ts";
import { clientsOf, clientsUsing, queueNotice } from "./environments.ts";
import {
  isUnregistered,
  type Registration,
  type ReservedServiceWorkerClient,
  stateOf,
  viewOfWorker,
} from "./records.ts";

function discardWhenCanceled(ua: Agent, reserved: ReservedServiceWorkerClient, navigation: Navigation): void {
  navigation.changed.onNextFire(() => {
    if (isOngoing(navigation)) discardWhenCanceled(ua, reserved, navigation);
    else ua.discardReservedClient(reserved);
  });
}

/** The client that a request for a document or a worker will make. A redirect to another origin needs a new one. */
reserveServiceWorkerClient.spec = "https://fetch.spec.whatwg.org/#concept-request-reserved-client";
export function reserveServiceWorkerClient(ua: Agent, request: Request): ReservedServiceWorkerClient {
  const url = currentUrl(request);
  const earlier = request.resultingClient;
  if (earlier && isSameOrigin(earlier.environment.origin, url.origin)) return earlier;
  if (earlier) ua.discardReservedClient(earlier);
  const navigable = request.reservedClient?.navigable;
  const environment = createEnvironment({
    id: ua.nextId(),
    kind: navigable ? "window" : "dedicated-worker",
    label: navigable?.name ?? url.href,
    origin: url.origin,
    creationUrl: url,
    parent: embeddingEnvironment(request),
    policyContainer: request.policyContainer,
    eventLoop: 0,
    timeOrigin: ua.now,
  });
  const navigation = (request.source === "navigation" && navigable?.ongoingNavigation) || null;
  const reserved = { environment, navigation, successor: null, changed: new Signal() };
  // A prefetch may never be used, so it holds up no update, and a worker cannot find it.
  if (request.source !== "speculation") stateOf(ua).reservedClients.add(reserved);
  if (navigation) discardWhenCanceled(ua, reserved, navigation);
  return (request.resultingClient = reserved);
}

/** The response takes its request's reserved client to the environment that is made from it. */
attachReservedClient.spec = "https://fetch.spec.whatwg.org/#concept-request-reserved-client";
export function attachReservedClient(
  ua: Agent,
  reserved: ReservedServiceWorkerClient,
  response: Response,
): void {
  const internalResponse = unfiltered(response);
  internalResponse.resultingClient = reserved;
  if (reserved.environment.kind === "window") return;
  // A worker is set up as soon as its script has come, or never.
  const discard = (): void =>
    ua.runtime.whenIdle(reserved.environment.label, "discard", () => ua.discardReservedClient(reserved));
  if (internalResponse.body === null) discard();
  else internalResponse.body.stream.observe({ end: discard, fail: discard });
}

discardReservedClient.spec = "https://w3c.github.io/ServiceWorker/#service-worker-client-discarded-flag";
export function discardReservedClient(ua: Agent, reserved: ReservedServiceWorkerClient): void {
  if (!stateOf(ua).reservedClients.delete(reserved)) return; // 1
  reserved.changed.fire();
  if (reserved.successor === null) ua.handleServiceWorkerClientUnload(reserved.environment);
}

/**
 * Gives a new document or worker its controller: the one that its fetch matched, or if nothing was fetched over HTTP,
 * that of its creator.
 */
setUpServiceWorkerClient.spec = "https://w3c.github.io/ServiceWorker/#control-and-use";
export function setUpServiceWorkerClient(
  ua: Agent,
  client: Environment,
  response: Response | null,
  creator: Environment | null,
): void {
  const reserved = response && unfiltered(response).resultingClient;
  const giver = reserved?.environment ?? creator;
  if (giver && client.isSecureContext && ua.storageKey(giver).key === ua.storageKey(client).key) {
    // The worker that served a prefetch may have been replaced since.
    client.activeServiceWorker = giver.activeServiceWorker?.registration.active ?? null;
    // A prerender and a later navigation may both use one prefetch.
    if (reserved?.successor === null) {
      client.reservedId = giver.id;
      reserved.successor = client;
    }
  }
  const worker = client.activeServiceWorker?.id;
  if (worker !== undefined) ua.emit({ type: "controller-changed", client: client.id, worker });
  if (reserved) ua.discardReservedClient(reserved);
}

setUpNavigatedClient.spec = "https://w3c.github.io/ServiceWorker/#control-and-use-window-client";
export function setUpNavigatedClient(
  ua: Agent,
  navigation: Navigation,
  client: Environment,
  url: Url,
  response: Response,
): void {
  const { navigable, entry, changed } = navigation;
  const creator = matchesAboutSrcdoc(url)
    ? navigable.container?.document.environment
    : entry.documentState.initiator;
  const isLocal = isLocalUrl(url) || typeof entry.documentState.resource === "string";
  ua.setUpServiceWorkerClient(client, response, isLocal ? (creator ?? null) : null);
  // The navigation is over, which ends any other client that it reserved, and a worker's `navigate()`.
  changed.fire();
}

/** It also runs as a page goes into the back/forward cache. The client keeps its worker, for its keepalive requests. */
handleServiceWorkerClientUnload.spec = "https://w3c.github.io/ServiceWorker/#on-client-unload-algorithm";
export function handleServiceWorkerClientUnload(ua: Agent, client: Environment): void {
  const registration = client.activeServiceWorker?.registration; // 2
  if (registration === undefined) return; // 3
  if (registration.waiting === null && !isUnregistered(ua, registration)) return; // Ours: the rest would do nothing
  // 1: in a job of its own, so that what the client sent as it left is on its way to the worker first
  ua.runtime.whenIdle(client.label, "client-unload", () => {
    if (clientsUsing(ua, registration).length > 0) return; // 4
    ua.releaseRegistration(registration); // 5-6
  });
}

/** What happens once a client or an event no longer holds a registration's workers in their places. */
releaseRegistration.spec = "https://w3c.github.io/ServiceWorker/#on-client-unload-algorithm";
releaseRegistration.steps = "5-6";
export function releaseRegistration(ua: Agent, registration: Registration): void {
  if (isUnregistered(ua, registration)) ua.tryClearRegistration(registration); // 5
  ua.tryActivate(registration); // 6
}

notifyControllerChange.spec = "https://w3c.github.io/ServiceWorker/#notify-controller-change-algorithm";
export function notifyControllerChange(ua: Agent, client: Environment): void {
  const worker = client.activeServiceWorker;
  if (client.eventLoop === 0) return; // 1: a reserved client has no event loop
  ua.emit({ type: "controller-changed", client: client.id, worker: worker?.id ?? null }); // Ours
  queueNotice(ua, client, { type: "controllerchange", controller: worker && viewOfWorker(worker) }); // 2
}

/** A page in the back/forward cache cannot be told of a new controller, so it does not come back. */
evictCachedClients.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function evictCachedClients(
  ua: Agent,
  registration: Registration,
  isAffected: (client: Environment) => boolean,
): void {
  for (const client of clientsOf(ua, registration.storageKey)) {
    const page = client.activity === "frozen" && isAffected(client) ? topLevelDocument(client) : null;
    if (page) ua.evictDocument(page, refusal("bfcache-service-worker"));
  }
}
