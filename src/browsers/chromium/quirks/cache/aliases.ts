import type { Agent } from "../../../../agent/agent.ts";
import type { Steps } from "../../../../agent/threads.ts";
import { type HttpHop, withHttpRequest } from "../../../../fetch/hop.ts";
import { currentUrl, type Request, requestWith } from "../../../../fetch/request.ts";
import { removeItem } from "../../../../infra/lists.ts";
import type { Url } from "../../../../infra/url.ts";
import {
  areEquivalent,
  defaultVariance,
  isSameVariance,
  parseSearchVariance,
  type SearchVariance,
} from "../../../../speculation/search-variance.ts";
import { type StoredResponse, type Stores, storesFor } from "../../../../storage/stores.ts";
import { type CacheTransaction, entryOf } from "../../../../storage/transactions/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { canValidate, needsValidation } from "./validation.ts";

/** A URL whose entry stands for others. That outlasts the response that said so. */
interface Alias {
  readonly partition: string;
  readonly url: Url;
  readonly variance: SearchVariance;
}

declare module "../../../../storage/stores.ts" {
  interface Stores {
    /** Oldest first. */
    cacheAliases?: Alias[];
  }
}

function covers(alias: Alias, partition: string, url: Url): boolean {
  return alias.partition === partition && areEquivalent(alias.url, url, alias.variance);
}

function aliasesOf(stores: Stores): Alias[] {
  if (stores.cacheAliases === undefined) {
    stores.cacheAliases = [];
    for (const stored of [...stores.httpCache.values()].flat()) noteAlias(stores, stored);
  }
  return stores.cacheAliases;
}

function noteAlias(stores: Stores, { partition, url, head }: StoredResponse): void {
  const variance = parseSearchVariance(head.headers.get("no-vary-search") ?? "");
  if (isSameVariance(variance, defaultVariance)) return;
  const others = aliasesOf(stores).filter(
    (alias) => !(isSameVariance(alias.variance, variance) && covers(alias, partition, url)),
  );
  stores.cacheAliases = [...others, { partition, url, variance }];
}

function mayUseAliases({ method, headerList }: Request): boolean {
  return (method === "GET" || method === "HEAD") && !headerList.has("range");
}

/** The newest alias wins, even over the URL's own entry. Its entry is used only if it can serve, or be validated. */
function* opensAlias(ua: Agent, hop: HttpHop, transaction: CacheTransaction): Steps<boolean> {
  const { request } = hop.httpFetchParams;
  const { stores, partition } = transaction.httpCache;
  if (transaction.access === "write" || !mayUseAliases(request)) return false;
  const alias = aliasesOf(stores).findLast((known) => covers(known, partition, currentUrl(request)));
  if (alias === undefined || alias.url.query === transaction.url.query) return false;
  transaction.url = alias.url;
  if (!(yield* ua.awaitCacheLock(hop.fetchParams, transaction))) return false;
  const stored = entryOf(transaction);
  if (stored === null || stored.truncatedAt !== undefined) {
    removeItem(aliasesOf(stores), alias);
    return false;
  }
  if (transaction.access === "update") return ua.hasUseForEntry(transaction, request);
  return (
    !needsValidation(ua, stored, request) || (transaction.access !== "read" && canValidate(stored, request))
  );
}

export const aliases: Quirk = {
  id: "cache-heeds-no-vary-search",
  summary: "A stored response with `No-Vary-Search` serves the other URLs that the header covers.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::LookupRequestInNoVarySearchCache",
  settings: { cacheTransactions: true },
  breaks: {
    "cache-is-partitioned": "Its cache keys are finer than the top-level site, and heed No-Vary-Search",
  },
  algorithms: (base) => ({
    *openCacheEntry(ua, hop, transaction) {
      const { url } = transaction;
      if (yield* opensAlias(ua, hop, transaction)) return true;
      transaction.url = url;
      return yield* base.openCacheEntry(ua, hop, transaction);
    },

    /** An entry is validated at the URL that it came from. */
    askServerAboutEntry(ua, hop, transaction, stored) {
      const { request } = hop.httpFetchParams;
      const isAlias = transaction.url.query !== currentUrl(request).query;
      const sent =
        isAlias &&
        withHttpRequest(hop, requestWith(request, { urlList: [...request.urlList, transaction.url] }));
      return base.askServerAboutEntry(ua, sent || hop, transaction, stored);
    },

    addStoredResponse(ua, httpCache, ...rest) {
      const stored = base.addStoredResponse(ua, httpCache, ...rest);
      noteAlias(httpCache.stores, stored);
      return stored;
    },

    freshenStoredResponse(ua, request, stored, notModified) {
      const freshened = base.freshenStoredResponse(ua, request, stored, notModified);
      const isKept = !ua.responseDirectives(freshened.head.headers).has("no-store");
      if (isKept && mayUseAliases(request)) noteAlias(storesFor(ua, request), stored);
      return freshened;
    },
  }),
};
