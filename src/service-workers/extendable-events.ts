import type { Agent } from "../agent/agent.ts";
import { present } from "../agent/errors.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import { currentUrl } from "../fetch/request.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { invalidState } from "./notes.ts";
import type { EventInit, ExtendableEvent, Lifetime } from "./program.ts";
import { isUnregistered, type Registration, type ServiceWorker } from "./records.ts";

function describe(event: ExtendableEvent): { worker: number; event: EventInit["type"]; about: string } {
  const about =
    event.type === "fetch" ? currentUrl(event.request).href : event.type === "sync" ? event.tag : "";
  return { worker: event.worker.id, event: event.type, about };
}

function noteFailure(ua: Agent, event: ExtendableEvent, why: Refusal): void {
  if (event.failure === null) ua.emit({ type: "event-failed", ...describe(event), ...why });
  event.failure ??= why;
}

shouldSkipEvent.spec = "https://w3c.github.io/ServiceWorker/#should-skip-event-algorithm";
export function shouldSkipEvent(_ua: Agent, eventName: string, serviceWorker: ServiceWorker): boolean {
  // 1: as in browsers, only a fetch event is skipped, so a listener that is added late still gets the others
  if (eventName === "fetch" && !serviceWorker.eventTypesToHandle?.has(eventName)) return true;
  return false; // 2
}

/** The event is pending from now on, so that its worker is not replaced or stopped while it starts. */
createExtendableEvent.spec =
  "https://w3c.github.io/ServiceWorker/#update-service-worker-extended-events-set-algorithm";
export function createExtendableEvent(ua: Agent, worker: ServiceWorker, init: EventInit): ExtendableEvent {
  const lifetime: Lifetime = {
    worker,
    phase: "queued",
    pendingPromisesCount: 0,
    failure: null,
    timer: null,
    changed: new Signal(),
  };
  const event = Object.assign(init, lifetime);
  // 1-2, 2.1: `endExtendableEvent` removes each as it ends
  // 3 erratum: it is added before it is dispatched, or the worker could be replaced with the event on its way
  worker.extendedEvents.add(event);
  ua.restartIdleTimer(worker);
  return event;
}

/** Runs the event's worker, and then dispatches the event in a task. It ends once that has run, or has been discarded. */
runWorkerAndDispatch.spec = "https://w3c.github.io/ServiceWorker/#task-sources";
export function* runWorkerAndDispatch(ua: Agent, event: ExtendableEvent, forceBypassCache = false): Steps {
  const { worker, type } = event;
  const runResult = yield* ua.runServiceWorker(worker, forceBypassCache);
  if (runResult === "failure") return ua.endExtendableEvent(event, refusal("worker-stopped"));
  if (event.phase !== "queued") return;
  const source =
    type === "fetch" ? "handle-fetch" : type === "sync" ? "functional-event" : "dom-manipulation";
  const { environment } = present(worker.global);
  ua.runtime.queueTask(environment, source, () => ua.dispatchExtendableEvent(event), worker.label, type);
  while (event.phase === "queued") yield event.changed;
}

/** An event times out after `serviceWorkerEventTime`. */
dispatchExtendableEvent.spec = "https://w3c.github.io/ServiceWorker/#extendableevent-interface";
export function dispatchExtendableEvent(ua: Agent, event: ExtendableEvent): void {
  const { worker } = event;
  ua.emit({ type: "event-dispatched", ...describe(event) });
  event.phase = "dispatching";
  present(worker.global).program.dispatch(event);
  if (event.phase !== "dispatching") return;
  if (event.pendingPromisesCount === 0) return ua.endExtendableEvent(event, null);
  event.phase = "extended";
  event.changed.fire();
  const limit = ua.eventTimeLimit(event);
  if (!Number.isFinite(limit)) return;
  const timeOut = (): void => ua.endExtendableEvent(event, refusal("worker-timed-out", `${limit / 1000} s`));
  event.timer = ua.runtime.startTimer(limit, () => ua.runtime.soon(worker.label, "time-out", timeOut));
}

