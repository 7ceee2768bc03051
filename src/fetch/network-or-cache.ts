import type { Agent } from "../agent/agent.ts";
import { present } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import type { HttpCache, StoredResponse } from "../storage/stores.ts";
import { type FetchParams, isCanceled, withRequest } from "./records.ts";
import { keepaliveShortfall } from "./refused-call.ts";
import type { Request } from "./request.ts";
import { networkError, type Response } from "./response.ts";

httpNetworkOrCacheFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
httpNetworkOrCacheFetch.omits = "Proxies, and partial content in the cache.";
export function* httpNetworkOrCacheFetch(
  ua: Agent,
  fetchParams: FetchParams,
  isAuthenticationFetch = false,
  isNewConnectionFetch = false,
): Steps<Response> {
  const { request } = fetchParams; // 1
  let httpFetchParams: FetchParams | null = null; // 2
  let httpRequest: Request | null = null; // 3
  let response: Response | null = null; // 4
  let storedResponse: StoredResponse | null = null; // 5
  let httpCache: HttpCache | null = null; // 6
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 8
  // 8.1 left out: it only saves teeing the body, and a clone here shares its stream
  httpRequest = ua.cloneRequest(request); // 8.2, 8.2.1
  httpFetchParams = withRequest(fetchParams, httpRequest); // 8.2.2-8.2.3
  const includeCredentials = ua.includesCredentials(request); // 8.3-8.4
  ua.appendContentLengthHeader(httpRequest); // 8.5-8.9
  // 8.10
  if (request.keepalive && !ua.admitKeepaliveRequest(request))
    return networkError("keepalive-cap", keepaliveShortfall(ua, request));
  ua.appendRequestHeaders(httpRequest, includeCredentials, isAuthenticationFetch); // 8.11-8.22
  ua.appendClientHints(httpRequest); // Ours: Client Hints Infrastructure adds it
  // 8.23 left out: WebDriver BiDi
  httpCache = ua.determineHttpCachePartition(httpRequest); // 8.24
  if (httpCache === null) httpRequest.cacheMode = "no-store"; // 8.25
  const hop = { fetchParams, httpFetchParams, httpCache, includeCredentials, isNewConnectionFetch };
  if (httpCache !== null && ua.settings.cacheTransactions) {
    // Ours: the same steps as below, while holding the lock of the URL's entry.
    response = yield* ua.runCacheTransaction(hop, httpCache);
  } else {
    // 8.26
    if (httpRequest.cacheMode !== "no-store" && httpRequest.cacheMode !== "reload")
      storedResponse = ua.selectStoredResponse(present(httpCache), httpRequest); // 8.26.1
    response = yield* ua.respondFromCacheOrNetwork(hop, storedResponse); // 8.26.2, 9-11
  }
  // Ours: the steps below have nothing to do for a network error.
  if (response.error !== null) return response;
  response.urlList = [...httpRequest.urlList]; // 12
  if (httpRequest.headerList.has("range")) response.rangeRequested = true; // 13
  response.requestIncludesCredentials = includeCredentials; // 14
  // 15
  if (response.status === 401)
    response = yield* ua.handleUnauthorized(fetchParams, response, isAuthenticationFetch);
  if (response.status === 407) return ua.handleProxyChallenge(fetchParams, response); // 16
  // 17
  if (response.status === 421 && !isNewConnectionFetch && request.body?.source !== null) {
    if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 17.1
    ua.dropConnection(fetchParams.controller); // Ours
    response = yield* ua.httpNetworkOrCacheFetch(fetchParams, isAuthenticationFetch, true); // 17.2
  }
  if (isAuthenticationFetch) ua.createAuthenticationEntry(request, response); // 18
  if (response.status === 304) response = ua.freshenMemoryResource(fetchParams, response); // Ours
  return response; // 19
}
