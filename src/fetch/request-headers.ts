import type { Agent } from "../agent/agent.ts";
import { hasPrecondition, hasValidator } from "../storage/cache-policy.ts";
import type { Request } from "./request.ts";

includesCredentials.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
includesCredentials.steps = "8.3-8.4";
export function includesCredentials(ua: Agent, request: Request): boolean {
  // 8.3
  let includeCredentials =
    request.credentialsMode === "include" ||
    (request.credentialsMode === "same-origin" && request.responseTainting === "basic");
  if (includeCredentials && !ua.embedderPolicyAllowsCredentials(request)) includeCredentials = false; // 8.4
  return includeCredentials;
}

appendContentLengthHeader.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendContentLengthHeader.steps = "8.5-8.9";
export function appendContentLengthHeader(_ua: Agent, httpRequest: Request): void {
  const { body, method, headerList } = httpRequest;
  const contentLength = body?.length ?? null; // 8.5
  let contentLengthHeaderValue: string | null = null; // 8.6
  if (body === null && (method === "POST" || method === "PUT")) contentLengthHeaderValue = "0"; // 8.7
  if (contentLength !== null) contentLengthHeaderValue = String(contentLength); // 8.8
  if (contentLengthHeaderValue !== null) headerList.append("Content-Length", contentLengthHeaderValue); // 8.9
}

/** The headers that the browser adds to each hop of a request. */
appendRequestHeaders.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendRequestHeaders.steps = "8.11-8.22";
export function appendRequestHeaders(
  ua: Agent,
  httpRequest: Request,
  includeCredentials: boolean,
  isAuthenticationFetch: boolean,
): void {
  const { headerList } = httpRequest;
  // 8.11
  if (typeof httpRequest.referrer !== "string") {
    const referrerValue = httpRequest.referrer.href; // 8.11.1
    headerList.append("Referer", referrerValue); // 8.11.2
  }
  ua.appendOriginHeader(httpRequest); // 8.12
  ua.appendFetchMetadataHeaders(httpRequest); // 8.13
  ua.appendPurposeHeader(httpRequest); // 8.14: with what Prerendering adds to the step
  // 8.15 left out: only a live network sends User-Agent, and adds it itself
  ua.keepConditionalRequestFromCache(httpRequest); // 8.16
  ua.appendCacheHeaders(httpRequest); // 8.17-8.18
  if (headerList.has("range")) headerList.append("Accept-Encoding", "identity"); // 8.19
  // 8.20 left out: connections, whose own headers these are, such as Host and Accept-Encoding
  // 8.21
  if (includeCredentials) {
    ua.appendCookieHeader(httpRequest); // 8.21.1
    ua.appendAuthorizationHeader(httpRequest, isAuthenticationFetch); // 8.21.2
  }
  // 8.22 left out: HTTP authentication with a proxy, since there is no proxy
}

keepConditionalRequestFromCache.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
keepConditionalRequestFromCache.steps = "8.16";
export function keepConditionalRequestFromCache(_ua: Agent, httpRequest: Request): void {
  const { cacheMode, headerList } = httpRequest;
  // 8.16
  if (cacheMode === "default" && (hasValidator(headerList) || hasPrecondition(headerList)))
    httpRequest.cacheMode = "no-store";
}

appendCacheHeaders.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendCacheHeaders.steps = "8.17-8.18";
export function appendCacheHeaders(_ua: Agent, httpRequest: Request): void {
  const { cacheMode, headerList } = httpRequest;
  // 8.17
  if (cacheMode === "no-cache" && !httpRequest.preventNoCacheCacheControlHeaderModification)
    headerList.appendIfAbsent("Cache-Control", "max-age=0");
  // 8.18
  if (cacheMode === "no-store" || cacheMode === "reload") {
    headerList.appendIfAbsent("Pragma", "no-cache"); // 8.18.1
    headerList.appendIfAbsent("Cache-Control", "no-cache"); // 8.18.2
  }
}
