import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { assertSpec } from "../agent/errors.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { type HttpCache, partitionedStorageKey, type StorageArea, storesFor } from "./stores.ts";

export interface StorageKey {
  readonly key: string;
  /** An opaque origin has a key, which tells blobs apart, but no storage. */
  readonly hasStorage: boolean;
}

/** The environment of a top-level page that has yet to come. */
export interface ReservedEnvironment {
  readonly topLevelOrigin: null;
  readonly topLevelCreationUrl: Url;
}

/** A key is a string: the top-level site, and then the second key if there is one. */
determineNetworkPartitionKey.spec = "https://fetch.spec.whatwg.org/#determine-the-network-partition-key";
export function determineNetworkPartitionKey(
  _ua: Agent,
  environment: Environment | ReservedEnvironment,
): string {
  let { topLevelOrigin } = environment; // 1
  topLevelOrigin ??= (environment as ReservedEnvironment).topLevelCreationUrl.origin; // 2
  // 3
  assertSpec(
    topLevelOrigin !== null,
    "An environment has a top-level origin",
    "https://fetch.spec.whatwg.org/#determine-the-network-partition-key",
  );
  const topLevelSite = topLevelOrigin.site; // 4
  return topLevelSite; // 5-6: the second key is null
}

determineRequestNetworkPartitionKey.spec =
  "https://fetch.spec.whatwg.org/#request-determine-the-network-partition-key";
export function determineRequestNetworkPartitionKey(ua: Agent, request: Request): string | null {
  const { reservedClient, client } = request;
  // 1: a frame's reserved client has the top-level origin of its parent
  if (reservedClient !== null)
    return ua.determineNetworkPartitionKey(
      reservedClient.parent ?? { topLevelOrigin: null, topLevelCreationUrl: currentUrl(request) },
    );
  if (client !== null) return ua.determineNetworkPartitionKey(client); // 2
  return null; // 3
}

determineHttpCachePartition.spec = "https://fetch.spec.whatwg.org/#determine-the-http-cache-partition";
export function determineHttpCachePartition(ua: Agent, request: Request): HttpCache | null {
  const key = ua.determineRequestNetworkPartitionKey(request); // 1
  if (key === null) return null; // 2
  return { stores: storesFor(ua, request), partition: key }; // 3
}

/** The origin, the top-level site, and whether another site lies between the two. */
storageKey.spec = "https://storage.spec.whatwg.org/#obtain-a-storage-key";
export function storageKey(_ua: Agent, environment: Environment): StorageKey {
  const { origin, topLevelOrigin, hasCrossSiteAncestor } = environment;
  const key = partitionedStorageKey(origin, topLevelOrigin.site, hasCrossSiteAncestor);
  return { key, hasStorage: !origin.isOpaque };
}

obtainStorageArea.spec = "https://storage.spec.whatwg.org/#obtain-a-storage-bottle-map";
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
