import { Signal } from "../../agent/threads.ts";
import type { Url } from "../../infra/url.ts";
import { type HttpCache, httpCacheKey, type StoredResponse } from "../stores.ts";

/** What a request may do with its entry. To update is to pass a page's own validation on, and note the answer. */
export type CacheAccess = "none" | "read" | "write" | "read-write" | "update";

/** One hop's dealings with its entry. Under `cacheTransactions` a URL has one entry, which is locked as a whole. */
export interface CacheTransaction {
  readonly httpCache: HttpCache;
  /** The URL of its entry. */
  url: Url;
  access: CacheAccess;
  /** What the entry held when it took the lock. */
  opened: StoredResponse | null;
  written: StoredResponse | null;
  /** Whether it is waiting for the server's answer. */
  isAsking: boolean;
  /** Whether the body of the response that it is asking about has broken off. */
  mustRestart: boolean;
  /** Fires when it gives up the lock. */
  readonly released: Signal;
}

export function createCacheTransaction(
  httpCache: HttpCache,
  url: Url,
  access: CacheAccess,
): CacheTransaction {
  const released = new Signal();
  return {
    httpCache,
    url,
    access,
    opened: null,
    written: null,
    isAsking: false,
    mustRestart: false,
    released,
  };
}

export function entryKeyOf({ httpCache, url }: CacheTransaction): string {
  return httpCacheKey(httpCache.partition, url);
}

/** What its entry holds now. */
export function entryOf(transaction: CacheTransaction): StoredResponse | null {
  return transaction.httpCache.stores.httpCache.get(entryKeyOf(transaction))?.[0] ?? null;
}

/** The transaction that has the lock of its entry now, which may be itself. */
export function lockHolderOf(transaction: CacheTransaction): CacheTransaction | undefined {
  return transaction.httpCache.stores.cacheLocks.get(entryKeyOf(transaction));
}

/** Takes the lock from whoever has it, who can then write nothing. */
export function unlockEntry(transaction: CacheTransaction): void {
  transaction.httpCache.stores.cacheLocks.delete(entryKeyOf(transaction));
}

/** Empties its entry, unless a newer response has replaced that one. */
export function removeFromEntry(transaction: CacheTransaction, stored: StoredResponse): void {
  if (entryOf(transaction) === stored) transaction.httpCache.stores.httpCache.delete(entryKeyOf(transaction));
}
