// Starting and terminating a service worker's global scope.
import type { Agent } from "../agent/agent.ts";
import { createEnvironment } from "../agent/environment.ts";
import { present } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { declaredProgram } from "./declared.ts";
import { logNote } from "./notes.ts";
import type { WorkerProgram } from "./program.ts";
import { type ServiceWorker, stateOf, type WorkerGlobal } from "./records.ts";

const eventTypes = ["install", "activate", "fetch", "message", "sync"];

/** A run has no script realms only if its bodies are at most filler letters, which are a name that is not defined. */
const filler: WorkerProgram = { runScript: () => "ReferenceError", listensFor: () => false, dispatch() {} };

setUpServiceWorkerGlobalScope.spec =
  "https://w3c.github.io/ServiceWorker/#setup-serviceworkerglobalscope-algorithm";
export function setUpServiceWorkerGlobalScope(ua: Agent, serviceWorker: ServiceWorker): WorkerGlobal | null {
  const unsafeCreationTime = ua.now; // 1
  if (serviceWorker.global !== null) return serviceWorker.global; // 2, 4: one that is running has a global object
  if (serviceWorker.state === "redundant") return null; // 3: one that has a global object is not redundant
  // 5-7: the start status belongs to the global object, and nothing below fails
  const { registration, scriptUrl: url, label } = serviceWorker;
  // 8, 8.2-8.5
  const environment = createEnvironment({
    id: ua.nextId(),
    kind: "service-worker",
    label,
    origin: registration.environment.origin,
    creationUrl: url,
    parent: null,
    partitionOf: registration.environment,
    policyContainer: serviceWorker.policyContainer,
    eventLoop: ua.runtime.newEventLoop(),
    timeOrigin: unsafeCreationTime,
  });
  // Ours
  const { id: worker, kind, origin } = environment;
  ua.emit({ type: "worker-created", worker, owner: registration.id, kind, name: label, url, origin });
  // 8.1, 8.6-8.7: the realm is made once it has an environment
  const program =
    declaredProgram(ua, serviceWorker, environment) ??
    ua.host?.createWorkerProgram(ua, serviceWorker, environment) ??
    filler;
  // 8.8, 10 left out: only the sandbox directive could block it, and browsers ignore that for a service worker
  // 8.9, 9, 11: nothing above waits
  return {
    environment,
    program,
    startStatus: null,
    forceBypassCache: false,
    idleTimer: null,
    openBodies: new Set(),
  };
}

runServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#run-service-worker-algorithm";
export function* runServiceWorker(
  ua: Agent,
  serviceWorker: ServiceWorker,
  forceBypassCache = false,
): Steps<{ readonly thrown: string | null } | "failure"> {
  if (serviceWorker.global?.startStatus) return serviceWorker.global.startStatus; // 1
  if (serviceWorker.state === "redundant") return "failure"; // 2
  // 3-6: the start status belongs to the global object, and the script to its program
  let workerGlobalScope = serviceWorker.global; // 7
  // 8
  if (workerGlobalScope === null) {
    const global = (workerGlobalScope = ua.setUpServiceWorkerGlobalScope(serviceWorker)); // 8.1
    if (global === null) return "failure"; // 8.2
    serviceWorker.global = global; // 8.3
    stateOf(ua).running.add(serviceWorker); // Ours
    // 9 erratum: only the caller that sets it up runs the script, or two events at once would run it twice
    const evaluate = (): void => ua.evaluateServiceWorker(serviceWorker, global, forceBypassCache);
    ua.runtime.queueTask(global.environment, "dom-manipulation", evaluate, serviceWorker.label, "evaluate");
  }
  // 10
  while (serviceWorker.global === workerGlobalScope && !workerGlobalScope?.startStatus)
    yield serviceWorker.changed;
  if (serviceWorker.global !== workerGlobalScope) return "failure"; // 11
  return present(workerGlobalScope?.startStatus); // 12
}

evaluateServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#run-service-worker-algorithm";
evaluateServiceWorker.steps = "9.1-9.10";
export function evaluateServiceWorker(
  ua: Agent,
  serviceWorker: ServiceWorker,
  workerGlobalScope: WorkerGlobal,
  forceBypassCache: boolean,
): void {
  const { program } = workerGlobalScope;
  workerGlobalScope.forceBypassCache = forceBypassCache; // 9.1
  // 9.2 left out: a worker that has an event queued is terminated only for good
  // 9.3-9.5, 9.4.1-9.4.2, 9.5.1-9.5.4, 9.5.3.1, 9.5.4.1: the program runs a script of either type
  const evaluationStatus = { thrown: program.runScript() };
  if (serviceWorker.global !== workerGlobalScope) return; // 9.6
  workerGlobalScope.startStatus = evaluationStatus; // 9.7
  // 9.8, 9.8.1, 9.8.1.1, 9.8.2
  serviceWorker.eventTypesToHandle ??= new Set(eventTypes.filter((type) => program.listensFor(type)));
  // 9.8.3-9.8.4 left out: it is optional, and a listener that is empty is called like any other
  // 9.9-9.10: the runtime runs its tasks, and drops them once it is gone
  serviceWorker.changed.fire();
  ua.restartIdleTimer(serviceWorker); // Ours
}

// https://w3c.github.io/ServiceWorker/#all-fetch-listeners-are-empty-algorithm left out: it is optional, and a listener that is empty is called like any other

/** The worker's fetch group ends with it, so only its keepalive requests go on. */
terminateServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#terminate-service-worker-algorithm";
export function terminateServiceWorker(ua: Agent, serviceWorker: ServiceWorker, why: Refusal): void {
  const { global, extendedEvents } = serviceWorker; // 1, 1.1
  serviceWorker.global = null; // 1.2, 1.6
  // 1.3: whatever waits for one of them hears why it has ended
  for (const event of [...extendedEvents])
    ua.endExtendableEvent(event, refusal("worker-stopped", why.reason));
  if (global === null) return;
  // Ours
  stateOf(ua).running.delete(serviceWorker);
  if (global.idleTimer !== null) global.idleTimer.fire = null;
  for (const breakOff of [...global.openBodies]) breakOff();
  // 1.4-1.5: its tasks are dropped, and none is kept for later, since a worker with an event queued is never idle
  ua.terminateWorker(global.environment);
  serviceWorker.changed.fire();
}

/** A browser may terminate a worker that has no event to handle. This one does so after `serviceWorkerIdleTime`. */
restartIdleTimer.spec = "https://w3c.github.io/ServiceWorker/#service-worker-lifetime";
export function restartIdleTimer(ua: Agent, serviceWorker: ServiceWorker): void {
  const { global } = serviceWorker;
  if (global === null) return;
  if (global.idleTimer !== null) global.idleTimer.fire = null;
  global.idleTimer = null;
  const idleTime = ua.settings.serviceWorkerIdleTime;
  if (!ua.hasNoPendingEvents(serviceWorker) || global.openBodies.size > 0 || !Number.isFinite(idleTime))
    return;
  const stop = (): void => {
    if (serviceWorker.global !== global || global.idleTimer !== timer) return;
    const why = refusal("worker-idle", `for ${idleTime / 1000} s`);
    logNote(ua, serviceWorker, "is stopped", why);
    ua.terminateServiceWorker(serviceWorker, why);
  };
  const timer = ua.runtime.startTimer(idleTime, () => ua.runtime.soon(serviceWorker.label, "idle", stop));
  global.idleTimer = timer;
}
