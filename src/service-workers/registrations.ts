import type { Agent } from "../agent/agent.ts";
import { createEnvironment, type Environment } from "../agent/environment.ts";
import { assertSpec } from "../agent/errors.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import { emptyPolicyContainer } from "../navigables/policy-container.ts";
import { clientsUsing, notifyAll } from "./environments.ts";
import { logNote } from "./notes.ts";
import {
  isUnregistered,
  type Registration,
  registrationsOf,
  type ServiceWorker,
  type Slot,
  scopeKey,
  serviceWorkerLifeCycle,
  slots,
  stateOf,
  type UpdateViaCache,
  viewOfWorker,
  type WorkerState,
  workerTriggers,
} from "./records.ts";

/** `client` gives the storage key, and the partition that goes with it. */
setRegistration.spec = "https://w3c.github.io/ServiceWorker/#set-registration-algorithm";
export function setRegistration(
  ua: Agent,
  client: Environment,
  scope: Url,
  updateViaCache: UpdateViaCache,
): Registration {
  const id = ua.nextId();
  const environment = createEnvironment({
    id,
    kind: "service-worker",
    label: scope.href,
    origin: client.origin,
    creationUrl: scope,
    parent: null,
    partitionOf: client,
    policyContainer: emptyPolicyContainer,
    eventLoop: ua.runtime.newEventLoop(),
    timeOrigin: ua.now,
  });
  // 1-3: a job runs alone, and a scope has no fragment
  const registration: Registration = {
    id,
    storageKey: ua.storageKey(client).key,
    scopeUrl: scope,
    updateViaCache,
    installing: null,
    waiting: null,
    active: null,
    lastUpdateCheckTime: null,
    navigationPreloadEnabled: false,
    navigationPreloadHeaderValue: "true",
    syncRegistrations: new Map(),
    environment,
  };
  stateOf(ua).registrationMap.set(scopeKey(registration), registration); // 4
  ua.emit({
    type: "registration-created",
    registration: id,
    client: client.id,
    scope,
    origin: client.origin,
  }); // Ours
  return registration; // 5
}

getRegistration.spec = "https://w3c.github.io/ServiceWorker/#get-registration-algorithm";
export function getRegistration(ua: Agent, storageKey: string, scope: Url | null): Registration | null {
  // 1-4, 4.1: the map is looked up, and not searched
  const registration = scope && stateOf(ua).registrationMap.get(scopeKey({ storageKey, scopeUrl: scope }));
  return registration ?? null; // 5
}

matchServiceWorkerRegistration.spec = "https://w3c.github.io/ServiceWorker/#scope-match-algorithm";
export function matchServiceWorkerRegistration(
  ua: Agent,
  storageKey: string,
  clientUrl: Url,
): Registration | null {
  const clientUrlString = clientUrl.href; // 1-2
  const scopes = registrationsOf(ua, storageKey).map(({ scopeUrl }) => scopeUrl); // 3-5, 5.1
  // 6-8, 8.1-8.2: the scopes are kept parsed, and one that is a prefix has the same origin
  const [matchingScope = null] = scopes
    .filter(({ href }) => clientUrlString.startsWith(href))
    .sort((a, b) => b.href.length - a.href.length);
  return ua.getRegistration(storageKey, matchingScope); // 9
}

getNewestWorker.spec = "https://w3c.github.io/ServiceWorker/#get-newest-worker-algorithm";
export function getNewestWorker(_ua: Agent, registration: Registration): ServiceWorker | null {
  return registration.installing ?? registration.waiting ?? registration.active; // 1-6
}

/** Takes a registration out of the map. Its clients keep it until they are gone. */
removeRegistration.spec = "https://w3c.github.io/ServiceWorker/#dfn-scope-to-registration-map";
export function removeRegistration(ua: Agent, registration: Registration, why: Refusal): void {
  if (isUnregistered(ua, registration)) return;
  stateOf(ua).registrationMap.delete(scopeKey(registration));
  ua.emit({ type: "registration-removed", registration: registration.id, ...why });
  for (const sync of registration.syncRegistrations.values()) ua.dropSyncRegistration(sync, why);
}

