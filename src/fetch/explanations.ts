import type { Agent } from "../agent/agent.ts";
import type { WireRequest } from "../agent/network.ts";
import { isSameOrigin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { Happening } from "./events.ts";
import type { FetchParams } from "./records.ts";
import { type ReferrerCut, type Request, requestWith } from "./request.ts";
import { type Refusal, refusal } from "./response.ts";

function describePolicy(ua: Agent, request: Request, policy: Request["referrerPolicy"]): string {
  const { policyRedirect, policyContainer, client } = request;
  if (policyRedirect && policy === request.referrerPolicy)
    return `${policy}, from the redirect at ${policyRedirect.hrefWithoutFragment}`;
  if (policy === policyContainer.referrerPolicy) return `${policy}, from the page's header or <meta>`;
  if (policyContainer.referrerPolicy === "" && policy === ua.constants.defaultReferrerPolicy)
    return `${policy}, the default`;
  if (client === null) return `${policy}, as when the page was first requested`;
  return `${policy}, from the element, rel=noreferrer or the call's own option`;
}

function whyCut(
  ua: Agent,
  request: Request,
  { cause, policy, source, target }: ReferrerCut,
  url: Url,
): Refusal {
  if (cause === "length") return refusal("referrer-too-long", `${source?.href.length} characters`);
  if (source === null) return refusal("referrer-none", "its document has an opaque origin");
  if (cause === "source") return refusal("referrer-none", `${source.scheme}: URLs are never sent`);
  const isUnconditional = policy === "no-referrer" || policy === "origin";
  const isEarlier = !isSameOrigin(target.origin, url.origin);
  const step = `${isEarlier ? "an earlier hop went" : "it goes"} from ${source.origin.serialized} to ${target.origin.serialized}`;
  const isSaid = !isUnconditional && !isSameOrigin(source.origin, target.origin);
  return refusal("referrer-policy", `${describePolicy(ua, request, policy)}${isSaid ? `; ${step}` : ""}`);
}

/** Null for a whole referrer, and for a URL that the user typed, where none is expected. */
function whyLessReferrer(ua: Agent, request: Request, url: Url): Refusal | null {
  const { referrer, referrerCut, isUserInitiated, mode, referrerPolicy } = request;
  if (referrerCut) return whyCut(ua, request, referrerCut, url);
  if (referrer !== "no-referrer" || isUserInitiated) return null;
  if (mode !== "navigate") return refusal("referrer-none", "it was made without one");
  return referrerPolicy === "no-referrer"
    ? refusal("referrer-policy", describePolicy(ua, request, referrerPolicy))
    : refusal("referrer-none", "the history entry keeps none");
}

function whyNullOrigin(ua: Agent, request: Request): Refusal[] {
  const { origin, urlList, mode, responseTainting, referrerPolicy } = request;
  if (origin.isOpaque) return [refusal("origin-opaque")];
  const causes: Refusal[] = [];
  if (mode !== "cors" && responseTainting !== "cors" && ua.referrerPolicyHidesOrigin(request))
    causes.push(refusal("origin-referrer-policy", describePolicy(ua, request, referrerPolicy)));
  const [first, ...later] = urlList;
  const hop = later.findIndex(
    (_, index) =>
      ua.serializeRequestOrigin(requestWith(request, { urlList: [first, ...later.slice(0, index + 1)] })) ===
      "null",
  );
  if (hop >= 0) {
    const detail = `from ${urlList[hop]?.hrefWithoutFragment} to ${later[hop]?.hrefWithoutFragment}`;
    causes.push(refusal("origin-redirected", detail));
  }
  return causes;
}

/** Logs why a request is on the wire in spite of the cache, and why its headers lack what they might have had. */
explainWireRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
explainWireRequest.steps = "8.5";
export function explainWireRequest(
  ua: Agent,
  { request, originalRequest = request }: FetchParams,
  wire: WireRequest,
  includeCredentials: boolean,
): void {
  const { id: hop, fetch, url, headers, method } = wire;
  const tell = (what: Happening, why: Refusal | null): void => {
    if (why) ua.emit({ type: "explanation", what, fetch, hop, url, reason: why.reason, detail: why.detail });
  };
  if (headers.get("origin") === "null")
    for (const why of whyNullOrigin(ua, request)) tell("origin-null", why);
  if (wire.isPreflight) return;
  tell(headers.has("referer") ? "referer-trimmed" : "referer-missing", whyLessReferrer(ua, request, url));
  ua.explainWithheldCookies(request, wire, includeCredentials);
  if (method !== "GET" && method !== "HEAD") return;
  const validates = headers.has("if-none-match") || headers.has("if-modified-since");
  tell(validates ? "cache-revalidated" : "cache-passed-over", ua.whyCacheIsNotUsed(originalRequest, request));
}
