import type { Agent } from "../agent/agent.ts";
import { present } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { isSafeMethod } from "../storage/cache-policy.ts";
import type { StoredResponse } from "../storage/stores.ts";
import type { HttpHop } from "./hop.ts";
import { isCanceled } from "./records.ts";
import type { Request } from "./request.ts";
import { headOf, networkError, type Response, restoreResponse } from "./response.ts";

function responseFrom(storedResponse: StoredResponse, cacheState: Response["cacheState"]): Response {
  const response = restoreResponse(storedResponse);
  response.cacheState = cacheState;
  return response;
}

/** Uses the stored response as it stands, or validates it, or fetches a new one and stores that. */
respondFromCacheOrNetwork.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
respondFromCacheOrNetwork.steps = "7, 8.26.2, 9-11";
respondFromCacheOrNetwork.omits = "Stale-while-revalidate for navigations, which browsers revalidate first.";
export function* respondFromCacheOrNetwork(
  ua: Agent,
  hop: HttpHop,
  storedResponse: StoredResponse | null,
): Steps<Response> {
  const { fetchParams, httpFetchParams, httpCache, includeCredentials, isNewConnectionFetch } = hop;
  const httpRequest = httpFetchParams.request;
  const { cacheMode, client, mode, cacheTransaction } = httpRequest;
  let response: Response | null = null;
  let revalidatingFlag = false; // 7
  // 8.26.2
  if (storedResponse !== null) {
    const freshness = ua.storedResponseFreshness(storedResponse, httpRequest);
    // 8.26.2.1
    if (cacheMode === "default" && freshness === "stale-while-revalidate" && client && mode !== "navigate") {
      response = responseFrom(storedResponse, "local"); // 8.26.2.1.1-8.26.2.1.2
      ua.revalidateInBackground(fetchParams.request); // 8.26.2.1.3-8.26.2.1.7
    } else {
      // 8.26.2.2
      // 8.26.2.2.1 erratum: for the cache mode no-cache, no response counts as fresh (no-cache-serves-fresh)
      if (freshness !== "fresh") revalidatingFlag = true;
      if (revalidatingFlag && !ua.takesStaleResponse(httpRequest, storedResponse))
        ua.appendValidators(httpRequest, storedResponse); // 8.26.2.2.2
      else response = responseFrom(storedResponse, "local"); // 8.26.2.2.3
    }
  }
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 9
  // 10 left out: WebDriver BiDi
  // 11
  if (response === null) {
    if (cacheMode === "only-if-cached") return networkError("only-if-cached-miss"); // 11.1
    // 11.2
    const forwardResponse =
      ua.reusePostResponse(httpRequest) ??
      (yield* cacheTransaction === null
        ? ua.httpNetworkFetch(httpFetchParams, includeCredentials, isNewConnectionFetch)
        : ua.askServerAboutEntry(hop, cacheTransaction, storedResponse));
    ua.storePostResponse(httpRequest, forwardResponse); // Ours, as is its reuse above
    // Ours: a network error leaves the cache alone.
    if (forwardResponse.error !== null) return forwardResponse;
    // 11.3
    if (!isSafeMethod(httpRequest.method) && forwardResponse.status >= 200 && forwardResponse.status <= 399) {
      if (httpCache !== null) ua.invalidateStoredResponses(httpCache, httpRequest, forwardResponse);
      storedResponse = null;
    }
    // 11.4
    if (revalidatingFlag && storedResponse && ua.confirmsStoredResponse(httpRequest, forwardResponse)) {
      storedResponse = ua.freshenStoredResponse(httpRequest, present(storedResponse), forwardResponse); // 11.4.1
      response = responseFrom(storedResponse, "validated"); // 11.4.2-11.4.3
      ua.dropConnection(fetchParams.controller); // Ours
    }
    // 11.5
    if (response === null) {
      response = forwardResponse; // 11.5.1
      // 11.5.2 erratum: nothing is stored for the cache mode no-store (no-store-stores)
      if (cacheTransaction !== null) ua.writeCacheEntry(hop, cacheTransaction, forwardResponse);
      else if (httpCache !== null) ua.storeResponse(httpCache, httpRequest, forwardResponse);
    }
  }
  // Ours
  if (storedResponse === null || response.cacheState === "") return response;
  return yield* ua.readFromCache(hop, storedResponse, response);
}

