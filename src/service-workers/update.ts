import type { Agent } from "../agent/agent.ts";
import { present, type WebException } from "../agent/errors.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import { refusal, unfiltered } from "../fetch/response.ts";
import { jobError, logJobEnd } from "./notes.ts";
import {
  isStale,
  isUnregistered,
  type Job,
  type Registration,
  type ServiceWorker,
  serviceWorkerLifeCycle,
} from "./records.ts";
import type { UpdateCheck } from "./scripts.ts";

update.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
export function* update(ua: Agent, job: Job): Steps {
  const registration = ua.getRegistration(job.storageKey, job.scopeUrl); // 1
  const notFound = (): WebException =>
    jobError(job, "TypeError", refusal("worker-unregistered"), "Not found");
  // 2
  if (registration === null) {
    ua.rejectJobPromise(job, notFound()); // 2.1
    return ua.finishJob(job); // 2.2
  }
  const newestWorker = ua.getNewestWorker(registration); // 3
  // 4
  if (job.type === "update" && newestWorker !== null && newestWorker.scriptUrl.href !== job.scriptUrl.href) {
    ua.rejectJobPromise(job, jobError(job, "TypeError", refusal("worker-replaced"), "Not found")); // 4.1
    return ua.finishJob(job); // 4.2
  }
  // 5-6
  const check: UpdateCheck = {
    job,
    registration,
    newestWorker,
    updateViaCache: job.updateViaCache ?? registration.updateViaCache,
    hasUpdatedResources: false,
    updatedResourceMap: new Map(),
  };
  let error = yield* ua.fetchServiceWorkerScripts(check); // 7
  if (isUnregistered(ua, registration)) error ??= notFound(); // Ours: Clear-Site-Data does not wait for jobs
  // 8
  if (error !== null) {
    ua.rejectJobPromise(job, error); // 8.1
    if (newestWorker === null) ua.removeRegistration(registration, refusal(error.reason)); // 8.2
    return ua.finishJob(job); // 8.3
  }
  // 9
  if (!check.hasUpdatedResources) {
    // 9.1 erratum: a job that only updates has no mode of its own, and leaves the registration's
    registration.updateViaCache = check.updateViaCache;
    logJobEnd(ua, job, false, refusal("worker-unchanged")); // Ours
    ua.resolveJobPromise(job, registration); // 9.2
    return ua.finishJob(job); // 9.3
  }
  const worker = ua.createServiceWorker(check); // 10-13
  const runResult = yield* ua.runServiceWorker(worker, job.forceBypassCache); // 14-15
  const thrown = runResult === "failure" ? "it was terminated" : runResult.thrown;
  if (thrown !== null)
    error = jobError(
      job,
      "TypeError",
      refusal("worker-script-threw", thrown),
      "ServiceWorker script evaluation failed",
    );
  else if (isUnregistered(ua, registration)) error = notFound();
  // 16
  if (error !== null) {
    ua.terminateServiceWorker(worker, refusal(error.reason)); // Ours
    ua.rejectJobPromise(job, error); // 16.1
    if (newestWorker === null) ua.removeRegistration(registration, refusal(error.reason)); // 16.2
    return ua.finishJob(job); // 16.3
  }
  yield* ua.install(job, worker, registration); // 17
}

createServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
createServiceWorker.steps = "10-13";
export function createServiceWorker(
  ua: Agent,
  { job, registration, updatedResourceMap, updateViaCache }: UpdateCheck,
): ServiceWorker {
  const url = job.scriptUrl;
  const { response } = present(updatedResourceMap.get(url.href));
  // 10
  const worker: ServiceWorker = {
    id: ua.nextId(),
    registration,
    scriptUrl: url, // 11
    type: job.workerType,
    scriptResourceMap: updatedResourceMap,
    // 12 erratum: a module's imports are used too, or installing would drop them
    usedScripts: new Set(job.workerType === "module" ? updatedResourceMap.keys() : [url.href]),
    policyContainer: ua.createPolicyContainerFromResponse(unfiltered(response), url), // 13
    extendedEvents: new Set(),
    state: serviceWorkerLifeCycle.initial,
    routerRules: [],
    raceResponseMap: new Map(),
    updateViaCache,
    skipWaiting: false,
    classicScriptsImported: false,
    eventTypesToHandle: null,
    global: null,
    label: ua.nextName("sw"),
    changed: new Signal(),
    waitsFor: null,
  };
  ua.emit({
    type: "service-worker-created",
    worker: worker.id,
    registration: registration.id,
    name: worker.label,
    url,
  }); // Ours
  return worker;
}

softUpdate.spec = "https://w3c.github.io/ServiceWorker/#soft-update-algorithm";
export function softUpdate(ua: Agent, registration: Registration, forceBypassCache = false): void {
  const newestWorker = ua.getNewestWorker(registration); // 1
  if (newestWorker === null) return; // 2
  if (isUnregistered(ua, registration)) return; // Ours: the job would only be rejected, or find a successor
  const { storageKey, scopeUrl } = registration;
  const job = ua.createJob("update", storageKey, scopeUrl, newestWorker.scriptUrl, null, null); // 3
  job.workerType = newestWorker.type; // 4
  job.forceBypassCache = forceBypassCache; // 5
  ua.scheduleJob(job); // 6
}

/** The check that follows a navigation, or any other event once the registration is stale. */
softUpdateAfterEvent.spec = "https://w3c.github.io/ServiceWorker/#service-worker-registration-stale";
export function softUpdateAfterEvent(ua: Agent, registration: Registration, isForNewClient: boolean): void {
  if (isForNewClient || isStale(ua, registration)) ua.softUpdate(registration);
}
