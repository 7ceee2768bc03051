import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, isLocalUrl } from "../infra/url.ts";
import { type FetchParams, fetchActor, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import {
  isNullBodyStatus,
  networkError,
  type Refusal,
  type Response,
  refusal,
  unfiltered,
} from "./response.ts";

/** Main fetch when it is not recursive: the checks on the caller's stack, and the rest in parallel. */
startMainFetch.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function startMainFetch(ua: Agent, params: FetchParams): void {
  const blocked = ua.prepareHop(params);
  ua.runtime.inParallel(fetchActor(params.request), "fetch", ua.mainFetch(params, blocked));
}

mainFetch.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function* mainFetch(ua: Agent, params: FetchParams, blocked: Refusal | null): Steps {
  const fetched = blocked ? networkError(blocked) : yield* ua.fetchByMode(params);
  // A manual redirect can be followed only once its response has been handed over whole.
  const { controller } = params;
  const { nextManualRedirectSteps } = controller;
  controller.nextManualRedirectSteps = null;
  const response = ua.finishResponse(params.request, fetched);
  const verified =
    params.request.integrityMetadata === "" ? response : yield* ua.verifyIntegrity(params, response);
  if (verified.error === null) controller.nextManualRedirectSteps = nextManualRedirectSteps;
  ua.fetchResponseHandover(params, verified);
}

/** What main fetch does to the request before each hop. It gives the reason when the hop is blocked. */
prepareHop.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function prepareHop(ua: Agent, params: FetchParams): Refusal | null {
  const { request } = params;
  ua.reportCspViolationsForRequest(request);
  ua.upgradeInsecureRequest(params);
  ua.upgradeMixedContent(params);
  const blocked =
    (request.localUrlsOnly && !isLocalUrl(currentUrl(request)) ? refusal("local-urls-only") : null) ??
    ua.blockBadPort(request) ??
    ua.blockMixedContent(request) ??
    ua.blockRequestByCsp(request) ??
    ua.blockByIntegrityPolicy(request);
  if (request.referrerPolicy === "") {
    request.referrerPolicy = request.policyContainer.referrerPolicy || ua.constants.defaultReferrerPolicy;
  }
  if (request.referrer !== "no-referrer") request.referrer = ua.determineRequestReferrer(request);
  if (params.preloadedResponseCandidate === null) ua.upgradeByHsts(params);
  return blocked;
}

fetchByMode.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
fetchByMode.omits = "The websocket and webtransport modes.";
export function* fetchByMode(ua: Agent, params: FetchParams): Steps<Response> {
  const { request } = params;
  while (params.preloadedResponseCandidate === "pending" && !isCanceled(params))
    yield params.controller.changed;
  if (isCanceled(params)) return ua.appropriateNetworkError(params);
  if (params.preloadedResponseCandidate !== null && params.preloadedResponseCandidate !== "pending")
    return params.preloadedResponseCandidate;
  const url = currentUrl(request);
  const origin = url.scheme === "blob" ? (request.blobEntry?.environment.origin ?? url.origin) : url.origin;
  const staysHome = isSameOrigin(origin, request.origin) && request.responseTainting === "basic";
  if (staysHome || url.scheme === "data" || request.mode === "navigate") {
    request.responseTainting = "basic";
  } else if (request.mode === "same-origin") {
    return networkError("mode-same-origin");
  } else if (request.mode === "no-cors") {
    // CSP asks for reports that follow no redirect, and means them to reach other origins too.
    if (request.redirectMode !== "follow" && request.destination !== "report")
      return networkError("no-cors-redirect-mode");
    request.responseTainting = "opaque";
  } else {
    return isHttpUrl(url) ? yield* ua.corsFetch(params) : networkError("cors-scheme");
  }
  return (
    ua.potentiallyOverrideResponse(request) ??
    (isHttpUrl(url) ? yield* ua.httpFetch(params, false) : ua.schemeFetch(params))
  );
}

corsFetch.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function* corsFetch(ua: Agent, params: FetchParams): Steps<Response> {
  const { request } = params;
  const needsPreflight =
    request.useCorsPreflight ||
    (request.unsafeRequest &&
      (!ua.isCorsSafelistedMethod(request.method) ||
        ua.corsUnsafeRequestHeaderNames(request.headerList).length > 0));
  request.responseTainting = "cors";
  const response = ua.potentiallyOverrideResponse(request) ?? (yield* ua.httpFetch(params, needsPreflight));
  if (needsPreflight && response.error !== null) ua.clearPreflightCacheEntries(request);
  return response;
}

/** The hook for a user agent's own interventions. This one has none. */
potentiallyOverrideResponse.spec = "https://fetch.spec.whatwg.org/#concept-override-fetch";
export function potentiallyOverrideResponse(_ua: Agent, _request: Request): Response | null {
  return null;
}

appropriateNetworkError.spec = "https://fetch.spec.whatwg.org/#appropriate-network-error";
export function appropriateNetworkError(_ua: Agent, { controller }: FetchParams): Response {
  return networkError(controller.state === "aborted" ? "aborted" : "terminated");
}

/** The last checks on a response, and its filtering. A network error's timing stays opaque. */
finishResponse.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function finishResponse(ua: Agent, request: Request, response: Response): Response {
  if (response.error !== null) return response;
  const internal = unfiltered(response);
  if (internal.urlList.length === 0) internal.urlList = [...request.urlList];
  internal.redirectTaint = ua.redirectTaint(request);
  internal.timingAllowPassed = !request.timingAllowFailed;
  const blocked =
    ua.blockMixedContentResponse(request, internal) ??
    ua.blockResponseByCsp(request, internal) ??
    ua.blockByMimeType(request, internal) ??
    ua.blockByNosniff(request, internal) ??
    ua.blockWorkerByEmbedderPolicy(request, internal) ??
    ua.blockUnrequestedRange(request, internal);
  if (blocked) return networkError(blocked);
  if (request.method === "HEAD" || isNullBodyStatus(internal.status)) internal.body = null;
  const type = response.type === "opaqueredirect" ? response.type : request.responseTainting;
  return ua.filterResponse(request, internal, type);
}
