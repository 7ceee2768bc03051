import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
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
import { currentUrl, type ReferrerCut, type ReferrerPolicy, type Request } from "./request.ts";

determineRequestReferrer.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
export function determineRequestReferrer(ua: Agent, request: Request): Url | "no-referrer" {
  const policy = request.referrerPolicy; // 1
  const environment = request.client; // 2
  // 3
  const referrerSource =
    request.referrer === "client"
      ? ua.referrerSourceOfClient(environment) // 3.1
      : request.referrer; // 3.2
  if (referrerSource === "no-referrer") return withoutSource(request, null);
  const strippedUrl = ua.stripUrlForReferrer(referrerSource); // 4
  const referrerOrigin = ua.stripUrlForReferrer(referrerSource, true); // 5
  // Ours: the later steps take both for URLs, though stripping can leave none.
  if (strippedUrl === "no-referrer" || referrerOrigin === "no-referrer")
    return withoutSource(request, referrerSource);
  const referrerUrl =
    strippedUrl.href.length > ua.constants.referrerLengthLimit ? referrerOrigin : strippedUrl; // 6
  // 7 left out: it is optional, and this agent hides no more than the policy asks
  const referrer = ua.applyReferrerPolicy(request, policy, referrerUrl, referrerOrigin); // 8
  // Ours
  if (referrer === "no-referrer" || referrer.href !== referrerUrl.href)
    noteCut(request, "policy", strippedUrl);
  else if (referrerUrl !== strippedUrl) noteCut(request, "length", strippedUrl);
  return referrer;
}

/** Keeps why the referrer is less than its source, for reports. */
function noteCut(request: Request, cause: ReferrerCut["cause"], source: Url | null): void {
  request.referrerCut = { cause, policy: request.referrerPolicy, source, target: currentUrl(request) };
}

function withoutSource(request: Request, source: Url | null): "no-referrer" {
  if (request.client !== null) noteCut(request, "source", source);
  return "no-referrer";
}

referrerSourceOfClient.spec = "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
referrerSourceOfClient.steps = "3.1";
export function referrerSourceOfClient(_ua: Agent, environment: Environment | null): Url | "no-referrer" {
  // 3.1: a navigation from the address bar has no client
  if (environment === null) return "no-referrer";
  // 3.1.1
  if (environment.document !== null) {
    let { document } = environment; // 3.1.1.1
    if (document.origin.isOpaque) return "no-referrer"; // 3.1.1.2
    // 3.1.1.3
    while (matchesAboutSrcdoc(document.url) && document.navigable.container !== null)
      document = document.navigable.container.document;
    return document.url; // 3.1.1.4
  }
  return environment.creationUrl; // 3.1.2
}

function isDowngrade(referrerUrl: Url, request: Request): boolean {
  return isPotentiallyTrustworthyUrl(referrerUrl) && !isPotentiallyTrustworthyUrl(currentUrl(request));
}

/** Chooses between the referrer's URL, its origin and nothing. */
applyReferrerPolicy.spec = "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
applyReferrerPolicy.steps = "8";
export function applyReferrerPolicy(
  _ua: Agent,
  request: Request,
  policy: ReferrerPolicy,
  referrerUrl: Url,
  referrerOrigin: Url,
): Url | "no-referrer" {
  // 8
  switch (policy) {
    case "no-referrer": // 8.1
      return "no-referrer";
    case "origin": // 8.2
      return referrerOrigin;
    case "unsafe-url": // 8.3
      return referrerUrl;
    case "strict-origin": // 8.4
      if (isDowngrade(referrerUrl, request)) return "no-referrer"; // 8.4.1
      return referrerOrigin; // 8.4.2
    case "": // Main fetch has put the default in its place.
    case "strict-origin-when-cross-origin": // 8.5
      if (isSameOrigin(referrerUrl.origin, currentUrl(request).origin)) return referrerUrl; // 8.5.1
      if (isDowngrade(referrerUrl, request)) return "no-referrer"; // 8.5.2
      return referrerOrigin; // 8.5.3
    case "same-origin": // 8.6
      if (isSameOrigin(referrerUrl.origin, currentUrl(request).origin)) return referrerUrl; // 8.6.1
      return "no-referrer"; // 8.6.2
    case "origin-when-cross-origin": // 8.7
      if (isSameOrigin(referrerUrl.origin, currentUrl(request).origin)) return referrerUrl; // 8.7.1
      return referrerOrigin; // 8.7.2
    case "no-referrer-when-downgrade": // 8.8
      if (isDowngrade(referrerUrl, request)) return "no-referrer"; // 8.8.1
      return referrerUrl; // 8.8.2
  }
}

stripUrlForReferrer.spec = "https://w3c.github.io/webappsec-referrer-policy/#strip-url";
export function stripUrlForReferrer(_ua: Agent, url: Url, originOnly = false): Url | "no-referrer" {
  // 1: its type says so
  if (isLocalUrl(url)) return "no-referrer"; // 2
  url = withoutCredentials(url); // 3-4
  url = withFragment(url, null); // 5
  // 6
  if (originOnly) return parseUrl(url.origin.serialized) ?? "no-referrer"; // 6.1-6.2: what is left is its origin
  return url; // 7
}
