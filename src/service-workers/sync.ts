// One-off Background Sync.
import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import type { Steps } from "../agent/threads.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { clientsOf, queueTask } from "./environments.ts";
import { invalidState } from "./notes.ts";
import { isUnregistered, type Registration, type SyncRegistration } from "./records.ts";

function isListed(sync: SyncRegistration): boolean {
  return sync.registration.syncRegistrations.get(sync.tag) === sync;
}

function logPutOff(
  ua: Agent,
  { registration, tag }: SyncRegistration,
  delay: number | null,
  why: Refusal,
): void {
  ua.emit({ type: "sync-put-off", registration: registration.id, tag, delay, ...why });
}

function makePending(ua: Agent, sync: SyncRegistration): void {
  if (sync.retryTimer !== null) sync.retryTimer.fire = null;
  sync.state = "pending";
  if (ua.online) ua.runtime.begin(sync.tag, "sync", ua.fireSyncEvent(sync));
  else logPutOff(ua, sync, null, refusal("sync-offline"));
}

/** `client` is the caller's environment. */
registerSync.spec = "https://wicg.github.io/background-sync/spec/#dom-syncmanager-register";
registerSync.omits = "The permission, which is always granted.";
export function registerSync(
  ua: Agent,
  client: Environment,
  registration: Registration,
  tag: string,
  promise: Settlers<undefined>,
): void {
  if (registration.active === null || isUnregistered(ua, registration))
    throw invalidState(ua, "Registration failed - no active Service Worker");
  const isInTab = ({ activity, document, parent }: Environment): boolean =>
    activity === "running" && document !== null && parent === null;
  if (!clientsOf(ua, registration.storageKey).some(isInTab)) {
    const message = "Attempted to register a sync event without a window or registration tag too long.";
    ua.emit({ type: "sync-dropped", registration: registration.id, tag, ...refusal("sync-no-window") });
    throw new WebException("InvalidAccessError", "sync-no-window", message);
  }
  ua.emit({ type: "sync-registered", registration: registration.id, tag });
  queueTask(ua, client, () => promise.resolve(undefined));
  const current = registration.syncRegistrations.get(tag);
  if (current === undefined) {
    const sync: SyncRegistration = { tag, registration, state: "pending", attempts: 0, retryTimer: null };
    registration.syncRegistrations.set(tag, sync);
    makePending(ua, sync);
  } else if (current.state === "firing") {
    current.state = "reregisteredWhileFiring";
  } else if (current.state === "waiting") {
    ua.reregisterWaitingSync(current);
  }
}

/** A tag that is waiting for its next attempt is registered again. */
reregisterWaitingSync.spec = "https://wicg.github.io/background-sync/spec/#dom-syncmanager-register";
export function reregisterWaitingSync(ua: Agent, sync: SyncRegistration): void {
  makePending(ua, sync);
}

getSyncTags.spec = "https://wicg.github.io/background-sync/spec/#dom-syncmanager-gettags";
export function getSyncTags(
  ua: Agent,
  client: Environment,
  registration: Registration,
  promise: Settlers<string[]>,
): void {
  const currentTags = [...registration.syncRegistrations.keys()];
  queueTask(ua, client, () => promise.resolve(currentTags));
}

/** A failed attempt is repeated after `syncRetryDelay`, and each later one after three times as long. */
fireSyncEvent.spec = "https://wicg.github.io/background-sync/spec/#fire-a-sync-event";
export function* fireSyncEvent(ua: Agent, sync: SyncRegistration): Steps {
  const { tag, registration } = sync;
  sync.state = "firing";
  const lastChance = ++sync.attempts >= ua.settings.syncAttempts;
  const event = yield* ua.fireFunctionalEvent({ type: "sync", tag, lastChance }, registration);
  while (event && event.phase !== "over") yield event.changed;
  if (!isListed(sync)) return;
  if ((sync.state as SyncRegistration["state"]) === "reregisteredWhileFiring") {
    sync.attempts = 0;
    makePending(ua, sync);
  } else if (!event?.failure) {
    registration.syncRegistrations.delete(tag);
  } else if (lastChance) {
    ua.dropSyncRegistration(sync, refusal("sync-last-chance"));
  } else {
    const delay = ua.settings.syncRetryDelay * 3 ** (sync.attempts - 1);
    const retry = (): void => {
      if (sync.state === "waiting" && isListed(sync)) makePending(ua, sync);
    };
    sync.state = "waiting";
    sync.retryTimer = ua.runtime.startTimer(delay, () => ua.runtime.soon(tag, "sync-retry", retry));
    logPutOff(ua, sync, delay, event.failure);
  }
}

/** The browser has come online. */
firePendingSyncEvents.spec = "https://wicg.github.io/background-sync/spec/#sync-event";
export function firePendingSyncEvents(ua: Agent): void {
  for (const { syncRegistrations } of ua.serviceWorkers?.registrationMap.values() ?? [])
    for (const sync of [...syncRegistrations.values()]) if (sync.state === "pending") makePending(ua, sync);
}

dropSyncRegistration.spec = "https://wicg.github.io/background-sync/spec/#sync-registration";
export function dropSyncRegistration(
  ua: Agent,
  { registration, tag, retryTimer }: SyncRegistration,
  why: Refusal,
): void {
  if (retryTimer !== null) retryTimer.fire = null;
  registration.syncRegistrations.delete(tag);
  ua.emit({ type: "sync-dropped", registration: registration.id, tag, ...why });
}