tryClearRegistration.spec = "https://w3c.github.io/ServiceWorker/#try-clear-registration-algorithm";
export function tryClearRegistration(ua: Agent, registration: Registration): void {
  const workers = slots.flatMap((slot) => registration[slot] ?? []);
  // 1
  if (clientsUsing(ua, registration).length === 0 && workers.every((worker) => ua.hasNoPendingEvents(worker)))
    ua.clearRegistration(registration, refusal("worker-unregistered"));
}

clearRegistration.spec = "https://w3c.github.io/ServiceWorker/#clear-registration-algorithm";
export function clearRegistration(ua: Agent, registration: Registration, why: Refusal): void {
  const held = slots.filter((slot) => registration[slot] !== null); // 1-4: the three workers are treated alike
  const workers = held.flatMap((slot) => registration[slot] ?? []);
  // 2.3, 3.3, 4.3 erratum: they leave their places before they are redundant
  for (const slot of held) ua.updateRegistrationState(registration, slot, null);
  for (const worker of workers) ua.discardServiceWorker(worker, why); // 2.1-2.2, 3.1-3.2, 4.1-4.2: likewise
}

/** Terminates a worker and makes it redundant, as several algorithms do. */
discardServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#dfn-state";
export function discardServiceWorker(ua: Agent, worker: ServiceWorker, why: Refusal): void {
  logNote(ua, worker, "is discarded", why);
  ua.terminateServiceWorker(worker, why);
  ua.updateWorkerState(worker, "redundant");
  ua.evictCachedClients(worker.registration, (client) => client.activeServiceWorker === worker);
}

updateRegistrationState.spec = "https://w3c.github.io/ServiceWorker/#update-registration-state-algorithm";
export function updateRegistrationState(
  ua: Agent,
  registration: Registration,
  target: Slot,
  source: ServiceWorker | null,
): void {
  registration[target] = source; // 2-4, 2.1, 3.1, 4.1: the three targets are treated alike
  // 1, 2.2, 2.2.1, 3.2, 3.2.1, 4.2, 4.2.1: each realm knows whether it has an object
  notifyAll(ua, registration, {
    type: "registration-state",
    registration,
    target,
    source: source && viewOfWorker(source),
  });
}

updateWorkerState.spec = "https://w3c.github.io/ServiceWorker/#update-state-algorithm";
export function updateWorkerState(ua: Agent, worker: ServiceWorker, state: WorkerState): void {
  // 1
  assertSpec(
    state !== "parsed",
    "A service worker cannot go back to being parsed",
    "https://w3c.github.io/ServiceWorker/#update-state-algorithm",
  );
  ua.transition(serviceWorkerLifeCycle, worker, workerTriggers[state]); // 2
  worker.changed.fire(); // Ours
  // 3-4, 4.1-4.5: each realm knows whether it has an object
  notifyAll(ua, worker.registration, { type: "service-worker-state", view: viewOfWorker(worker) });
}

/** Clear-Site-Data unregisters each, so an open page keeps its worker. */
clearServiceWorkerRegistrations.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-dom-accessible-storage-for-origin";
clearServiceWorkerRegistrations.steps = "4";
export function clearServiceWorkerRegistrations(ua: Agent, storageKey: string): void {
  // 4
  for (const registration of registrationsOf(ua, storageKey)) {
    // 4.1, 4.1.1: at once, and not behind other jobs, so that it has happened when the response is handed over
    ua.removeRegistration(registration, refusal("worker-cleared"));
    ua.tryClearRegistration(registration);
  }
}

// https://w3c.github.io/ServiceWorker/#on-user-agent-shutdown-algorithm left out: a browser that has quit is never started again
