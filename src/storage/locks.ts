import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import { getOrCreate, removeItem } from "../infra/lists.ts";
import { type Document, topLevelDocument } from "../navigables/records.ts";

/** A request for a Web Lock, and once it is granted, the lock. Its callbacks run in tasks of its client. */
export interface LockRequest {
  readonly client: Environment;
  readonly name: string;
  readonly mode: "exclusive" | "shared";
  readonly ifAvailable: boolean;
  readonly steal: boolean;
  onAnswer(isGranted: boolean): void;
  onStolen(): void;
}

/** The locks of one storage key. Both lists are oldest first. https://w3c.github.io/web-locks/#lock-manager */
export interface LockManager {
  readonly held: LockRequest[];
  readonly pending: LockRequest[];
}

obtainLockManager.spec = "https://w3c.github.io/web-locks/#obtain-a-lock-manager";
export function obtainLockManager(ua: Agent, environment: Environment): LockManager {
  return getOrCreate(ua.lockManagers, ua.storageKey(environment).key, () => ({ held: [], pending: [] }));
}

requestLock.spec = "https://w3c.github.io/web-locks/#request-a-lock";
export function requestLock(ua: Agent, request: LockRequest): void {
  const { client, name } = request;
  const manager = ua.obtainLockManager(client);
  if (request.steal) {
    for (const lock of manager.held.filter((each) => each.name === name)) {
      removeItem(manager.held, lock);
      ua.runtime.queueTask(lock.client, "dom-manipulation", () => lock.onStolen());
    }
    manager.pending.unshift(request);
  } else if (request.ifAvailable && ua.locksInTheWay(manager, request).length > 0) {
    ua.runtime.queueTask(client, "dom-manipulation", () => request.onAnswer(false));
  } else manager.pending.push(request);
  ua.processLockRequests(manager);
}

/** The locks and the earlier requests that keep a request from being granted. */
locksInTheWay.spec = "https://w3c.github.io/web-locks/#grantable";
export function locksInTheWay(
  _ua: Agent,
  { held, pending }: LockManager,
  request: LockRequest,
): LockRequest[] {
  const place = pending.indexOf(request);
  const conflicts = held.filter(({ mode }) => mode === "exclusive" || request.mode === "exclusive");
  return [...conflicts, ...(place < 0 ? pending : pending.slice(0, place))].filter(
    ({ name }) => name === request.name,
  );
}

processLockRequests.spec = "https://w3c.github.io/web-locks/#process-the-lock-request-queue";
export function processLockRequests(ua: Agent, manager: LockManager): void {
  const blockedNames = new Set<string>();
  for (const request of [...manager.pending]) {
    if (blockedNames.has(request.name)) continue;
    if (ua.locksInTheWay(manager, request).length > 0) blockedNames.add(request.name);
    else {
      removeItem(manager.pending, request);
      manager.held.push(request);
      ua.runtime.queueTask(request.client, "dom-manipulation", () => request.onAnswer(true));
    }
  }
}

/** It also withdraws a request that is still waiting. */
releaseLock.spec = "https://w3c.github.io/web-locks/#release-the-lock";
export function releaseLock(ua: Agent, lock: LockRequest): void {
  const manager = ua.obtainLockManager(lock.client);
  for (const list of [manager.held, manager.pending]) removeItem(list, lock);
  ua.processLockRequests(manager);
}

snapshotLockState.spec = "https://w3c.github.io/web-locks/#snapshot-the-lock-state";
export function snapshotLockState(ua: Agent, client: Environment): LockManager {
  const { held, pending } = ua.obtainLockManager(client);
  return { held: [...held], pending: [...pending] };
}

terminateLocks.spec = "https://w3c.github.io/web-locks/#terminate-remaining-locks-and-requests";
export function terminateLocks(ua: Agent, client: Environment): void {
  const { held, pending } = ua.obtainLockManager(client);
  for (const lock of [...pending, ...held]) if (lock.client === client) ua.releaseLock(lock);
}

/** The locks that a tab's page holds or waits for, with those of its frames and dedicated workers. */
locksOfPage.spec = "https://w3c.github.io/web-locks/#termination-of-locks";
export function locksOfPage(ua: Agent, page: Document): LockRequest[] {
  return [...ua.lockManagers.values()]
    .flatMap(({ held, pending }) => [...held, ...pending])
    .filter(({ client }) => topLevelDocument(client) === page);
}

/** Unloading ends a page's locks, and a page that has lost them cannot come back. */
blockBfcacheByLocks.spec = "https://w3c.github.io/web-locks/#termination-of-locks";
export function blockBfcacheByLocks(ua: Agent, page: Document): Refusal | null {
  const [lock] = ua.locksOfPage(page);
  return lock ? refusal("bfcache-lock", lock.name) : null;
}
