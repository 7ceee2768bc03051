import type { Agent } from "../../agent/agent.ts";
import { WebException } from "../../agent/errors.ts";
import type { Request } from "../../fetch/request.ts";
import type { Response } from "../../fetch/response.ts";
import { splitHeaderValue } from "../../infra/http-syntax.ts";
import { removeItem } from "../../infra/lists.ts";
import type { Url } from "../../infra/url.ts";
import type { CacheBatchOperation, CacheQueryOptions, RequestResponseList } from "./records.ts";

queryCache.spec = "https://w3c.github.io/ServiceWorker/#query-cache";
export function queryCache(
  ua: Agent,
  requestQuery: Request,
  options: CacheQueryOptions,
  storage: RequestResponseList, // 2-4: the caller always names the list
): RequestResponseList {
  const resultList: RequestResponseList = []; // 1
  // 5
  for (const requestResponse of storage) {
    const { request: cachedRequest, response: cachedResponse } = requestResponse; // 5.1-5.2
    // 5.3
    if (ua.requestMatchesCachedItem(requestQuery, cachedRequest, cachedResponse, options))
      resultList.push(requestResponse); // 5.3.1-5.3.3: whoever hands an item to a script copies it
  }
  return resultList; // 6
}

function withoutSearch({ hrefWithoutFragment, query }: Url): string {
  return query === null ? hrefWithoutFragment : hrefWithoutFragment.slice(0, -query.length - 1);
}

requestMatchesCachedItem.spec = "https://w3c.github.io/ServiceWorker/#request-matches-cached-item";
export function requestMatchesCachedItem(
  _ua: Agent,
  requestQuery: Request,
  request: Request,
  response: Response | null,
  options: CacheQueryOptions,
): boolean {
  if (!options.ignoreMethod && request.method !== "GET") return false; // 1
  let queryUrl = requestQuery.urlList[0].hrefWithoutFragment; // 2
  let cachedUrl = request.urlList[0].hrefWithoutFragment; // 3
  // 4
  if (options.ignoreSearch) {
    cachedUrl = withoutSearch(request.urlList[0]); // 4.1
    queryUrl = withoutSearch(requestQuery.urlList[0]); // 4.2
  }
  if (queryUrl !== cachedUrl) return false; // 5
  const vary = response?.headerList.get("vary") ?? null;
  if (vary === null || options.ignoreVary) return true; // 6
  const fieldValues = splitHeaderValue(vary).map((name) => name.toLowerCase()); // 7
  // 8
  for (const fieldValue of fieldValues) {
    // 8.1
    if (fieldValue === "*" || request.headerList.get(fieldValue) !== requestQuery.headerList.get(fieldValue))
      return false;
  }
  return true; // 9
}

batchCacheOperations.spec = "https://w3c.github.io/ServiceWorker/#batch-cache-operations";
export function batchCacheOperations(
  ua: Agent,
  cache: RequestResponseList, // 1
  operations: readonly CacheBatchOperation[],
): RequestResponseList {
  const backupCache = [...cache]; // 2
  const addedItems: RequestResponseList = []; // 3
  // 4
  const resultList: RequestResponseList = []; // 4.1
  // 4.2
  for (const operation of operations) {
    // 4.2.1-4.2.2: an operation's type rules these out
    const { request } = operation;
    const options = operation.type === "delete" ? operation.options : {};
    // 4.2.3 erratum: an earlier request that the new response would match is a duplicate too, as the spec's tests have it
    const isDuplicate =
      ua.queryCache(request, options, addedItems).length > 0 ||
      (operation.type === "put" &&
        addedItems.some((added) => ua.queryCache(added.request, options, [operation]).length > 0));
    if (isDuplicate) {
      cache.splice(0, cache.length, ...backupCache); // 5, 5.1-5.2, 5.2.1: only this step throws
      const message = `duplicate requests (${request.urlList[0].href})`;
      throw new WebException("InvalidStateError", "cache-refused", message); // 5.3: likewise
    }
    const requestResponses = ua.queryCache(request, options, cache); // 4.2.4-4.2.5, 4.2.5.1, 4.2.6.6: both types do this
    for (const requestResponse of requestResponses) removeItem(cache, requestResponse); // 4.2.5.2, 4.2.5.2.1, 4.2.6.7, 4.2.6.7.1: likewise
    // 4.2.6
    if (operation.type === "put") {
      // 4.2.6.1-4.2.6.5: the methods have checked these
      const added = { request, response: operation.response };
      cache.push(added); // 4.2.6.8
      // 4.2.6.9 left out: storage has no quota
      addedItems.push(added); // 4.2.6.10
    }
    // 4.2.7 erratum: a deletion gives what it removed, or `delete()` could never give false
    resultList.push(...(operation.type === "put" ? [operation] : requestResponses));
  }
  return resultList; // 4.3
}
