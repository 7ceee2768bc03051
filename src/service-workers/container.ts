// The methods of `ServiceWorkerContainer`, `ServiceWorkerRegistration` and `NavigationPreloadManager`.
// The caller makes each promise, and `client` is the relevant settings object.
import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import { isHeaderValue, trimHttpWhitespace } from "../infra/http-syntax.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl, withFragment } from "../infra/url.ts";
import { queueNotice, queueTask, scopeUrlOf } from "./environments.ts";
import { invalidState } from "./notes.ts";
import {
  type JobResult,
  type Registration,
  type RegistrationView,
  registrationsOf,
  type UpdateViaCache,
  viewOfRegistration,
  type WorkerType,
} from "./records.ts";

export interface RegistrationOptions {
  readonly scope?: string | undefined;
  readonly type?: WorkerType | undefined;
  readonly updateViaCache?: UpdateViaCache | undefined;
}

isServiceWorkerContainerExposed.spec = "https://w3c.github.io/ServiceWorker/#navigator-serviceworker";
export function isServiceWorkerContainerExposed(_ua: Agent, environment: Environment): boolean {
  return environment.isSecureContext;
}

registerMethod.spec = "https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-register";
export function registerMethod(
  ua: Agent,
  client: Environment,
  input: string,
  { scope, type = "classic", updateViaCache = "imports" }: RegistrationOptions,
  p: Settlers<JobResult>, // 1, 3, 8: the caller makes it, and returns it
): void {
  // 2 left out: Trusted Types
  const base = apiBaseUrl(client);
  const scriptUrl = parseUrl(input, base) ?? "failure"; // 4
  const scopeUrl = scope === undefined ? null : (parseUrl(scope, base) ?? "failure"); // 5-6
  ua.startRegister(scopeUrl, scriptUrl, p, client, client.document?.url ?? client.creationUrl, {
    type,
    updateViaCache,
  }); // 7
}

/** Tells the client's realm if its registration is ready. Otherwise Activate will. */
checkRegistrationReady.spec = "https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-ready";
export function checkRegistrationReady(ua: Agent, client: Environment): void {
  // 1-3, 3.1, 4: the realm keeps the promise
  const storageKey = ua.storageKey(client).key; // 3.2: likewise
  const registration = ua.matchServiceWorkerRegistration(storageKey, scopeUrlOf(client)); // 3.3
  if (registration?.active)
    queueNotice(ua, client, { type: "registration-ready", view: viewOfRegistration(registration) }); // 3.4
}

getRegistrationMethod.spec =
  "https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-getregistration";
export function getRegistrationMethod(
  ua: Agent,
  client: Environment, // 1
  input: string,
  promise: Settlers<RegistrationView | undefined>,
): void {
  const storageKey = ua.storageKey(client).key; // 2
  const clientUrl = parseUrl(input, apiBaseUrl(client)); // 3
  if (clientUrl === null) throw new WebException("TypeError", "invalid-url", `"${input}" is not a URL`); // 4
  // 6: before the fragment is dropped, which makes no difference
  if (!isSameOrigin(clientUrl.origin, client.origin)) {
    const message = `The origin of the provided documentURL ('${clientUrl.origin.serialized}') does not match the current origin ('${client.origin.serialized}').`;
    throw new WebException("SecurityError", "worker-origin", message);
  }
  // 5, 7-9, 8.1: nothing can change between the call and the match
  const registration = ua.matchServiceWorkerRegistration(storageKey, withFragment(clientUrl, null));
  const view = registration ? viewOfRegistration(registration) : undefined;
  queueTask(ua, client, () => promise.resolve(view)); // 8.2, 8.2.1-8.2.2
}

getRegistrationsMethod.spec =
  "https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-getregistrations";
export function getRegistrationsMethod(
  ua: Agent,
  client: Environment, // 1
  promise: Settlers<RegistrationView[]>,
): void {
  const clientStorageKey = ua.storageKey(client).key; // 2
  // 3-5, 4.1-4.2, 4.2.1: nothing can change between the call and the list
  const registrations = registrationsOf(ua, clientStorageKey).map(viewOfRegistration);
  queueTask(ua, client, () => promise.resolve(registrations)); // 4.3, 4.3.1-4.3.3, 4.3.2.1-4.3.2.2
}

