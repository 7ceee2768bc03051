import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { InParallel, type Steps } from "../agent/threads.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, isLocalUrl } from "../infra/url.ts";
import { type FetchParams, fetchActor, isCanceled } from "./records.ts";
import { currentUrl, isNavigationRequest, type Request } from "./request.ts";
import {
  isNullBodyStatus,
  isRangeStatus,
  networkError,
  type Refusal,
  type Response,
  refreshFilteredResponse,
  refusal,
  unfiltered,
} from "./response.ts";

/** A call that is not recursive is started with `ua.runtime.begin`, and what it returns has been handed over already. */
mainFetch.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function* mainFetch(ua: Agent, fetchParams: FetchParams, recursive: boolean = false): Steps<Response> {
  const { request } = fetchParams; // 1
  let response: Response | null = null; // 2
  const refused = ua.prepareRequest(fetchParams); // 3-10
  if (refused) response = networkError(refused);
  if (!recursive) yield new InParallel(fetchActor(request)); // 11
  response ??= yield* ua.obtainResponse(fetchParams); // 12
  if (recursive) return response; // 13
  // Ours
  if (request.memoryResource !== null && request.source !== "revalidation")
    ua.settleMemoryResource(request.memoryResource, response);
  response = ua.applyResponseTainting(request, response); // 14
  const internalResponse = unfiltered(response); // 15
  if (response.error === null) {
    if (internalResponse.urlList.length === 0) internalResponse.urlList = [...request.urlList]; // 16
    internalResponse.redirectTaint = ua.redirectTaint(request); // 17
    // 18
    if (isNavigationRequest(request))
      internalResponse.navigationTimingAllowValuesList = [...request.navigationTimingAllowValuesList];
    // 19 erratum: steps 16 to 19 pass over a network error, since the handover counts on its timing being opaque
    if (!request.timingAllowFailed) internalResponse.timingAllowPassed = true;
    const blocked = ua.blockResponse(request, response); // 20-21
    if (blocked) response = networkError(blocked);
  }
  const isBodiless = request.method === "HEAD" || request.method === "CONNECT";
  // 22
  if (response.error === null && (isBodiless || isNullBodyStatus(internalResponse.status)))
    internalResponse.body = null;
  // Ours
  refreshFilteredResponse(response);
  ua.explainHiddenHeaders(request, response);
  // 23
  if (request.integrityMetadata !== "") yield* ua.verifyIntegrity(fetchParams, response);
  else ua.fetchResponseHandover(fetchParams, response); // 24
  return response;
}

/** Upgrades the request's URL and settles its referrer. It gives the reason if the request is blocked. */
prepareRequest.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
prepareRequest.steps = "3-10";
export function prepareRequest(ua: Agent, fetchParams: FetchParams): Refusal | null {
  const { request } = fetchParams;
  let refused: Refusal | null = null;
  if (request.localUrlsOnly && !isLocalUrl(currentUrl(request))) refused = refusal("local-urls-only"); // 3
  ua.reportCspViolationsForRequest(request); // 4
  ua.upgradeInsecureRequest(fetchParams); // 5
  ua.upgradeMixedContent(fetchParams); // 6
  refused ??= ua.blockRequest(request); // 7
  // 8
  if (request.referrerPolicy === "")
    request.referrerPolicy = request.policyContainer.referrerPolicy || ua.constants.defaultReferrerPolicy;
  if (request.referrer !== "no-referrer") request.referrer = ua.determineRequestReferrer(request); // 9
  // 10 erratum: a request that a preload serves goes nowhere, so its URL stays that of the response
  if (fetchParams.preloadedResponseCandidate === null) ua.upgradeByHsts(fetchParams);
  return refused;
}

blockRequest.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
blockRequest.steps = "7";
export function blockRequest(ua: Agent, request: Request): Refusal | null {
  // 7
  const blocked =
    ua.blockBadPort(request) ??
    ua.blockMixedContent(request) ??
    ua.blockRequestByCsp(request) ??
    ua.blockByIntegrityPolicy(request);
  if (blocked) return blocked; // 7
  return null;
}