eventTimeLimit.spec = "https://w3c.github.io/ServiceWorker/#extendableevent-timed-out-flag";
export function eventTimeLimit(ua: Agent, _event: ExtendableEvent): number {
  return ua.settings.serviceWorkerEventTime;
}

/**
 * The caller has a promise to add. It calls the steps that this gives in a microtask after the promise has settled,
 * with a description of the reason if it was rejected. `event` is null for one that a script made.
 */
addLifetimePromise.spec = "https://w3c.github.io/ServiceWorker/#extendableevent-add-lifetime-promise";
export function addLifetimePromise(
  ua: Agent,
  event: ExtendableEvent | null,
): (rejection: string | null) => void {
  if (event === null)
    throw invalidState(ua, "Can not call waitUntil on a script constructed ExtendableEvent."); // 1
  // 2
  if (event.phase === "over")
    throw invalidState(
      ua,
      "The event handler is already finished and no extend lifetime promises are outstanding.",
    );
  event.pendingPromisesCount++; // 3-4: of the promises, only the first rejection is kept
  // 5
  return (rejection) => {
    if (event.phase === "over") return;
    if (rejection !== null) noteFailure(ua, event, refusal("worker-promise-rejected", rejection));
    event.pendingPromisesCount--; // 5.1
    if (event.pendingPromisesCount === 0 && event.phase === "extended") ua.endExtendableEvent(event, null); // 5.2
  };
}

/** The event is no longer active. `failure` says why, if it was cut short. */
endExtendableEvent.spec = "https://w3c.github.io/ServiceWorker/#extendableevent-add-lifetime-promise";
endExtendableEvent.steps = "5.2.1-5.2.3";
export function endExtendableEvent(ua: Agent, event: ExtendableEvent, failure: Refusal | null): void {
  const { worker } = event;
  if (event.phase === "over") return;
  // Ours
  if (failure !== null) noteFailure(ua, event, failure);
  event.phase = "over";
  if (event.timer !== null) event.timer.fire = null;
  worker.extendedEvents.delete(event);
  event.changed.fire();
  ua.restartIdleTimer(worker);
  const { registration } = worker; // 5.2.1
  if (registration.waiting === null && !isUnregistered(ua, registration)) return;
  // 5.2.2-5.2.3: in parallel, so that no script is terminated as it runs
  ua.runtime.soon(worker.label, "try-activate", () => ua.releaseRegistration(registration));
}

hasNoPendingEvents.spec =
  "https://w3c.github.io/ServiceWorker/#service-worker-has-no-pending-events-algorithm";
export function hasNoPendingEvents(_ua: Agent, worker: ServiceWorker): boolean {
  return worker.extendedEvents.size === 0; // 1, 1.1, 2: the set has only active events
}

/** It gives the event once it has been dispatched, so that the caller can run its own steps on it. */
fireFunctionalEvent.spec = "https://w3c.github.io/ServiceWorker/#fire-functional-event-algorithm";
export function* fireFunctionalEvent(
  ua: Agent,
  initialization: EventInit,
  registration: Registration,
): Steps<ExtendableEvent | null> {
  const activeWorker = present(registration.active); // 1-2
  // 3
  if (ua.shouldSkipEvent(initialization.type, activeWorker)) {
    ua.softUpdateAfterEvent(registration, false); // 3.1
    return null; // 3.2
  }
  const event = ua.createExtendableEvent(activeWorker, initialization); // 6.1-6.2, 6.4: before it is queued
  while (activeWorker.state === "activating") yield activeWorker.changed; // 4
  yield* ua.runWorkerAndDispatch(event); // 5, 5.2, 6, 6.3, 7
  ua.softUpdateAfterEvent(registration, false); // 5.1, 8: whether or not the worker ran
  return event; // 6.5: the caller does
}