updateMethod.spec = "https://w3c.github.io/ServiceWorker/#dom-serviceworkerregistration-update";
export function updateMethod(
  ua: Agent,
  client: Environment,
  registration: Registration, // 1
  promise: Settlers<JobResult>,
): void {
  const newestWorker = ua.getNewestWorker(registration); // 2
  if (newestWorker === null) throw invalidState(ua, "The registration has no service worker."); // 3
  // 4
  if (registration.installing?.global?.environment === client)
    throw invalidState(ua, "A service worker cannot be updated while it is installing.");
  const { storageKey, scopeUrl } = registration;
  const job = ua.createJob("update", storageKey, scopeUrl, newestWorker.scriptUrl, promise, client); // 5-6
  job.workerType = newestWorker.type; // 7
  ua.scheduleJob(job); // 8-9
}

unregisterMethod.spec = "https://w3c.github.io/ServiceWorker/#dom-serviceworkerregistration-unregister";
export function unregisterMethod(
  ua: Agent,
  client: Environment,
  { storageKey, scopeUrl }: Registration, // 1
  promise: Settlers<JobResult>, // 2
): void {
  const job = ua.createJob("unregister", storageKey, scopeUrl, null, promise, client); // 3
  ua.scheduleJob(job); // 4-5
}

function changePreload(
  ua: Agent,
  client: Environment,
  registration: Registration,
  promise: Settlers<undefined>,
  change: Partial<Registration>,
): void {
  if (registration.active === null)
    throw invalidState(ua, "The registration does not have an active worker.");
  Object.assign(registration, change);
  queueTask(ua, client, () => promise.resolve(undefined));
}

enableNavigationPreload.spec = "https://w3c.github.io/ServiceWorker/#dom-navigationpreloadmanager-enable";
export function enableNavigationPreload(
  ua: Agent,
  client: Environment,
  registration: Registration,
  promise: Settlers<undefined>,
): void {
  changePreload(ua, client, registration, promise, { navigationPreloadEnabled: true }); // 1-3, 2.1-2.4
}

disableNavigationPreload.spec = "https://w3c.github.io/ServiceWorker/#dom-navigationpreloadmanager-disable";
export function disableNavigationPreload(
  ua: Agent,
  client: Environment,
  registration: Registration,
  promise: Settlers<undefined>,
): void {
  changePreload(ua, client, registration, promise, { navigationPreloadEnabled: false }); // 1-3, 2.1-2.4
}

setNavigationPreloadHeaderValue.spec =
  "https://w3c.github.io/ServiceWorker/#dom-navigationpreloadmanager-setheadervalue";
export function setNavigationPreloadHeaderValue(
  ua: Agent,
  client: Environment,
  registration: Registration,
  value: string,
  promise: Settlers<undefined>,
): void {
  value = trimHttpWhitespace(value); // 1
  // 2
  if (!isHeaderValue(value))
    throw new WebException(
      "TypeError",
      "invalid-request",
      `The string provided to setHeaderValue ('${value}') is not a valid HTTP header field value.`,
    );
  changePreload(ua, client, registration, promise, { navigationPreloadHeaderValue: value }); // 3-5, 4.1-4.4
}

getNavigationPreloadState.spec = "https://w3c.github.io/ServiceWorker/#dom-navigationpreloadmanager-getstate";
export function getNavigationPreloadState(
  ua: Agent,
  client: Environment,
  registration: Registration,
  promise: Settlers<{ enabled: boolean; headerValue: string }>,
): void {
  // 1-3, 2.1-2.4
  const state = {
    enabled: registration.navigationPreloadEnabled,
    headerValue: registration.navigationPreloadHeaderValue,
  };
  queueTask(ua, client, () => promise.resolve(state)); // 2.5
}