obtainResponse.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
obtainResponse.steps = "12";
obtainResponse.omits = "The webtransport mode.";
export function* obtainResponse(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  const { request } = fetchParams;
  // Ours: a fetch that was canceled meanwhile fails as such, whichever branch it would have taken.
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  const url = currentUrl(request);
  const origin = url.scheme === "blob" ? (request.blobEntry?.environment.origin ?? url.origin) : url.origin;
  // 12, 12.1
  if (fetchParams.preloadedResponseCandidate !== null) return yield* ua.awaitPreloadedResponse(fetchParams);
  // 12.2
  if (
    (isSameOrigin(origin, request.origin) && request.responseTainting === "basic") ||
    url.scheme === "data" ||
    request.mode === "navigate" ||
    request.mode === "websocket"
  ) {
    request.responseTainting = "basic"; // 12.2.1
    return yield* ua.overrideFetch("scheme-fetch", fetchParams); // 12.2.2
  }
  if (request.mode === "same-origin") return networkError("mode-same-origin"); // 12.3
  // 12.4
  if (request.mode === "no-cors") {
    // 12.4.1 erratum: CSP asks for reports that follow no redirect, and means them to reach other origins too
    if (request.redirectMode !== "follow" && request.destination !== "report")
      return networkError("no-cors-redirect-mode");
    request.responseTainting = "opaque"; // 12.4.2
    return yield* ua.overrideFetch("scheme-fetch", fetchParams); // 12.4.3
  }
  if (!isHttpUrl(url)) return networkError("cors-scheme"); // 12.5
  // 12.6
  if (
    request.useCorsPreflight ||
    (request.unsafeRequest &&
      (!ua.isCorsSafelistedMethod(request.method) ||
        ua.corsUnsafeRequestHeaderNames(request.headerList).length > 0))
  ) {
    request.responseTainting = "cors"; // 12.6.1
    const corsWithPreflightResponse = yield* ua.overrideFetch("http-fetch", fetchParams, true); // 12.6.2
    if (corsWithPreflightResponse.error !== null) ua.clearPreflightCacheEntries(request); // 12.6.3
    return corsWithPreflightResponse; // 12.6.4
  }
  request.responseTainting = "cors"; // 12.7, 12.7.1
  return yield* ua.overrideFetch("http-fetch", fetchParams); // 12.7.2
}

awaitPreloadedResponse.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
awaitPreloadedResponse.steps = "12.1.1-12.1.3";
export function* awaitPreloadedResponse(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  // 12.1.1
  while (fetchParams.preloadedResponseCandidate === "pending") {
    yield fetchParams.controller.changed;
    // Ours: the text has no way out of this wait.
    if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  }
  // 12.1.2
  assertSpec(
    fetchParams.preloadedResponseCandidate,
    "A preload that was found gives a response",
    "https://fetch.spec.whatwg.org/#concept-main-fetch",
  );
  return fetchParams.preloadedResponseCandidate; // 12.1.3
}

blockResponse.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
blockResponse.steps = "20-21";
export function blockResponse(ua: Agent, request: Request, response: Response): Refusal | null {
  const internalResponse = unfiltered(response);
  // 20
  const blocked =
    ua.blockMixedContentResponse(request, internalResponse) ??
    ua.blockResponseByCsp(request, internalResponse) ??
    ua.blockByMimeType(internalResponse, request) ??
    ua.blockByNosniff(internalResponse, request);
  if (blocked) return blocked;
  // Ours: HTML makes this check once it has a worker's script.
  const blockedAsWorker = ua.blockWorkerByEmbedderPolicy(request, internalResponse);
  if (blockedAsWorker) return blockedAsWorker;
  // 21
  if (
    response.type === "opaque" &&
    isRangeStatus(internalResponse.status) &&
    internalResponse.rangeRequested &&
    !request.headerList.has("range")
  )
    return refusal("unrequested-range");
  return null;
}
