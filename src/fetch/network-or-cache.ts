import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { StoredResponse } from "../storage/stores.ts";
import { bodyFromBytes } from "./body.ts";
import { type FetchParams, isCanceled, withRequest } from "./records.ts";
import { keepaliveShortfall } from "./refused-call.ts";
import { cloneRequest, type Request } from "./request.ts";
import { createResponse, networkError, type Response } from "./response.ts";

const conditionalHeaders = new Set([
  "if-modified-since",
  "if-none-match",
  "if-unmodified-since",
  "if-match",
  "if-range",
]);

httpNetworkOrCacheFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
httpNetworkOrCacheFetch.omits = "HTTP and proxy authentication, and partial content in the cache.";
export function* httpNetworkOrCacheFetch(
  ua: Agent,
  params: FetchParams,
  isAuthenticationFetch = false,
  isNewConnectionFetch = false,
): Steps<Response> {
  const { request } = params;
  if (isCanceled(params)) return ua.appropriateNetworkError(params);
  if (request.keepalive && !ua.admitKeepaliveRequest(request))
    return networkError("keepalive-cap", keepaliveShortfall(ua, request));
  const includeCredentials = ua.includesCredentials(request);
  const httpRequest = ua.createHttpRequest(request, includeCredentials);
  if (includeCredentials) ua.appendAuthorizationHeader(httpRequest, isAuthenticationFetch);
  const stored = ua.selectStoredResponse(httpRequest);
  let response =
    (stored && ua.serveFromCache(params, httpRequest, stored)) ??
    (yield* ua.forwardRequest(params, httpRequest, stored, includeCredentials));
  if (response.error !== null) return response;
  response.urlList = httpRequest.urlList;
  response.rangeRequested = httpRequest.headerList.has("range");
  response.requestIncludesCredentials = includeCredentials;
  if (response.status === 401)
    response = yield* ua.handleUnauthorized(params, response, isAuthenticationFetch);
  if (response.status === 407) return ua.handleProxyChallenge(params, response);
  if (isAuthenticationFetch) ua.createAuthenticationEntry(request, response);
  if (response.status !== 421 || isNewConnectionFetch || request.body?.source === null) return response;
  ua.dropConnection(params.controller);
  return yield* ua.httpNetworkOrCacheFetch(params, isAuthenticationFetch, true);
}

/** A copy of the request with the headers of this one hop. */
createHttpRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
createHttpRequest.omits = "User-Agent, Accept-Encoding, Host and the headers of the connection.";
export function createHttpRequest(ua: Agent, request: Request, includeCredentials: boolean): Request {
  const httpRequest = cloneRequest(request);
  const { headerList: headers, body, method, referrer } = httpRequest;
  const length = body === null && (method === "POST" || method === "PUT") ? 0 : (body?.length ?? null);
  if (length !== null) headers.append("Content-Length", String(length));
  if (typeof referrer !== "string") headers.append("Referer", referrer.href);
  ua.appendOriginHeader(httpRequest);
  ua.appendFetchMetadataHeaders(httpRequest);
  ua.appendPurposeHeader(httpRequest);
  ua.appendCacheHeaders(httpRequest);
  if (headers.has("range")) headers.append("Accept-Encoding", "identity");
  if (includeCredentials) ua.appendCookieHeader(httpRequest);
  return httpRequest;
}

appendCacheHeaders.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
export function appendCacheHeaders(_ua: Agent, request: Request): void {
  const { headerList: headers } = request;
  if (request.cacheMode === "default" && headers.all.some(({ key }) => conditionalHeaders.has(key))) {
    request.cacheMode = "no-store";
  }
  if (request.cacheMode === "no-cache" && !request.preventNoCacheCacheControlHeaderModification) {
    headers.appendIfAbsent("Cache-Control", "max-age=0");
  } else if (request.cacheMode === "no-store" || request.cacheMode === "reload") {
    headers.appendIfAbsent("Pragma", "no-cache");
    headers.appendIfAbsent("Cache-Control", "no-cache");
  }
}

function responseFromCache(stored: StoredResponse, cacheState: Response["cacheState"]): Response {
  const response = createResponse(stored.head, bodyFromBytes(stored.body));
  response.cacheState = cacheState;
  return response;
}

/** Gives the stored response if it can be used as it stands. The no-cache mode revalidates even a fresh one. */
serveFromCache.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
serveFromCache.omits = "Stale-while-revalidate for navigations, which revalidate first, as in Chromium.";
export function serveFromCache(
  ua: Agent,
  params: FetchParams,
  httpRequest: Request,
  stored: StoredResponse,
): Response | null {
  const { cacheMode } = httpRequest;
  if (cacheMode === "no-cache") return null;
  const freshness = ua.storedResponseFreshness(stored, httpRequest);
  if (cacheMode === "default" && freshness !== "fresh") {
    if (freshness === "stale" || httpRequest.client === null || httpRequest.mode === "navigate") return null;
    ua.revalidateInBackground(params.request);
  }
  const why = ua.whyCacheIsUsed(httpRequest, stored);
  const how = why.reason === "cache-fresh" ? "fresh" : "stale";
  ua.emit({ type: "cache-used", fetch: params.id, url: stored.url, how, ...why });
  ua.explainSharedEntry(httpRequest, stored);
  params.timingInfo.finalNetworkRequestStartTime = ua.now;
  params.timingInfo.finalNetworkResponseStartTime = ua.now;
  return responseFromCache(stored, "local");
}

revalidateInBackground.spec = "https://fetch.spec.whatwg.org/#concept-stale-while-revalidate-response";
export function revalidateInBackground(ua: Agent, request: Request): void {
  if (request.client?.activity === "gone") return;
  const revalidation = cloneRequest(request);
  revalidation.source = "revalidation";
  revalidation.record = 0;
  revalidation.cacheMode = "no-cache";
  revalidation.preventNoCacheCacheControlHeaderModification = true;
  revalidation.initiatorType = null;
  revalidation.keepalive = false;
  ua.fetch(revalidation, { useParallelQueue: true });
}

forwardRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
export function* forwardRequest(
  ua: Agent,
  params: FetchParams,
  httpRequest: Request,
  stale: StoredResponse | null,
  includeCredentials: boolean,
): Steps<Response> {
  if (httpRequest.cacheMode === "only-if-cached") return networkError("only-if-cached-miss");
  if (stale !== null) ua.appendValidators(httpRequest, stale);
  const response = yield* ua.httpNetworkFetch(withRequest(params, httpRequest), includeCredentials);
  if (response.error !== null) return response;
  ua.invalidateStoredResponses(httpRequest, response);
  if (stale === null || response.status !== 304) {
    ua.storeResponse(httpRequest, response);
    return response;
  }
  ua.dropConnection(params.controller);
  ua.emit({ type: "cache-used", fetch: params.id, url: stale.url, how: "validated" });
  ua.explainSharedEntry(httpRequest, stale);
  return responseFromCache(ua.freshenStoredResponse(stale, response), "validated");
}
