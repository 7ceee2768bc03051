import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { Signal, type Steps } from "../../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../../fetch/records.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../../../fetch/request.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { withoutCredentials } from "../../../infra/url.ts";
import { areEquivalent, parseSearchVariance } from "../../../speculation/search-variance.ts";
import { cacheControl, httpDate } from "../../../storage/cache-policy.ts";
import { httpCacheKey, type StoredResponse, storesFor } from "../../../storage/stores.ts";

declare module "../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, the cache keys whose response is awaited. */
    cacheLocks?: Map<string, Signal>;
  }
}

const LOCK_TIMEOUT = 20_000;
const CONDITIONS = ["if-match", "if-modified-since", "if-none-match", "if-range", "if-unmodified-since"];

function keyOf(ua: Agent, request: Request): string {
  return httpCacheKey(ua.networkPartitionKey(request), withoutCredentials(currentUrl(request)));
}

function variesAlike({ varied }: StoredResponse, { headers }: Request): boolean {
  return varied.every(([key, value]) => headers.get(key) === value);
}

/** What the key has beside the top-level site. It is empty for the top-level site's own subresources. */
function finerKey(request: Request): string {
  const { client, reservedClient, isUserInitiated, origin, source } = request;
  const embedder = embeddingEnvironment(request);
  const target = currentUrl(request).origin;
  if (reservedClient !== null && embedder !== null) return ` frame of ${target.site}`;
  if (reservedClient !== null)
    return isUserInitiated || source === "speculation" || isSameSite(origin, target) ? "" : " from elsewhere";
  return client === null || isSameSite(client.origin, client.topLevelOrigin)
    ? ""
    : ` in ${client.origin.isOpaque ? client.origin.key : client.origin.site}`;
}

function usesCache({ client, reservedClient, cacheMode, method }: Request): boolean {
  return (
    method === "GET" && cacheMode !== "no-store" && !(reservedClient === null && client?.origin.isOpaque)
  );
}

/** Says whether the lock came free in time. */
function* awaitLock(ua: Agent, params: FetchParams, held: () => Signal | undefined): Steps<boolean> {
  const { changed } = params.controller;
  const deadline = ua.now + LOCK_TIMEOUT;
  const timer = ua.runtime.startTimer(LOCK_TIMEOUT, () => changed.fire());
  for (let lock = held(); lock && ua.now < deadline && !isCanceled(params); lock = held()) {
    lock.onNextFire(() => changed.fire());
    yield changed;
  }
  timer.fire = null;
  return held() === undefined;
}

export const cache: Replacements = (base) => ({
  networkPartitionKey: (ua, request) => base.networkPartitionKey(ua, request) + finerKey(request),

  /** A header that asks for validation turns the default mode into `no-cache`. */
  addFetchRecord(ua, params) {
    const { request } = params;
    const asked = cacheControl(request.headers);
    const validates =
      CONDITIONS.some((name) => request.headers.has(name)) || asked.has("no-cache") || asked.has("no-store");
    if (request.cacheMode === "default" && validates) request.cacheMode = "no-cache";
    base.addFetchRecord(ua, params);
  },

  /** One request at a time may ask the server for an entry. The others wait for its response. */
  *httpNetworkOrCacheFetch(ua, params, isRetry) {
    const { request } = params;
    if (isRetry || !usesCache(request)) return yield* base.httpNetworkOrCacheFetch(ua, params, isRetry);
    const [locks, key, lock] = [
      (storesFor(ua, request).cacheLocks ??= new Map()),
      keyOf(ua, request),
      new Signal(),
    ];
    const mustWait = locks.has(key) && request.cacheMode !== "reload";
    if (!mustWait || (yield* awaitLock(ua, params, () => locks.get(key)))) locks.set(key, lock);
    const response = yield* base.httpNetworkOrCacheFetch(ua, params, isRetry);
    if (locks.get(key) === lock) locks.delete(key);
    lock.fire();
    return response;
  },

  /** A URL has one entry, whatever it varies on, and No-Vary-Search lets another URL's serve. */
  selectStoredResponse(ua, request) {
    const [url, partition] = [currentUrl(request), ua.networkPartitionKey(request)];
    const { httpCache } = storesFor(ua, request);
    const serves = (stored: StoredResponse | undefined) =>
      stored?.partition === partition &&
      areEquivalent(stored.url, url, parseSearchVariance(stored.head.headers.get("no-vary-search") ?? ""));
    const stored =
      httpCache.get(keyOf(ua, request))?.[0] ??
      [...httpCache.values()].findLast(([entry]) => serves(entry))?.[0];
    const mayRead = usesCache({ ...request, method: request.method === "HEAD" ? "GET" : request.method });
    return stored?.isComplete &&
      mayRead &&
      request.cacheMode !== "reload" &&
      !["range", ...CONDITIONS].some((name) => request.headers.has(name))
      ? stored
      : null;
  },

  serveFromCache: (ua, params, request, stored) =>
    variesAlike(stored, request) ? base.serveFromCache(ua, params, request, stored) : null,

  appendValidators(ua, request, stored) {
    if (stored.head.status !== 200) return;
    base.appendValidators(ua, request, stored);
    if (!variesAlike(stored, request)) request.headers.delete("if-modified-since");
  },

  storeResponse(ua, request, response) {
    if (!usesCache(request)) return;
    if (response.status !== 304) storesFor(ua, request).httpCache.delete(keyOf(ua, request));
    base.storeResponse(ua, { ...request, urlList: [withoutCredentials(currentUrl(request))] }, response);
  },

  /** Without a stated lifetime, some statuses last for ever, and others a tenth of their age. */
  freshnessLifetime(ua, stored) {
    const { headers, status } = stored.head;
    const directives = cacheControl(headers);
    if (
      headers.members("pragma")?.includes("no-cache") ||
      /max-age="/.test(headers.get("cache-control") ?? "")
    )
      return 0;
    if (directives.has("max-age") || headers.has("expires") || directives.has("must-revalidate"))
      return base.freshnessLifetime(ua, stored);
    if ([300, 301, 308, 410].includes(status)) return Number.POSITIVE_INFINITY;
    const modified = status === 200 || status === 203 ? httpDate(headers.get("last-modified")) : null;
    const date = httpDate(headers.get("date")) ?? ua.runtime.clock.epoch + stored.storedAt;
    return modified === null ? 0 : Math.max(0, date - modified) / 10;
  },

  /** Only the request's own URL, and only for the usual methods. */
  invalidateStoredResponses(ua, request, response) {
    const invalidates =
      request.method === "PUT" ? request.body !== null : /^(POST|DELETE|PATCH)$/.test(request.method);
    const headers = response.headers.filter(({ key }) => !key.endsWith("location"));
    if (!invalidates || response.status > 399) return;
    storesFor(ua, request).cacheLocks?.delete(keyOf(ua, request));
    base.invalidateStoredResponses(ua, request, { ...response, headers });
  },
});
