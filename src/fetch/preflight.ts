import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { describeUngranted, whyPreflightFailed } from "./cors-explanations.ts";
import { createFetchParams } from "./records.ts";
import { createRequest, type Request } from "./request.ts";
import { isOkStatus, networkError, type Refusal, type Response, refusal } from "./response.ts";
import { createTimingInfo } from "./timing-info.ts";

/** What a preflight's response allows. Header names are in lower case. */
export interface PreflightGrant {
  readonly methods: readonly string[];
  readonly headerNames: readonly string[];
}

corsPreflightFetch.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
export function* corsPreflightFetch(ua: Agent, request: Request): Steps<Response> {
  const preflight = ua.createPreflightRequest(request); // 1-5
  // 6: it is logged under the number of the request's own fetch
  const fetchParams = {
    ...createFetchParams(ua.nextId(), preflight, createTimingInfo(ua.now)),
    id: request.fetch,
  };
  const response = yield* ua.httpNetworkOrCacheFetch(fetchParams);
  ua.dropConnection(fetchParams.controller); // Ours
  const corsFailure = response.error ?? ua.corsCheck(request, response);
  // 7
  if (corsFailure === null && isOkStatus(response.status)) {
    const grant = ua.extractPreflightGrant(request, response); // 7.1-7.4
    if (grant === "failure") return networkError("preflight-malformed");
    const refused = ua.checkPreflightGrant(request, grant); // 7.5-7.7
    if (refused) return networkError(refused);
    const maxAge = ua.extractPreflightMaxAge(response); // 7.8-7.10
    if (ua.settings.preflightMaxAge === 0) return response; // 7.11
    ua.storePreflightGrant(request, grant, maxAge); // 7.12-7.15
    return response; // 7.16
  }
  return networkError(whyPreflightFailed(response, corsFailure)); // 8
}

createPreflightRequest.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
createPreflightRequest.steps = "1-5";
export function createPreflightRequest(ua: Agent, request: Request): Request {
  const { source, initiator, destination, origin, referrer, referrerPolicy } = request;
  // 1 erratum: the text gives it no client, which would leave it no partition, so it has the request's
  const preflight = createRequest(request.urlList[0], request.client, {
    source,
    method: "OPTIONS",
    urlList: [...request.urlList],
    initiator,
    destination,
    origin,
    referrer,
    referrerPolicy,
    mode: "cors",
    responseTainting: "cors",
  });
  preflight.headerList.append("Accept", "*/*"); // 2
  preflight.headerList.append("Access-Control-Request-Method", request.method); // 3
  const headers = ua.corsUnsafeRequestHeaderNames(request.headerList); // 4
  // 5
  if (headers.length > 0) {
    const value = headers.join(","); // 5.1
    preflight.headerList.append("Access-Control-Request-Headers", value); // 5.2
  }
  return preflight;
}

extractPreflightGrant.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
extractPreflightGrant.steps = "7.1-7.4";
export function extractPreflightGrant(
  ua: Agent,
  request: Request,
  response: Response,
): PreflightGrant | "failure" {
  let methods = ua.extractHeaderListValues("Access-Control-Allow-Methods", response.headerList); // 7.1
  const headerNames = ua.extractHeaderListValues("Access-Control-Allow-Headers", response.headerList); // 7.2
  if (methods === "failure" || headerNames === "failure") return "failure"; // 7.3
  if (methods === null && request.useCorsPreflight) methods = [request.method]; // 7.4
  return { methods: methods ?? [], headerNames: headerNames?.map((name) => name.toLowerCase()) ?? [] };
}

checkPreflightGrant.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
checkPreflightGrant.steps = "7.5-7.7";
export function checkPreflightGrant(
  ua: Agent,
  request: Request,
  { methods, headerNames }: PreflightGrant,
): Refusal | null {
  const { method, headerList } = request;
  const honoursWildcard = request.credentialsMode !== "include";
  // 7.5
  if (
    !methods.includes(method) &&
    !ua.isCorsSafelistedMethod(method) &&
    !(honoursWildcard && methods.includes("*"))
  )
    return refusal("preflight-method", describeUngranted(method, methods, honoursWildcard));
  const hasWildcard = honoursWildcard && headerNames.includes("*");
  // 7.6: where there is no wildcard, this is left to the next step, which names the first header that is missing
  for (const { key } of hasWildcard ? headerList.all : []) {
    if (ua.isCorsNonWildcardRequestHeaderName(key) && !headerNames.includes(key))
      return refusal("preflight-header", describeUngranted(key, headerNames, honoursWildcard));
  }
  // 7.7
  for (const unsafeName of ua.corsUnsafeRequestHeaderNames(headerList)) {
    if (!headerNames.includes(unsafeName) && !hasWildcard)
      return refusal("preflight-header", describeUngranted(unsafeName, headerNames, honoursWildcard));
  }
  return null;
}

function secondsOf(values: readonly string[] | null | "failure"): number | null | "failure" {
  return values === null || values === "failure" ? values : Number(values[0]);
}

/** In milliseconds. */
extractPreflightMaxAge.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
extractPreflightMaxAge.steps = "7.8-7.10";
export function extractPreflightMaxAge(ua: Agent, response: Response): number {
  let maxAge = secondsOf(ua.extractHeaderListValues("Access-Control-Max-Age", response.headerList)); // 7.8
  if (maxAge === "failure" || maxAge === null) maxAge = ua.constants.preflightDefaultMaxAge; // 7.9
  if (maxAge > ua.settings.preflightMaxAge / 1000) maxAge = ua.settings.preflightMaxAge / 1000; // 7.10
  return maxAge * 1000; // Ours
}
