import type { Agent } from "../../../../agent/agent.ts";
import type { Signal, Steps } from "../../../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../../../fetch/records.ts";
import { currentUrl, type Request } from "../../../../fetch/request.ts";
import { refusal } from "../../../../fetch/response.ts";
import type { Origin } from "../../../../infra/origin.ts";
import { type StoredResponse, storesFor } from "../../../../storage/stores.ts";
import type { Alias } from "./aliases.ts";
import { entryFor, keyOf, removeEntry } from "./keys.ts";
import type { Access } from "./modes.ts";

/** One hop's dealings with its entry. */
export interface Transaction {
  access: Access;
  readonly origin: Origin;
  readonly released: Signal;
  /** Its headers, and so its cookies, are settled before it waits. */
  httpRequest: Request | undefined;
  alias?: Alias | undefined;
  opened?: StoredResponse | undefined;
  /** Whether it has gone to the server. */
  isAsking?: boolean;
  mustRestart?: boolean;
  /** Whether its entry is to go as soon as nothing is using it. */
  isCleared?: boolean | undefined;
  written?: StoredResponse;
}

declare module "../../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, who is deciding what each entry will hold. */
    cacheLocks?: Map<string, Transaction>;
  }

  interface StoredResponse {
    /** Under the `chromium` patch, whether it is to go as soon as nothing is using it. */
    isCleared?: boolean | undefined;
  }
}

declare module "../../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, that of its present hop. */
    cacheTransaction?: Transaction | undefined;
  }
}

const LOCK_TIMEOUT = 20_000;

export function locksOf(ua: Agent, request: Request): Map<string, Transaction> {
  return (storesFor(ua, request).cacheLocks ??= new Map());
}

/** Waits until nothing is in the way, and says whether that was in time. */
export function* awaitEntry(
  ua: Agent,
  params: FetchParams,
  obstacle: () => Signal | undefined,
): Steps<boolean> {
  if (obstacle() === undefined) return true;
  const [fetch, url] = [params.id, currentUrl(params.request)];
  ua.emit({ type: "explanation", what: "cache-awaited", fetch, url, ...refusal("cache-locked") });
  const { changed } = params.controller;
  const deadline = ua.now + LOCK_TIMEOUT;
  const timer = ua.runtime.startTimer(LOCK_TIMEOUT, () => changed.fire());
  for (let signal = obstacle(); signal && ua.now < deadline && !isCanceled(params); signal = obstacle()) {
    signal.onNextFire(() => changed.fire());
    yield changed;
  }
  timer.fire = null;
  return obstacle() === undefined;
}

/** A writer that fails takes with it whatever entry is in use under its key, even one that has replaced its own. */
export function doomActiveEntry(ua: Agent, request: Request): void {
  const stored = entryFor(ua, request);
  const wasHeld = locksOf(ua, request).delete(keyOf(ua, request));
  if (stored && (wasHeld || stored.arriving?.isArriving)) removeEntry(ua, request, stored);
}

/** Whoever is asking the server about an entry whose body has broken off starts again, once the answer has come. */
export function restartValidation(ua: Agent, request: Request, stored: StoredResponse): void {
  const [held, key] = [locksOf(ua, request), keyOf(ua, request)];
  const holder = held.get(key);
  if (holder?.opened !== stored || !holder.isAsking) return;
  holder.mustRestart = true;
  held.delete(key);
  holder.released.fire();
}
