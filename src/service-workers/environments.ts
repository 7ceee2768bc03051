// Finding the environments that the algorithms speak of as "all service worker clients", and telling them things.
import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { isLocalUrl, type Url } from "../infra/url.ts";
import { cachedDocuments, inclusiveDescendantDocuments } from "../navigables/records.ts";
import type { ServiceWorkerNotice } from "./program.ts";
import { type Registration, stateOf } from "./records.ts";

function withWorkers(environment: Environment): Environment[] {
  return [environment, ...environment.workers.flatMap(withWorkers)];
}

/** The windows and workers that have a storage key, oldest first. Those in the back/forward cache are among them. */
export function clientsOf(ua: Agent, storageKey: string): Environment[] {
  const environments = ua.tabs
    .flatMap((tab) => [tab.navigable.activeDocument, ...cachedDocuments(tab)])
    .flatMap((top) => inclusiveDescendantDocuments(top))
    .flatMap(({ environment }) => withWorkers(environment));
  return [...new Set(environments)]
    .filter((client) => client.activity !== "gone" && ua.storageKey(client).key === storageKey)
    .sort((a, b) => a.id - b.id);
}

/** Those that are still being fetched count, and those in the back/forward cache do not. */
export function clientsUsing(ua: Agent, registration: Registration): Environment[] {
  const reserved = [...stateOf(ua).reservedClients].map(({ environment }) => environment);
  return [...clientsOf(ua, registration.storageKey), ...reserved].filter(
    ({ activity, activeServiceWorker }) =>
      activity === "running" && activeServiceWorker?.registration === registration,
  );
}

/** The URL by which a client is in a scope. One with a local URL goes by what made it. */
export function scopeUrlOf({ creationUrl, parent }: Environment): Url {
  return isLocalUrl(creationUrl) && parent !== null ? scopeUrlOf(parent) : creationUrl;
}

/** In the form of a UUID, as browsers have it. */
export function clientIdOf({ id, reservedId }: Environment): string {
  return `00000000-0000-4000-8000-${(reservedId ?? id).toString(16).padStart(12, "0")}`;
}

export function queueTask(ua: Agent, environment: Environment, steps: () => void): void {
  ua.runtime.queueTask(environment, "dom-manipulation", steps, environment.label, "service-worker");
}

/** An environment with no script realm has no objects to update. */
export function queueNotice(ua: Agent, environment: Environment, notice: ServiceWorkerNotice): void {
  if (environment.page !== null) queueTask(ua, environment, () => environment.page?.notify(notice));
}

/** Tells every environment that may have an object for the registration or its workers. */
export function notifyAll(ua: Agent, { storageKey }: Registration, notice: ServiceWorkerNotice): void {
  if (ua.host === null) return;
  for (const client of clientsOf(ua, storageKey)) queueNotice(ua, client, notice);
  for (const { global, registration } of stateOf(ua).running)
    if (global && registration.storageKey === storageKey) queueNotice(ua, global.environment, notice);
}
