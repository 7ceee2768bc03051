import type { Agent } from "../../agent/agent.ts";
import type { Steps } from "../../agent/threads.ts";
import type { HttpHop } from "../../fetch/hop.ts";
import { isCanceled } from "../../fetch/records.ts";
import { currentUrl, type Request } from "../../fetch/request.ts";
import { networkError, type Response } from "../../fetch/response.ts";
import { withoutCredentials } from "../../infra/url.ts";
import { hasValidator, isSafeMethod, variesAlike } from "../cache-policy.ts";
import type { HttpCache, StoredResponse } from "../stores.ts";
import {
  type CacheTransaction,
  createCacheTransaction,
  entryKeyOf,
  entryOf,
  lockHolderOf,
  removeFromEntry,
  unlockEntry,
} from "./records.ts";

/**
 * Answers a request while it holds the lock of its entry, so that one request at a time asks the server about a URL.
 * A request that does not get the lock, or has no use for the entry, goes past the cache.
 */
runCacheTransaction.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function* runCacheTransaction(ua: Agent, hop: HttpHop, httpCache: HttpCache): Steps<Response> {
  const { fetchParams } = hop;
  const httpRequest = hop.httpFetchParams.request;
  const url = withoutCredentials(currentUrl(httpRequest));
  const transaction = createCacheTransaction(httpCache, url, ua.cacheAccess(httpRequest));
  fetchParams.request.cacheTransaction = httpRequest.cacheTransaction = transaction;
  if (transaction.access !== "none" && !(yield* ua.openCacheEntry(hop, transaction)))
    transaction.access = "none";
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  if (transaction.access === "none") return yield* ua.respondFromCacheOrNetwork(hop, null);

  transaction.opened = entryOf(transaction);
  httpCache.stores.cacheLocks.set(entryKeyOf(transaction), transaction);
  const headersWithoutValidators = httpRequest.headerList.clone();
  const storedResponse = ua.selectFromEntry(transaction, httpRequest);
  const response = yield* transaction.access === "update"
    ? ua.passValidationOn(hop, transaction, storedResponse)
    : ua.respondFromCacheOrNetwork(hop, storedResponse);
  ua.closeCacheTransaction(transaction, response);
  if (!transaction.mustRestart || isCanceled(fetchParams)) return response;

  ua.dropConnection(fetchParams.controller);
  httpRequest.headerList = headersWithoutValidators;
  return yield* ua.runCacheTransaction(hop, httpCache);
}

/** A response whose body is still arriving counts. */
selectFromEntry.spec = "https://httpwg.org/specs/rfc9111.html#caching.negotiated.responses";
export function selectFromEntry(
  _ua: Agent,
  { opened }: CacheTransaction,
  httpRequest: Request,
): StoredResponse | null {
  return opened !== null && variesAlike(opened, httpRequest) ? opened : null;
}

/** The page gets the server's answer, even a 304, and the entry is brought up to date on the way. */
passValidationOn.spec = "https://httpwg.org/specs/rfc9111.html#validation.received";
export function* passValidationOn(
  ua: Agent,
  hop: HttpHop,
  transaction: CacheTransaction,
  storedResponse: StoredResponse | null,
): Steps<Response> {
  const response = yield* ua.askServerAboutEntry(hop, transaction, storedResponse);
  if (response.error !== null) return response;
  if (response.status !== 304) ua.writeCacheEntry(hop, transaction, response);
  else if (storedResponse) ua.freshenStoredResponse(hop.httpFetchParams.request, storedResponse, response);
  return response;
}

/** The stored response goes if the answer supersedes it, or if the fetch gives up before it is known to be good. */
askServerAboutEntry.spec = "https://httpwg.org/specs/rfc9111.html#validation.sent";
export function* askServerAboutEntry(
  ua: Agent,
  { httpFetchParams, includeCredentials, isNewConnectionFetch }: HttpHop,
  transaction: CacheTransaction,
  storedResponse: StoredResponse | null,
): Steps<Response> {
  transaction.isAsking = true;
  const response = yield* ua.httpNetworkFetch(httpFetchParams, includeCredentials, isNewConnectionFetch);
  transaction.isAsking = false;
  // This error only unwinds the steps. Nobody sees it, since the transaction starts again.
  if (transaction.mustRestart) return response.error === null ? networkError("body-broken") : response;
  if (
    storedResponse &&
    (isCanceled(httpFetchParams) || ua.supersedesEntry(httpFetchParams.request, response))
  )
    removeFromEntry(transaction, storedResponse);
  return response;
}

/** A failure, a challenge or a part of the resource says nothing against the stored response. */
supersedesEntry.spec = "https://httpwg.org/specs/rfc9111.html#validation.response";
export function supersedesEntry(ua: Agent, httpRequest: Request, response: Response): boolean {
  const { method, headerList } = httpRequest;
  const { status } = response;
  if (response.error !== null || status === 407 || ua.confirmsStoredResponse(httpRequest, response))
    return false;
  if (status === 401) return !hasValidator(headerList);
  const isPartial = status === 206 || status === 416;
  if (hasValidator(headerList) && headerList.has("range")) return status === 200 || isPartial;
  return method === "GET" ? !isPartial : isSafeMethod(method) || status <= 399;
}

/** The lock is given up as soon as the response's head has come. */
closeCacheTransaction.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function closeCacheTransaction(_ua: Agent, transaction: CacheTransaction, _response: Response): void {
  if (lockHolderOf(transaction) === transaction) unlockEntry(transaction);
  transaction.released.fire();
}
