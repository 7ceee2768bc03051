import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { isOneOf } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import {
  isLocalUrl,
  isPotentiallyTrustworthyUrl,
  matchesAboutSrcdoc,
  parseUrl,
  type Url,
  withFragment,
  withoutCredentials,
} from "../infra/url.ts";
import {
  currentUrl,
  type ReferrerCut,
  type ReferrerPolicy,
  type Request,
  referrerPolicies,
} from "./request.ts";
import type { Response } from "./response.ts";

const legacyMetaPolicies = new Map<string, ReferrerPolicy>([
  ["never", "no-referrer"],
  ["always", "unsafe-url"],
  ["origin-when-crossorigin", "origin-when-cross-origin"],
]);

parseReferrerPolicyHeader.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#parse-referrer-policy-from-header";
export function parseReferrerPolicyHeader(_ua: Agent, headers: HeaderList): ReferrerPolicy {
  const tokens = headers.tokens("referrer-policy");
  if (tokens === null || tokens === "failure" || tokens.some((token) => /[^a-z-]/i.test(token))) return "";
  return tokens.findLast((token) => isOneOf(referrerPolicies, token)) ?? "";
}

parseReferrerPolicyAttribute.spec =
  "https://html.spec.whatwg.org/multipage/urls-and-fetching.html#referrer-policy-attribute";
export function parseReferrerPolicyAttribute(_ua: Agent, value: string | null | undefined): ReferrerPolicy {
  const keyword = value?.toLowerCase();
  return isOneOf(referrerPolicies, keyword) ? keyword : "";
}

applyMetaReferrer.spec = "https://html.spec.whatwg.org/multipage/semantics.html#meta-referrer";
export function applyMetaReferrer(
  ua: Agent,
  environment: Environment,
  content: string,
  _isInHead = true,
): void {
  const keyword = content.toLowerCase();
  const legacy = keyword === "default" ? ua.constants.defaultReferrerPolicy : legacyMetaPolicies.get(keyword);
  const referrerPolicy = legacy ?? ua.parseReferrerPolicyAttribute(keyword);
  if (referrerPolicy !== "") environment.policyContainer = { ...environment.policyContainer, referrerPolicy };
}

setReferrerPolicyOnRedirect.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#set-requests-referrer-policy-on-redirect";
export function setReferrerPolicyOnRedirect(ua: Agent, request: Request, response: Response): void {
  request.referrerPolicy = ua.parseReferrerPolicyHeader(response.headerList) || request.referrerPolicy;
}

referrerSourceOfClient.spec = "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
export function referrerSourceOfClient(ua: Agent, client: Environment | null): Url | "no-referrer" {
  if (client === null) return "no-referrer";
  if (client.document === null) return client.creationUrl;
  if (client.origin.isOpaque) return "no-referrer";
  return matchesAboutSrcdoc(client.document.url)
    ? ua.referrerSourceOfClient(client.parent)
    : client.document.url;
}

determineRequestReferrer.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
export function determineRequestReferrer(ua: Agent, request: Request): Url | "no-referrer" {
  const source = request.referrer === "client" ? ua.referrerSourceOfClient(request.client) : request.referrer;
  const whole = source === "no-referrer" ? null : ua.stripUrlForReferrer(source, false);
  const origin = source === "no-referrer" ? null : ua.stripUrlForReferrer(source, true);
  if (whole === null || origin === null) {
    if (request.client !== null) noteCut(request, "source", source === "no-referrer" ? null : source);
    return "no-referrer";
  }
  const url = whole.href.length > ua.constants.referrerLengthLimit ? origin : whole;
  const referrer = ua.applyReferrerPolicy(request, url, origin);
  if (referrer === "no-referrer" || referrer.href !== url.href) noteCut(request, "policy", whole);
  else if (url !== whole) noteCut(request, "length", whole);
  return referrer;
}

function noteCut(request: Request, cause: ReferrerCut["cause"], source: Url | null): void {
  request.referrerCut = { cause, policy: request.referrerPolicy, source, target: currentUrl(request) };
}

/** Chooses between the referrer's URL, its origin and nothing. */
applyReferrerPolicy.spec = "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
export function applyReferrerPolicy(
  _ua: Agent,
  request: Request,
  url: Url,
  origin: Url,
): Url | "no-referrer" {
  const target = currentUrl(request);
  const staysHome = isSameOrigin(url.origin, target.origin);
  const isDowngrade = isPotentiallyTrustworthyUrl(url) && !isPotentiallyTrustworthyUrl(target);
  switch (request.referrerPolicy) {
    case "no-referrer":
      return "no-referrer";
    case "origin":
      return origin;
    case "unsafe-url":
      return url;
    case "strict-origin":
      return isDowngrade ? "no-referrer" : origin;
    case "same-origin":
      return staysHome ? url : "no-referrer";
    case "origin-when-cross-origin":
      return staysHome ? url : origin;
    case "no-referrer-when-downgrade":
      return isDowngrade ? "no-referrer" : url;
    case "":
    case "strict-origin-when-cross-origin":
      if (staysHome) return url;
      return isDowngrade ? "no-referrer" : origin;
  }
}

stripUrlForReferrer.spec = "https://w3c.github.io/webappsec-referrer-policy/#strip-url";
export function stripUrlForReferrer(_ua: Agent, url: Url, originOnly: boolean): Url | null {
  if (isLocalUrl(url)) return null;
  return originOnly ? parseUrl(url.origin.serialized) : withFragment(withoutCredentials(url), null);
}
