import type { Agent } from "../agent/agent.ts";
import type { ResponseHead } from "../agent/network.ts";
import { ConnectionPool } from "../fetch/connection-pool.ts";
import type { Request } from "../fetch/request.ts";
import type { Refusal } from "../fetch/response.ts";
import type { BodyInfo } from "../fetch/timing-info.ts";
import type { Bytes } from "../infra/bytes.ts";
import { memoize } from "../infra/memo.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { AuthenticationEntries } from "./authentication-entries.ts";
import type { NameToCacheMap } from "./caches/records.ts";
import type { PageClientHints } from "./client-hint-values.ts";
import type { Cookie } from "./cookie.ts";
import type { StoredDatabase } from "./databases.ts";
import type { CacheTransaction } from "./transactions/records.ts";
import type { SharedBody } from "./transactions/shared-body.ts";

export interface StoredResponse {
  readonly url: Url;
  readonly partition: string;
  /** The request headers that it varies on, as they were. */
  varied: readonly (readonly [key: string, value: string | null])[];
  head: ResponseHead;
  body: Bytes;
  /** False while the body is still arriving, and once a 304 has said no-store. */
  isComplete: boolean;
  /** Under `cacheTransactions`, its body as that comes off the network. */
  sharedBody?: SharedBody;
  /** That of the response as it came off the network. */
  bodyInfo?: Readonly<BodyInfo>;
  storedAt: number;
  /** How long the server took over it, which counts towards its age. */
  responseDelay?: number | undefined;
  /** The request that it answered. It is here for the log. */
  storedBy?: Pick<Request, "destination" | "mode" | "headerList">;
}

/** One origin's local or session storage in one partition. */
export type StorageArea = Map<string, string>;

/** By storage key. */
export type StorageAreas = Map<string, StorageArea>;

/** What the browser keeps for sites. An isolated prefetch has a set of its own. */
export interface Stores {
  /** By the registrable domain of each cookie's domain, in the order of creation. */
  readonly cookies: Map<string, Cookie[]>;
  /** By partition and URL. */
  readonly httpCache: Map<string, StoredResponse[]>;
  /** By partition and URL, the transaction that is deciding what the entry will hold. */
  readonly cacheLocks: Map<string, CacheTransaction>;
  /** By URL, its latest response in any partition, or why that was not stored. It is here for the log. */
  readonly cacheWrites: Map<string, StoredResponse | Refusal>;
  readonly connectionPool: ConnectionPool;
  readonly authenticationEntries: AuthenticationEntries;
  readonly localStorage: StorageAreas;
  /** IndexedDB's, by storage key and name. */
  readonly databases: Map<string, Map<string, StoredDatabase>>;
  /** The Cache API's, by storage key. */
  readonly caches: Map<string, NameToCacheMap>;
  /** Each origin's Accept-CH. */
  readonly clientHints: Map<string, readonly string[]>;
  /** By the number of a top-level document, the hints that it has for itself and its frames. */
  readonly pageClientHints: Map<number, PageClientHints>;
  readonly strictTransportHosts: Map<
    string,
    { readonly expiry: number; readonly includesSubdomains: boolean }
  >;
}

/** One partition of the HTTP cache. */
export interface HttpCache {
  readonly stores: Stores;
  readonly partition: string;
}

export function createStores(): Stores {
  return {
    cookies: new Map(),
    httpCache: new Map(),
    cacheLocks: new Map(),
    cacheWrites: new Map(),
    connectionPool: new ConnectionPool(),
    authenticationEntries: new AuthenticationEntries(),
    localStorage: new Map(),
    databases: new Map(),
    caches: new Map(),
    clientHints: new Map(),
    pageClientHints: new Map(),
    strictTransportHosts: new Map(),
  };
}

export function storesFor(ua: Agent, request: Request): Stores {
  return request.isolatedStores ?? ua.stores;
}

export function copyStorageAreas(areas: StorageAreas | undefined): StorageAreas {
  const copy: StorageAreas = new Map();
  for (const [key, area] of areas ?? []) copy.set(key, new Map(area));
  return copy;
}

export function storageKeyOf(origin: string, partition: string): string {
  return `${origin} ${partition}`;
}

/**
 * A third party that is of the top-level site has another site's frame above it. It is kept apart from the first party.
 */
export function partitionedStorageKey(origin: Origin, partition: string, isThirdParty: boolean): string {
  const key = storageKeyOf(origin.key, partition);
  return isThirdParty && origin.site === partition ? `${key} inside another site's frame` : key;
}

/** A request looks its key up several times, and a string that is joined anew must be hashed anew. */
const keysIn = memoize(128, (partition) => memoize(1024, (href) => `${partition} ${href}`));

export function httpCacheKey(partition: string, url: Url): string {
  return keysIn(partition)(url.hrefWithoutFragment);
}
