import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../../../fetch/request.ts";
import { type Response, refusal } from "../../../fetch/response.ts";
import { splitHeaderValue } from "../../../infra/http-syntax.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { ClearType } from "../../../storage/clear-types.ts";
import { entryOf, lockHolderOf, removeFromEntry } from "../../../storage/transactions/records.ts";

declare module "../../../storage/stores.ts" {
  interface StoredResponse {
    /** Whether it is to go as soon as nothing is using it. */
    isCleared?: boolean;
  }
}

declare module "../../../storage/transactions/records.ts" {
  interface CacheTransaction {
    /** Whether its origin's cache was cleared while it held the lock. */
    isCleared?: boolean;
  }
}

function asksToClear({ headerList: headers }: Response, type: ClearType): boolean {
  return (
    headers.members("clear-site-data")?.some((member) => member === `"${type}"` || member === '"*"') ?? false
  );
}

/** A frame's navigation ends at once with its prerendered page, while a fetch lingers until its process hears. */
function endsItsOwnPage(request: Request, response: Response): boolean {
  const { origin } = currentUrl(request);
  const owner = request.reservedClient?.navigable.tab.prerender?.record.owner;
  return (
    owner !== undefined &&
    request.source !== "speculation" &&
    origin.isTrustworthy &&
    isSameOrigin(owner.origin, origin) &&
    (asksToClear(response, "prerenderCache") || asksToClear(response, "cache"))
  );
}

export const clearing: Replacements = (base) => ({
  processClearSiteData(ua, request, response, includeCredentials) {
    if (request.source !== "speculation")
      base.processClearSiteData(ua, request, response, includeCredentials);
  },

  /**
   * Cookies are set after the clearing, if the request is still there. A response that asks for cookies to be
   * cleared sets none, even where the header is otherwise ignored.
   */
  storeResponseCookies(ua, request, response) {
    if (asksToClear(response, "cookies"))
      ua.explainIgnoredCookies(request, response, refusal("cookie-with-clearing"));
    else if (!endsItsOwnPage(request, response)) base.storeResponseCookies(ua, request, response);
  },

  parseClearSiteData(ua, header) {
    return [...new Set(splitHeaderValue(header).flatMap((member) => base.parseClearSiteData(ua, member)))];
  },

  neuterDocuments: () => [],

  /** Only the page goes. Its response stays as a prefetch, unless the header clears those too. */
  clearSiteData(ua, scope, types) {
    if (types.includes("prerenderCache")) {
      for (const { prerenderingTraversable: prerender } of ua.prefetchRecordsInClearScope(scope))
        if (prerender) ua.destroyPrerender(prerender, "cleared");
    }
    const top = embeddingEnvironment(scope.request)?.topLevelOrigin ?? scope.origin;
    base.clearSiteData(ua, { ...scope, partition: top.site }, types);
  },

  clearCookies(ua, scope) {
    base.clearCookies(ua, { ...scope, partition: ua.cookieAccessOfRequest(scope.request).partition });
  },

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
    if (transaction.written && (transaction.isCleared || transaction.opened?.isCleared))
      transaction.written.isCleared = true;
  },

  /** By origin, and in every partition. An entry that is in use, or whose response is yet to come, goes afterwards. */
  clearHttpCache(ua, { origin, stores }) {
    for (const lock of stores.cacheLocks.values())
      if (isSameOrigin(lock.url.origin, origin)) lock.isCleared = true;
    stores.cacheAliases &&= stores.cacheAliases.filter(({ url }) => !isSameOrigin(url.origin, origin));
    for (const [key, [stored]] of stores.httpCache) {
      if (stored === undefined || !isSameOrigin(stored.url.origin, origin)) continue;
      if (stores.cacheLocks.has(key) || stored.sharedBody?.isArriving) stored.isCleared = true;
      else stores.httpCache.delete(key);
      ua.emit({
        type: "cache-removed",
        url: stored.url,
        partition: stored.partition,
        by: "clearing",
        isIsolated: false,
      });
    }
  },
});
