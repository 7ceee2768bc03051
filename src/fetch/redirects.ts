import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import type { FetchParams } from "./records.ts";
import { beforeRedirect, logRedirect } from "./redirect-log.ts";
import { currentUrl, type Request } from "./request.ts";
import { networkError, type Refusal, type Response, refusal, unfiltered } from "./response.ts";

/** They are in lower case. */
requestBodyHeaderNames.spec = "https://fetch.spec.whatwg.org/#request-body-header-name";
export function requestBodyHeaderNames(_ua: Agent): string[] {
  return ["content-encoding", "content-language", "content-location", "content-type"];
}

httpRedirectFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function* httpRedirectFetch(ua: Agent, fetchParams: FetchParams, response: Response): Steps<Response> {
  const { request } = fetchParams; // 1
  const internalResponse = unfiltered(response); // 2
  const locationUrl = ua.locationUrl(internalResponse, currentUrl(request).fragment); // 3
  if (locationUrl === null) return response; // 4
  // 5
  if (locationUrl === "failure")
    return networkError("redirect-bad-location", internalResponse.headerList.get("location") ?? "");
  const refused = ua.checkRedirect(request, internalResponse, locationUrl); // 6-11
  if (refused) return networkError(refused);
  // Ours
  ua.dropConnection(fetchParams.controller);
  const { workerStream } = fetchParams.controller;
  fetchParams.controller.workerStream = null;
  workerStream?.fail({ reason: "terminated" });
  if (request.memoryResource !== null) ua.noteResourceRedirect(request.memoryResource, internalResponse);
  ua.applyRedirect(fetchParams, internalResponse, locationUrl); // 12-19
  let recursive = true; // 20
  // 21
  if (request.redirectMode === "manual") {
    // 21.1
    assertSpec(
      request.mode === "navigate",
      "Only a navigation follows a manual redirect",
      "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch",
    );
    recursive = false; // 21.2
    ua.reopenFetch(fetchParams); // Ours
  }
  return yield* ua.mainFetch(fetchParams, recursive); // 22
}

/** Counts the redirect, or gives the reason why it is not followed. */
checkRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
checkRedirect.steps = "6-11";
export function checkRedirect(
  ua: Agent,
  request: Request,
  internalResponse: Response,
  locationUrl: Url,
): Refusal | null {
  if (!isHttpUrl(locationUrl)) return refusal("redirect-scheme", locationUrl.scheme); // 6
  if (request.redirectCount >= ua.constants.redirectLimit) return refusal("redirect-limit"); // 7
  request.redirectCount++; // 8
  const { includesCredentials, origin } = locationUrl;
  // 9
  if (request.mode === "cors" && includesCredentials && !isSameOrigin(request.origin, origin))
    return refusal("redirect-userinfo");
  if (request.responseTainting === "cors" && includesCredentials) return refusal("redirect-userinfo"); // 10
  // 11
  if (internalResponse.status !== 303 && request.body !== null && request.body.source === null)
    return refusal("stream-not-replayable");
  return null;
}

/** Turns the request into that of the next hop. */
applyRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
applyRedirect.steps = "12-19";
export function applyRedirect(
  ua: Agent,
  fetchParams: FetchParams,
  internalResponse: Response,
  locationUrl: Url,
): void {
  const { request } = fetchParams;
  const before = beforeRedirect(request); // Ours
  ua.rewriteMethodOnRedirect(request, internalResponse.status); // 12
  // 13
  if (!isSameOrigin(currentUrl(request).origin, locationUrl.origin)) {
    for (const { key } of request.headerList.all)
      if (ua.isCorsNonWildcardRequestHeaderName(key)) request.headerList.delete(key);
  }
  // 14
  if (request.body?.source)
    request.body = ua.safelyExtractBody({ kind: "byte sequence", bytes: request.body.source }).body;
  const { timingInfo } = fetchParams; // 15
  timingInfo.redirectEndTime = timingInfo.postRedirectStartTime = ua.now; // 16
  timingInfo.redirectStartTime ??= timingInfo.startTime; // 17
  request.urlList.push(locationUrl); // 18
  ua.setReferrerPolicyOnRedirect(request, internalResponse); // 19
  logRedirect(ua, fetchParams, internalResponse, before); // Ours
}

rewriteMethodOnRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
rewriteMethodOnRedirect.steps = "12";
export function rewriteMethodOnRedirect(ua: Agent, request: Request, status: number): void {
  const { method } = request;
  // 12
  if (
    ((status === 301 || status === 302) && method === "POST") ||
    (status === 303 && method !== "GET" && method !== "HEAD")
  ) {
    // 12.1
    request.method = "GET";
    request.body = null;
    for (const headerName of ua.requestBodyHeaderNames()) request.headerList.delete(headerName); // 12.2
  }
}

/** A manual redirect's response was handed over, which finished the fetch. Its next hop belongs to the fetch group again. */
reopenFetch.spec = "https://fetch.spec.whatwg.org/#done-flag";
export function reopenFetch(ua: Agent, fetchParams: FetchParams): void {
  fetchParams.request.done = false;
  ua.addFetchRecord(fetchParams);
}
