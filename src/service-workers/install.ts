import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { clientsOf, clientsUsing, notifyAll, queueNotice, scopeUrlOf } from "./environments.ts";
import { logNote } from "./notes.ts";
import { type Job, type Registration, type ServiceWorker, viewOfRegistration } from "./records.ts";

install.spec = "https://w3c.github.io/ServiceWorker/#installation-algorithm";
export function* install(ua: Agent, job: Job, worker: ServiceWorker, registration: Registration): Steps {
  let installFailed: Refusal | null = null; // 1
  const newestWorker = ua.getNewestWorker(registration); // 2
  // 3 erratum: a job that only updates has no mode of its own, and leaves the registration's
  registration.updateViaCache = worker.updateViaCache;
  ua.updateRegistrationState(registration, "installing", worker); // 4
  ua.updateWorkerState(worker, "installing"); // 5
  // 6 erratum: the job of a soft update has no promise
  ua.resolveJobPromise(job, registration); // 7
  notifyAll(ua, registration, { type: "updatefound", registration }); // 8-9, 9.1-9.2
  const installingWorker = worker; // 10
  installFailed = yield* ua.fireInstallEvent(installingWorker, job.forceBypassCache); // 11
  if (registration.installing !== worker) return ua.finishJob(job); // Ours: the registration was cleared meanwhile
  // 12
  if (installFailed !== null) {
    ua.updateRegistrationState(registration, "installing", null); // 12.2: first, as the next step says
    ua.discardServiceWorker(worker, installFailed); // 12.1 erratum: a worker has left its place when a script hears that it is redundant
    if (newestWorker === null) ua.removeRegistration(registration, installFailed); // 12.3
    return ua.finishJob(job); // 12.4
  }
  const { scriptResourceMap: map, usedScripts: usedSet } = worker; // 13-14
  for (const url of map.keys()) if (!usedSet.has(url)) map.delete(url); // 15, 15.1
  const { waiting } = registration;
  ua.updateRegistrationState(registration, "waiting", worker); // 17: first, as in step 12
  ua.updateRegistrationState(registration, "installing", null); // 18: likewise
  if (waiting !== null) ua.discardServiceWorker(waiting, refusal("worker-replaced")); // 16, 16.1-16.2
  ua.updateWorkerState(worker, "installed"); // 19
  ua.finishJob(job); // 20
  // 21: it waits until nothing else is ready, which takes in what the listeners of those tasks begin
  ua.runtime.whenIdle(worker.label, "try-activate", () => ua.tryActivate(registration)); // 22
}

/** Gives the reason if the installation has failed. */
fireInstallEvent.spec = "https://w3c.github.io/ServiceWorker/#installation-algorithm";
fireInstallEvent.steps = "11";
export function* fireInstallEvent(
  ua: Agent,
  installingWorker: ServiceWorker,
  forceBypassCache: boolean, // 11.1: the caller works it out
): Steps<Refusal | null> {
  if (ua.shouldSkipEvent("install", installingWorker)) return null; // 11: and so do the steps below
  const e = ua.createExtendableEvent(installingWorker, { type: "install" }); // 11.3.1.1-11.3.1.2: before it is queued
  yield* ua.runWorkerAndDispatch(e, forceBypassCache); // 11.2, 11.2.1, 11.3, 11.3.1, 11.3.1.3
  // 11.3.1.4, 11.3.1.4.1, 11.3.2-11.3.3
  while (e.phase !== "over") yield e.changed;
  return e.failure; // 11.3.1.4.2-11.3.1.4.4
}

tryActivate.spec = "https://w3c.github.io/ServiceWorker/#try-activate-algorithm";
export function tryActivate(ua: Agent, registration: Registration): void {
  const { waiting, active } = registration;
  if (waiting === null) return; // 1
  const obstacle = active && ua.whyWorkerWaits(waiting, active); // 2-3
  if (obstacle === null)
    return ua.runtime.begin(waiting.label, "activate", ua.activateServiceWorker(registration));
  // Ours
  if (waiting.waitsFor !== obstacle.reason) logNote(ua, waiting, "waits", obstacle);
  waiting.waitsFor = obstacle.reason;
}

whyWorkerWaits.spec = "https://w3c.github.io/ServiceWorker/#try-activate-algorithm";
whyWorkerWaits.steps = "2-3";
export function whyWorkerWaits(ua: Agent, waiting: ServiceWorker, active: ServiceWorker): Refusal | null {
  if (active.state === "activating") return refusal("worker-busy", "activate"); // 2
  // 3
  const [client] = waiting.skipWaiting ? [] : clientsUsing(ua, active.registration);
  if (client) return refusal("worker-has-clients", client.label);
  if (ua.hasNoPendingEvents(active)) return null;
  return refusal("worker-busy", [...new Set([...active.extendedEvents].map(({ type }) => type))].join(", "));
}

activateServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#activation-algorithm";
export function* activateServiceWorker(ua: Agent, registration: Registration): Steps {
  const { waiting: activeWorker, active: replaced, storageKey } = registration;
  if (activeWorker === null) return; // 1
  if (replaced !== null) ua.discardServiceWorker(replaced, refusal("worker-replaced")); // 2, 2.1-2.2
  ua.updateRegistrationState(registration, "active", activeWorker); // 3
  ua.updateRegistrationState(registration, "waiting", null); // 4
  ua.updateWorkerState(activeWorker, "activating"); // 5
  // 6
  const matchedClients = clientsOf(ua, storageKey).filter(
    (client) => ua.matchServiceWorkerRegistration(storageKey, scopeUrlOf(client)) === registration,
  );
  const view = viewOfRegistration(registration);
  for (const client of matchedClients) queueNotice(ua, client, { type: "registration-ready", view }); // 7, 7.1-7.3
  // 8
  for (const client of clientsUsing(ua, registration)) {
    client.activeServiceWorker = activeWorker; // 8.1
    ua.notifyControllerChange(client); // 8.2
  }
  // 9-10
  if (!ua.shouldSkipEvent("activate", activeWorker)) {
    const e = ua.createExtendableEvent(activeWorker, { type: "activate" }); // 10.1.1.1-10.1.1.2: before it is queued
    yield* ua.runWorkerAndDispatch(e); // 10.1, 10.1.1, 10.1.1.3
    while (e.phase !== "over") yield e.changed; // 10.1.1.4, 10.1.2-10.1.3
  }
  if (registration.active !== activeWorker) return; // Ours: the registration was cleared meanwhile
  ua.updateWorkerState(activeWorker, "activated"); // 11
  ua.tryActivate(registration); // Ours: a worker that was installed meanwhile has had to wait for this one
}