/** Logs the use of a stored response. Under `cacheTransactions`, its body may still be on the way. */
readFromCache.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function* readFromCache(
  ua: Agent,
  hop: HttpHop,
  storedResponse: StoredResponse,
  response: Response,
): Steps<Response> {
  const { fetchParams, httpFetchParams } = hop;
  const { sharedBody } = storedResponse;
  if (sharedBody !== undefined && !ua.readsBodyAsItArrives(httpFetchParams.request)) {
    yield* ua.awaitCache(fetchParams, () => (sharedBody.isArriving ? sharedBody.ended : undefined));
    if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
    if (!sharedBody.isWhole) return yield* ua.respondFromCacheOrNetwork(hop, null);
    response = responseFrom({ ...storedResponse, head: headOf(response) }, response.cacheState);
  }
  ua.logCacheUse(httpFetchParams, storedResponse, response.cacheState === "validated");
  if (response.cacheState === "local") {
    fetchParams.timingInfo.finalNetworkRequestStartTime = ua.now;
    fetchParams.timingInfo.finalNetworkResponseStartTime = ua.now;
  }
  if (sharedBody?.isArriving) response.body = sharedBody.join(ua, fetchParams.controller);
  return response;
}

revalidateInBackground.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
revalidateInBackground.steps = "8.26.2.1.3-8.26.2.1.7";
export function revalidateInBackground(ua: Agent, request: Request): void {
  const revalidateRequest = ua.cloneRequest(request); // 8.26.2.1.3
  revalidateRequest.cacheMode = "no-cache"; // 8.26.2.1.4
  revalidateRequest.preventNoCacheCacheControlHeaderModification = true; // 8.26.2.1.5
  revalidateRequest.serviceWorkersMode = "none"; // 8.26.2.1.6
  ua.fetchRevalidation(revalidateRequest); // 8.26.2.1.7
}

fetchRevalidation.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
fetchRevalidation.steps = "8.26.2.1.7";
export function fetchRevalidation(ua: Agent, revalidateRequest: Request): void {
  // Ours: it is a fetch of its own, which has no timing entry and does not outlive its client.
  if (revalidateRequest.client?.activity === "gone") return;
  revalidateRequest.source = "revalidation";
  revalidateRequest.record = 0;
  revalidateRequest.initiatorType = null;
  revalidateRequest.keepalive = false;
  // 8.26.2.1.7 erratum: it goes by way of fetch, so that it joins its client's group (revalidation-has-no-group)
  ua.fetch(revalidateRequest, { useParallelQueue: true });
}

takesStaleResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
takesStaleResponse.steps = "8.26.2.2.2";
export function takesStaleResponse(
  _ua: Agent,
  { cacheMode }: Request,
  _storedResponse: StoredResponse,
): boolean {
  return cacheMode === "force-cache" || cacheMode === "only-if-cached"; // 8.26.2.2.2
}

/** A validator that the page has set itself is not sent twice. */
appendValidators.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendValidators.steps = "8.26.2.2.2.1-8.26.2.2.2.2";
export function appendValidators(_ua: Agent, httpRequest: Request, storedResponse: StoredResponse): void {
  const [etag] = storedResponse.head.headers.lines("etag");
  const [lastModified] = storedResponse.head.headers.lines("last-modified");
  if (etag) httpRequest.headerList.appendIfAbsent("If-None-Match", etag); // 8.26.2.2.2.1
  if (lastModified) httpRequest.headerList.appendIfAbsent("If-Modified-Since", lastModified); // 8.26.2.2.2.2
}

confirmsStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#validation.response";
export function confirmsStoredResponse(
  _ua: Agent,
  _httpRequest: Request,
  forwardResponse: Response,
): boolean {
  return forwardResponse.status === 304;
}
