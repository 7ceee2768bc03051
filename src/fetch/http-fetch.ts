import type { Agent } from "../agent/agent.ts";
import { present } from "../agent/errors.ts";
import type { Steps } from "../agent/threads.ts";
import { explainPreflight } from "./cors-explanations.ts";
import { type FetchParams, fetchActor, isCanceled } from "./records.ts";
import { currentUrl, isNavigationRequest, type Request } from "./request.ts";
import { isRedirectStatus, networkError, type Response, unfiltered } from "./response.ts";

httpFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
export function* httpFetch(ua: Agent, fetchParams: FetchParams, makeCorsPreflight = false): Steps<Response> {
  const { request } = fetchParams; // 1
  let response: Response | null = null; // 2
  let internalResponse: Response | null = null; // 2
  response = ua.serviceWorkers && (yield* ua.askServiceWorker(fetchParams)); // 3
  // Ours: what steps 3.5.5 and 3.5.7 leave to be done with the part's result.
  if (response !== null) internalResponse = unfiltered(response);
  if (response?.error) return response;
  // 4
  if (response === null) {
    // 4.1
    if (makeCorsPreflight && ua.needsPreflight(request)) {
      const failure = yield* ua.runPreflight(fetchParams); // 4.1.1-4.1.2
      if (failure) return failure;
    } else if (makeCorsPreflight) {
      ua.emit({ type: "cache-used", fetch: fetchParams.id, url: currentUrl(request), how: "preflight" }); // Ours
    }
    if (request.redirectMode === "follow") request.serviceWorkersMode = "none"; // 4.2
    response = internalResponse = yield* ua.httpNetworkOrCacheFetch(fetchParams); // 4.3
    // Ours: a network error keeps its own reason, whatever the checks below would say of it.
    if (response.error !== null) return response;
    // 4.4
    const corsFailure = request.responseTainting === "cors" ? ua.corsCheck(request, response) : null;
    if (corsFailure) return networkError(corsFailure);
    if (!ua.timingAllowCheck(request, response)) request.timingAllowFailed = true; // 4.5
  }
  // Ours: the navigation has followed the earlier redirects, and would refuse a response that says it has too.
  if (request.passedOn !== null) response.urlList = [currentUrl(request)];
  if (request.resultingClient !== null) ua.attachReservedClient(request.resultingClient, response); // Ours
  // 5: the request has its client's policy container
  if (request.responseTainting === "opaque" || response.type === "opaque") {
    const blocked = ua.crossOriginResourcePolicyCheck(
      request.origin,
      request,
      request.destination,
      present(internalResponse),
    );
    if (blocked) return networkError(blocked);
  }
  if (isRedirectStatus(present(internalResponse).status))
    response = yield* ua.handleRedirectResponse(fetchParams, response); // 6
  return response; // 7
}

/** Whether the preflight cache lacks something that the request needs. */
needsPreflight.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
needsPreflight.steps = "4.1";
export function needsPreflight(ua: Agent, request: Request): boolean {
  // 4.1
  return (
    (ua.methodCacheEntryMatch(request.method, request) === null &&
      (!ua.isCorsSafelistedMethod(request.method) || request.useCorsPreflight)) ||
    ua
      .corsUnsafeRequestHeaderNames(request.headerList)
      .some((headerName) => ua.headerNameCacheEntryMatch(headerName, request) === null)
  );
}

/** Gives the network error that ends the fetch, or null if it may go on. */
runPreflight.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
runPreflight.steps = "4.1.1-4.1.2";
export function* runPreflight(ua: Agent, fetchParams: FetchParams): Steps<Response | null> {
  const preflightResponse = yield* ua.corsPreflightFetch(fetchParams.request); // 4.1.1
  // Ours: the preflight has a controller of its own, so it has not noticed.
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  if (preflightResponse.error !== null) explainPreflight(ua, fetchParams); // Ours
  if (preflightResponse.error !== null) return preflightResponse; // 4.1.2
  return null;
}

handleRedirectResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
handleRedirectResponse.steps = "6.1-6.3";
export function* handleRedirectResponse(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
): Steps<Response> {
  const { request, controller } = fetchParams;
  const internalResponse = unfiltered(response);
  if (isNavigationRequest(request)) ua.appendNavigationTimingAllowValues(request, internalResponse); // 6.1
  // 6.2 left out: connections, since a response comes only once its request has been sent whole
  // 6.3
  switch (request.redirectMode) {
    case "error": // 6.3.1
      return networkError("redirect-mode-error"); // 6.3.1.1
    case "manual": // 6.3.2
      // 6.3.2.1
      // A navigation that a service worker sends on has nobody to follow its redirects but the navigation itself.
      if (request.mode === "navigate" && request.passedOn === null) {
        controller.nextManualRedirectSteps = () =>
          ua.runtime.begin(fetchActor(request), "fetch", ua.followManualRedirect(fetchParams, response));
        return response;
      }
      return ua.filterResponse(internalResponse, "opaqueredirect"); // 6.3.2.2
    case "follow": // 6.3.3
      // 6.3.3.1 left out: WebDriver BiDi
      return yield* ua.followRedirect(fetchParams, response); // 6.3.3.2
  }
}

followManualRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
followManualRedirect.steps = "6.3.2.1";
export function* followManualRedirect(ua: Agent, fetchParams: FetchParams, response: Response): Steps {
  const { request } = fetchParams;
  const hops = request.urlList.length;
  // 6.3.2.1 erratum: the text drops an error that the redirect itself gives, so that a navigation would hang
  const { error } = yield* ua.httpRedirectFetch(fetchParams, response);
  if (request.urlList.length > hops) return;
  ua.reopenFetch(fetchParams);
  ua.fetchResponseHandover(fetchParams, networkError(error ?? "redirect-bad-location"));
}

/** Only a redirect that is followed automatically passes through here. */
followRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
followRedirect.steps = "6.3.3.2";
export function followRedirect(ua: Agent, fetchParams: FetchParams, response: Response): Steps<Response> {
  return ua.httpRedirectFetch(fetchParams, response); // 6.3.3.2
}
