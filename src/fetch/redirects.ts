import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url, withFragment } from "../infra/url.ts";
import { type FetchParams, fetchActor } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { isRedirectStatus, networkError, type Refusal, type Response, refusal } from "./response.ts";

locationUrl.spec = "https://fetch.spec.whatwg.org/#concept-response-location-url";
export function locationUrl(_ua: Agent, response: Response, requestUrl: Url): Url | null | "failure" {
  if (!isRedirectStatus(response.status)) return null;
  const [location, ...others] = response.headerList.lines("location");
  if (location === undefined) return null;
  // Header values are bytes. Browsers escape those past ASCII as they stand, so UTF-8 comes through whole.
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const url = others.every((other) => other === location) ? parseUrl(escaped, requestUrl) : null;
  if (url === null) return "failure";
  return url.fragment === null ? withFragment(url, requestUrl.fragment) : url;
}

httpRedirectFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function* httpRedirectFetch(ua: Agent, params: FetchParams, response: Response): Steps<Response> {
  const location = ua.locationUrl(response, currentUrl(params.request));
  if (location === null) return response;
  const refused = ua.applyRedirect(params, response, location);
  return refused ? networkError(refused) : yield* ua.mainFetch(params, true);
}

/** The text drops an error that the redirect itself gives here, so a navigation would hang. It is handed over. */
followManualRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function followManualRedirect(ua: Agent, params: FetchParams, response: Response): void {
  const location = ua.locationUrl(response, currentUrl(params.request));
  const refused = ua.applyRedirect(params, response, location ?? "failure");
  params.request.done = false;
  ua.addFetchRecord(params);
  if (refused) ua.fetchResponseHandover(params, networkError(refused));
  else ua.runtime.begin(fetchActor(params.request), "fetch", ua.mainFetch(params, false));
}

/** Turns the request into that of the next hop, or gives the reason why there is none. */
applyRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function applyRedirect(
  ua: Agent,
  params: FetchParams,
  response: Response,
  location: Url | "failure",
): Refusal | null {
  const { request, timingInfo } = params;
  if (location === "failure")
    return refusal("redirect-bad-location", response.headerList.get("location") ?? "");
  const refused = ua.checkRedirect(request, response, location);
  if (refused) return refused;
  ua.dropConnection(params.controller);
  const { method } = request;
  ua.rewriteMethodOnRedirect(request, response.status);
  const [from, { referrerPolicy }] = [currentUrl(request), request];
  const losesAuthorization =
    !isSameOrigin(from.origin, location.origin) && request.headerList.has("authorization");
  if (losesAuthorization) request.headerList.delete("authorization");
  timingInfo.redirectStartTime ??= timingInfo.startTime;
  timingInfo.redirectEndTime = ua.now;
  timingInfo.postRedirectStartTime = ua.now;
  request.urlList.push(location);
  ua.setReferrerPolicyOnRedirect(request, response);
  if (request.referrerPolicy !== referrerPolicy) request.policyRedirect = from;
  ua.emit({
    type: "fetch-redirected",
    fetch: params.id,
    status: response.status,
    headers: response.headerList,
    url: location,
  });
  // A 303 asks for a GET, and so by custom does the 302 that answers a form.
  const isMeant = response.status === 303 || (response.status === 302 && request.mode === "navigate");
  if (request.method !== method && !isMeant) {
    const why = refusal("redirect-method", `this is a ${response.status}`);
    ua.emit({ type: "explanation", what: "method-changed", fetch: params.id, url: location, ...why });
  }
  if (losesAuthorization) {
    const why = refusal(
      "authorization-redirected",
      `from ${from.origin.serialized} to ${location.origin.serialized}`,
    );
    ua.emit({ type: "explanation", what: "authorization-dropped", fetch: params.id, url: location, ...why });
  }
  return null;
}

checkRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function checkRedirect(
  ua: Agent,
  request: Request,
  response: Response,
  location: Url,
): Refusal | null {
  if (!isHttpUrl(location)) return refusal("redirect-scheme", location.scheme);
  if (request.urlList.length > ua.constants.redirectLimit) return refusal("redirect-limit");
  const leavesHome = request.mode === "cors" && !isSameOrigin(request.origin, location.origin);
  if (location.includesCredentials && (leavesHome || request.responseTainting === "cors"))
    return refusal("redirect-userinfo");
  return response.status !== 303 && request.body?.source === null ? refusal("stream-not-replayable") : null;
}

rewriteMethodOnRedirect.spec = "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch";
export function rewriteMethodOnRedirect(_ua: Agent, request: Request, status: number): void {
  const { method } = request;
  const becomesGet =
    status === 303 ? method !== "GET" && method !== "HEAD" : status <= 302 && method === "POST";
  if (!becomesGet) return;
  request.method = "GET";
  request.body = null;
  for (const name of ["encoding", "language", "location", "type"])
    request.headerList.delete(`content-${name}`);
}
