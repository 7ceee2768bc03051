import type { Agent } from "../agent/agent.ts";
import { reasons } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import { createFetchParams, type FetchParams, isCanceled } from "./records.ts";
import { createRequest, currentUrl, type Request } from "./request.ts";
import { isOkStatus, type Refusal, type Response, refusal } from "./response.ts";
import { createTimingInfo } from "./timing-info.ts";

/** What a preflight's response allows. Header names are in lower case. */
export interface PreflightGrant {
  readonly methods: readonly string[];
  readonly headerNames: readonly string[];
}

function whyPreflight(ua: Agent, { method, headerList: headers, useCorsPreflight, body }: Request): string {
  const causes = ua
    .corsUnsafeRequestHeaderNames(headers)
    .map((name) => (name === "content-type" ? `the type ${headers.get(name)}` : `the header ${name}`));
  if (!ua.isCorsSafelistedMethod(method)) causes.unshift(`the method ${method}`);
  if (useCorsPreflight)
    causes.push(body?.source === null ? "a stream as its body" : "a listener on its upload");
  return `it has ${causes.join(", ")}`;
}

/** The name that is not granted, with what looks as if it should have covered it. */
function nearMiss(name: string, granted: readonly string[], honoursWildcard: boolean): string {
  const other = granted.find((each) => each.toLowerCase() === name.toLowerCase());
  if (other !== undefined) return `${name}; it allows ${other}, and case matters`;
  if (!granted.includes("*")) return name;
  return `${name}; * does not cover ${honoursWildcard ? "it" : "a request with credentials"}`;
}

preflightIfNeeded.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
export function* preflightIfNeeded(ua: Agent, params: FetchParams): Steps<Refusal | null> {
  const { request } = params;
  const methodNeedsGrant = request.useCorsPreflight || !ua.isCorsSafelistedMethod(request.method);
  const isCached =
    (!methodNeedsGrant || ua.hasPreflightCacheMatch(request, "method", request.method)) &&
    ua
      .corsUnsafeRequestHeaderNames(request.headerList)
      .every((name) => ua.hasPreflightCacheMatch(request, "header", name));
  if (!isCached) {
    const refused = yield* ua.corsPreflightFetch(params);
    if (isCanceled(params)) return ua.appropriateNetworkError(params).error;
    if (refused) {
      const why = refusal("preflight-required", whyPreflight(ua, request));
      ua.emit({
        type: "explanation",
        what: "preflight-needed",
        fetch: params.id,
        url: currentUrl(request),
        ...why,
      });
    }
    return refused;
  }
  ua.emit({ type: "cache-used", fetch: params.id, url: currentUrl(request), how: "preflight" });
  return null;
}

corsPreflightFetch.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
export function* corsPreflightFetch(ua: Agent, { id, request }: FetchParams): Steps<Refusal | null> {
  const own = createFetchParams(ua.nextId(), ua.createPreflightRequest(request), createTimingInfo(ua.now));
  const response = yield* ua.httpNetworkOrCacheFetch({ ...own, id });
  ua.dropConnection(own.controller);
  return ua.processPreflightResponse(request, response);
}

/** The text gives it no client, which leaves it no partition. It has its request's. */
createPreflightRequest.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
export function createPreflightRequest(ua: Agent, request: Request): Request {
  const { source, initiator, destination, origin, referrer, referrerPolicy } = request;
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
  preflight.headerList.append("Accept", "*/*");
  preflight.headerList.append("Access-Control-Request-Method", request.method);
  const names = ua.corsUnsafeRequestHeaderNames(request.headerList);
  if (names.length > 0) preflight.headerList.append("Access-Control-Request-Headers", names.join(","));
  return preflight;
}

processPreflightResponse.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
export function processPreflightResponse(ua: Agent, request: Request, response: Response): Refusal | null {
  if (response.error !== null) return refusal("preflight-network", reasons[response.error.reason][0]);
  const corsFailure = ua.corsCheck(request, response);
  if (corsFailure)
    return refusal(
      "preflight-cors",
      [reasons[corsFailure.reason][0], corsFailure.detail].filter(Boolean).join("; "),
    );
  if (!isOkStatus(response.status)) return refusal("preflight-status", String(response.status));
  const methods = response.headerList.tokens("access-control-allow-methods");
  const names = response.headerList.tokens("access-control-allow-headers");
  if (methods === "failure" || names === "failure") return refusal("preflight-malformed");
  const grant = {
    methods: methods ?? (request.useCorsPreflight ? [request.method] : []),
    headerNames: (names ?? []).map((name) => name.toLowerCase()),
  };
  const refused = ua.checkPreflightGrant(request, grant);
  if (refused === null) ua.storePreflightGrant(request, grant, response);
  return refused;
}

checkPreflightGrant.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
export function checkPreflightGrant(
  ua: Agent,
  request: Request,
  { methods, headerNames }: PreflightGrant,
): Refusal | null {
  const { method } = request;
  const honoursWildcard = request.credentialsMode !== "include";
  if (
    !methods.includes(method) &&
    !ua.isCorsSafelistedMethod(method) &&
    !(honoursWildcard && methods.includes("*"))
  ) {
    return refusal("preflight-method", nearMiss(method, methods, honoursWildcard));
  }
  const hasWildcard = honoursWildcard && headerNames.includes("*");
  for (const name of ua.corsUnsafeRequestHeaderNames(request.headerList)) {
    if (headerNames.includes(name) || (hasWildcard && !ua.isCorsNonWildcardRequestHeaderName(name))) continue;
    return refusal("preflight-header", nearMiss(name, headerNames, honoursWildcard));
  }
  return null;
}
