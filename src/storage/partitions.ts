import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../fetch/request.ts";
import { getOrCreate } from "../infra/lists.ts";
import { type HttpCache, type StorageArea, storageKeyOf, storesFor } from "./stores.ts";

export interface StorageKey {
  readonly key: string;
  /** An opaque origin has a key, which tells blobs apart, but no storage. */
  readonly hasStorage: boolean;
}

/** The top-level site alone. */
networkPartitionKey.spec = "https://fetch.spec.whatwg.org/#determine-the-network-partition-key";
export function networkPartitionKey(_ua: Agent, request: Request): string {
  return (embeddingEnvironment(request)?.topLevelOrigin ?? currentUrl(request).origin).site;
}

determineHttpCachePartition.spec = "https://fetch.spec.whatwg.org/#determine-the-http-cache-partition";
export function determineHttpCachePartition(ua: Agent, request: Request): HttpCache | null {
  const key = ua.networkPartitionKey(request); // 1
  if (key === null) return null; // 2
  return { stores: storesFor(ua, request), partition: key }; // 3
}

/** The origin and the top-level site. */
storageKey.spec = "https://storage.spec.whatwg.org/#obtain-a-storage-key";
export function storageKey(_ua: Agent, { origin, topLevelOrigin }: Environment): StorageKey {
  return { key: storageKeyOf(origin.key, topLevelOrigin.site), hasStorage: !origin.isOpaque };
}

obtainStorageArea.spec = "https://storage.spec.whatwg.org/#obtain-a-storage-bottle-map";
obtainStorageArea.omits = "Every endpoint but local and session storage, such as IndexedDB.";
export function obtainStorageArea(
  ua: Agent,
  environment: Environment,
  type: "local" | "session",
): StorageArea | null {
  const { key, hasStorage } = ua.storageKey(environment);
  const areas =
    type === "local" ? ua.stores.localStorage : environment.document?.navigable.tab.sessionStorage;
  return hasStorage && areas ? getOrCreate(areas, key, () => new Map()) : null;
}
