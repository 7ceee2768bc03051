import type { Agent } from "../../agent/agent.ts";
import type { Signal, Steps } from "../../agent/threads.ts";
import type { HttpHop } from "../../fetch/hop.ts";
import { type FetchParams, isCanceled } from "../../fetch/records.ts";
import { currentUrl, type Request } from "../../fetch/request.ts";
import { refusal } from "../../fetch/response.ts";
import { disablesCache, hasValidator, saysNoCache, validators } from "../cache-policy.ts";
import { type CacheAccess, type CacheTransaction, entryKeyOf, entryOf, lockHolderOf } from "./records.ts";

cacheAccess.spec = "https://fetch.spec.whatwg.org/#concept-request-cache-mode";
export function cacheAccess(_ua: Agent, httpRequest: Request): CacheAccess {
  const { method, cacheMode, headerList } = httpRequest;
  if ((method !== "GET" && method !== "HEAD") || disablesCache(httpRequest)) return "none";
  const reloads = cacheMode === "reload" || saysNoCache(headerList);
  if (cacheMode === "only-if-cached") return reloads || hasValidator(headerList) ? "none" : "read";
  if (hasValidator(headerList)) return "update";
  if (reloads) return method === "GET" ? "write" : "none";
  return "read-write";
}

/** Says whether the transaction may take the lock. A request that reloads takes the entry over without waiting. */
openCacheEntry.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function* openCacheEntry(ua: Agent, hop: HttpHop, transaction: CacheTransaction): Steps<boolean> {
  if (transaction.access === "write") {
    transaction.httpCache.stores.httpCache.delete(entryKeyOf(transaction));
    return true;
  }
  const isInTime = yield* ua.awaitCacheLock(hop.fetchParams, transaction);
  return isInTime && ua.hasUseForEntry(transaction, hop.httpFetchParams.request);
}

/** Says whether the lock came free in time. */
awaitCacheLock.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function awaitCacheLock(
  ua: Agent,
  fetchParams: FetchParams,
  transaction: CacheTransaction,
): Steps<boolean> {
  return ua.awaitCache(fetchParams, () => lockHolderOf(transaction)?.released);
}

/** Waits until there is no obstacle, or the fetch is canceled, or its time is up. Says whether the way is clear. */
awaitCache.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function* awaitCache(
  ua: Agent,
  fetchParams: FetchParams,
  obstacle: () => Signal | undefined,
): Steps<boolean> {
  if (obstacle() === undefined) return true;
  const [fetch, url] = [fetchParams.id, currentUrl(fetchParams.request)];
  ua.emit({ type: "explanation", what: "cache-awaited", fetch, url, ...refusal("cache-locked") });
  const { changed } = fetchParams.controller;
  const deadline = ua.now + ua.settings.cacheLockTimeout;
  const timer = ua.runtime.startTimer(ua.settings.cacheLockTimeout, () => changed.fire());
  for (let gone = obstacle(); gone && ua.now < deadline && !isCanceled(fetchParams); gone = obstacle()) {
    gone.onNextFire(() => changed.fire());
    yield changed;
  }
  timer.fire = null;
  return obstacle() === undefined;
}

/** Only a GET fills an empty entry. A page's own validation concerns the entry only if it has the entry's validators. */
hasUseForEntry.spec = "https://httpwg.org/specs/rfc9111.html#validation.received";
export function hasUseForEntry(_ua: Agent, transaction: CacheTransaction, httpRequest: Request): boolean {
  const { method, headerList } = httpRequest;
  const stored = entryOf(transaction);
  if (stored === null) return transaction.access === "read-write" && method === "GET";
  if (transaction.access !== "update") return true;
  const { status, headers } = stored.head;
  return (
    status === 200 &&
    (stored.isComplete || stored.sharedBody?.isArriving === true) &&
    validators.every(
      ([asked, given]) => !headerList.has(asked) || headerList.get(asked) === headers.get(given),
    )
  );
}

/** Any other request waits for the end of the body, and holds the lock meanwhile. */
readsBodyAsItArrives.spec = "https://httpwg.org/specs/rfc9111.html#incomplete.responses";
export function readsBodyAsItArrives(_ua: Agent, { method, headerList, cacheMode }: Request): boolean {
  return method === "GET" && !headerList.has("range") && cacheMode !== "only-if-cached";
}
