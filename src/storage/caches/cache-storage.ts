// These methods have no step that fails. Each gives its answer, and the binding resolves a promise with it in a task.
import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Settlers } from "../../agent/host.ts";
import type { RequestInfo, ResponseObject } from "../../fetch/api/objects.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { MultiCacheQueryOptions, NameToCacheMap, RequestResponseList } from "./records.ts";

relevantNameToCacheMap.spec = "https://storage.spec.whatwg.org/#obtain-a-local-storage-bottle-map";
export function relevantNameToCacheMap(ua: Agent, environment: Environment): NameToCacheMap {
  const { key, hasStorage } = ua.storageKey(environment);
  if (!hasStorage)
    throw new WebException("SecurityError", "cache-refused", "An opaque origin has no storage").shownAs(
      "An attempt was made to break through the security policy of the user agent.",
    );
  return getOrCreate(ua.stores.caches, key, () => new Map());
}

cacheStorageMatch.spec = "https://w3c.github.io/ServiceWorker/#dom-cachestorage-match";
export function cacheStorageMatch(
  ua: Agent,
  client: Environment,
  request: RequestInfo,
  options: MultiCacheQueryOptions,
  promise: Settlers<ResponseObject | undefined>,
): void {
  const caches = ua.relevantNameToCacheMap(client);
  const r = ua.requestOfCacheQuery(client, request, options);
  const cache =
    options.cacheName === undefined
      ? [...caches.values()].find((each) => r !== null && ua.queryCache(r, options, each).length > 0) // 2, 2.1-2.3, 2.2.1, 2.2.1.1-2.2.1.2
      : caches.get(options.cacheName); // 1, 1.1, 1.1.1-1.1.2, 1.1.1.1, 1.1.1.1.1-1.1.1.1.2: either way, one cache answers
  ua.cacheMatch(client, cache ?? [], request, options, promise);
}

cacheStorageHas.spec = "https://w3c.github.io/ServiceWorker/#dom-cachestorage-has";
export function cacheStorageHas(ua: Agent, client: Environment, cacheName: string): boolean {
  return ua.relevantNameToCacheMap(client).has(cacheName); // 1-3, 2.1-2.2, 2.1.1
}

cacheStorageOpen.spec = "https://w3c.github.io/ServiceWorker/#dom-cachestorage-open";
export function cacheStorageOpen(ua: Agent, client: Environment, cacheName: string): RequestResponseList {
  return getOrCreate(ua.relevantNameToCacheMap(client), cacheName, () => []); // 1-3, 2.1-2.4, 2.1.1, 2.1.1.1-2.1.1.2
}

cacheStorageDelete.spec = "https://w3c.github.io/ServiceWorker/#dom-cachestorage-delete";
export function cacheStorageDelete(ua: Agent, client: Environment, cacheName: string): boolean {
  return ua.relevantNameToCacheMap(client).delete(cacheName); // 1-2, 2.1-2.4, 2.1.1, 2.3.1-2.3.2
}

cacheStorageKeys.spec = "https://w3c.github.io/ServiceWorker/#dom-cachestorage-keys";
export function cacheStorageKeys(ua: Agent, client: Environment): string[] {
  return [...ua.relevantNameToCacheMap(client).keys()]; // 1-3, 2.1-2.2
}
