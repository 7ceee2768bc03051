import { isSameOrigin } from "../../../../infra/origin.ts";
import { entryOf, lockHolderOf, removeFromEntry } from "../../../../storage/transactions/records.ts";
import type { Quirk } from "../../../quirk.ts";

declare module "../../../../storage/stores.ts" {
  interface StoredResponse {
    /** Whether it is to go as soon as nothing is using it. */
    isCleared?: boolean;
  }
}

declare module "../../../../storage/transactions/records.ts" {
  interface CacheTransaction {
    /** Whether its origin's cache was cleared while it held the lock. */
    isCleared?: boolean;
  }
}

const networkCache: Quirk = {
  id: "cache-is-cleared-by-origin",
  summary:
    '`Clear-Site-Data: "cache"` clears one origin under every top-level site, and an entry that is in use or awaited goes only afterwards.',
  source: "observed",
  settings: { cacheTransactions: true },
  breaks: { "clear-is-confined": "It clears an origin's cache under every top-level site" },
  algorithms: (base) => ({
    clearNetworkCache(ua, { origin, stores }) {
      for (const lock of stores.cacheLocks.values())
        if (isSameOrigin(lock.url.origin, origin)) lock.isCleared = true;
      stores.cacheAliases &&= stores.cacheAliases.filter(({ url }) => !isSameOrigin(url.origin, origin));
      for (const [key, [stored]] of stores.httpCache) {
        if (stored === undefined || !isSameOrigin(stored.url.origin, origin)) continue;
        if (stores.cacheLocks.has(key) || stored.sharedBody?.isArriving) stored.isCleared = true;
        else stores.httpCache.delete(key);
        const { url, partition } = stored;
        ua.emit({ type: "cache-removed", url, partition, by: "clearing", isIsolated: false });
      }
    },

    /** A cleared entry is there only for those who find it in use. */
    *awaitCacheLock(ua, fetchParams, transaction) {
      const isQueued = lockHolderOf(transaction) !== undefined;
      const isInTime = yield* base.awaitCacheLock(ua, fetchParams, transaction);
      const stored = entryOf(transaction);
      if (stored?.isCleared && !isQueued && !stored.sharedBody?.isArriving)
        removeFromEntry(transaction, stored);
      return isInTime;
    },

    writeCacheEntry(ua, hop, transaction, response) {
      base.writeCacheEntry(ua, hop, transaction, response);
      const { written, opened, isCleared } = transaction;
      if (written && (isCleared || opened?.isCleared)) written.isCleared = true;
    },
  }),
};

const memoryCache: Quirk = {
  id: "clearing-spares-memory-cache",
  summary: '`Clear-Site-Data: "cache"` leaves the memory cache alone.',
  source: "observed",
  settings: { memoryCache: true },
  algorithms: () => ({ clearMemoryCaches() {} }),
};

export const cacheClearing = [networkCache, memoryCache];
