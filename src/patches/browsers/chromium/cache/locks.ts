import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import { Signal, type Steps } from "../../../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../../../fetch/records.ts";
import { currentUrl, type Request } from "../../../../fetch/request.ts";
import type { Origin } from "../../../../infra/origin.ts";
import { type StoredResponse, storesFor } from "../../../../storage/stores.ts";
import { isUseless } from "./freshness.ts";
import { entryFor, keyOf, removeEntry } from "./keys.ts";
import { type Access, accessOf } from "./modes.ts";

/** One hop's dealings with its entry. */
export interface Transaction {
  access: Access;
  readonly origin: Origin;
  readonly released: Signal;
  /** Its headers, and so its cookies, are settled before it waits. */
  httpRequest?: Request;
  written?: StoredResponse;
}

declare module "../../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, who is deciding what each entry will hold. */
    cacheLocks?: Map<string, Transaction>;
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

/** Only a GET makes an entry, and not one that brings its own validators. */
function opensEntry(ua: Agent, request: Request, access: Access): boolean {
  const stored = entryFor(ua, request);
  const mindsAge = access === "read-write" && request.cacheMode !== "force-cache";
  const discards = stored && mindsAge && !request.headers.has("range") && isUseless(ua, stored);
  if (discards) removeEntry(ua, request, stored);
  if (access === "write" || (access === "read-write" && request.method === "GET")) return true;
  return stored !== undefined && !discards;
}

export const locks: Replacements = (base) => ({
  createHttpRequest: (ua, request, includeCredentials) =>
    request.cacheTransaction?.httpRequest ?? base.createHttpRequest(ua, request, includeCredentials),

  /** One request at a time may ask the server about an entry. One that reloads takes the entry over. */
  *httpNetworkOrCacheFetch(ua, params, isRetry) {
    const { request } = params;
    const own: Transaction = {
      access: accessOf(ua, request),
      origin: currentUrl(request).origin,
      released: new Signal(),
    };
    request.cacheTransaction = own;
    if (own.access === "none") return yield* base.httpNetworkOrCacheFetch(ua, params, isRetry);
    const [held, key] = [locksOf(ua, request), keyOf(ua, request)];
    if (held.has(key)) own.httpRequest = ua.createHttpRequest(request, ua.includesCredentials(request));
    if (own.access === "write") storesFor(ua, request).httpCache.delete(key);
    else if (!(yield* awaitEntry(ua, params, () => held.get(key)?.released))) own.access = "none";
    if (!opensEntry(ua, request, own.access)) own.access = "none";
    if (own.access !== "none") held.set(key, own);
    const response = yield* base.httpNetworkOrCacheFetch(ua, params, isRetry);
    if (held.get(key) === own) held.delete(key);
    own.released.fire();
    return response;
  },
});
