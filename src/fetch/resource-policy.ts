import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { SpecViolation } from "../agent/errors.ts";
import { isOneOf } from "../infra/lists.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isLocalUrl } from "../infra/url.ts";
import type { PolicyContainer } from "../navigables/policy-container.ts";
import { currentUrl, type Destination, type Request } from "./request.ts";
import { type Refusal, type Response, refusal, responseUrl } from "./response.ts";

// https://fetch.spec.whatwg.org/#queue-a-cross-origin-embedder-policy-corp-violation-report left out: the Reporting API is not modelled
// https://fetch.spec.whatwg.org/#serialize-a-response-url-for-reporting left out: the Reporting API is not modelled

crossOriginResourcePolicyCheck.spec = "https://fetch.spec.whatwg.org/#cross-origin-resource-policy-check";
crossOriginResourcePolicyCheck.omits = "Reports, and so the report-only embedder policy.";
export function crossOriginResourcePolicyCheck(
  ua: Agent,
  origin: Origin,
  settingsObject: Pick<Environment, "policyContainer">,
  _destination: Destination,
  response: Response,
  forNavigation?: boolean,
): Refusal | null {
  forNavigation ??= false; // 1
  const { embedderPolicy } = settingsObject.policyContainer; // 2
  // 3
  if (!ua.crossOriginResourcePolicyInternalCheck(origin, "unsafe-none", response, forNavigation))
    return whyBlocked(response, embedderPolicy);
  // 4 left out: the Reporting API is not modelled
  if (ua.crossOriginResourcePolicyInternalCheck(origin, embedderPolicy, response, forNavigation)) return null; // 5
  // 6 left out: the Reporting API is not modelled
  return whyBlocked(response, embedderPolicy); // 7
}

function whyBlocked({ headerList }: Response, embedderPolicy: string): Refusal {
  const policy = headerList.get("cross-origin-resource-policy");
  const isOwn = policy === "same-origin" || policy === "same-site";
  return refusal("corp", isOwn ? policy : `the embedder policy ${embedderPolicy} needs that header`);
}

/** True is allowed. */
crossOriginResourcePolicyInternalCheck.spec =
  "https://fetch.spec.whatwg.org/#cross-origin-resource-policy-internal-check";
export function crossOriginResourcePolicyInternalCheck(
  _ua: Agent,
  origin: Origin,
  embedderPolicyValue: PolicyContainer["embedderPolicy"],
  response: Response,
  forNavigation: boolean,
): boolean {
  const url = responseUrl(response);
  // Ours: a response with no URL is one that the browser made up.
  if (url === null) return true;
  if (forNavigation && embedderPolicyValue === "unsafe-none") return true; // 1
  let policy = response.headerList.get("cross-origin-resource-policy"); // 2
  if (!isOneOf(["same-origin", "same-site", "cross-origin"], policy)) policy = null; // 3
  // 4
  if (policy === null) {
    switch (embedderPolicyValue) {
      case "unsafe-none": // 4.1
        break;
      case "credentialless": // 4.2
        if (response.requestIncludesCredentials || forNavigation) policy = "same-origin";
        break;
      case "require-corp": // 4.3
        policy = "same-origin";
    }
  }
  // 5
  switch (policy) {
    case null: // 5.1
    case "cross-origin":
      return true;

    case "same-origin": // 5.2
      return isSameOrigin(origin, url.origin);
    case "same-site": // 5.3
      return (
        origin.schemelessSite === url.origin.schemelessSite &&
        (origin.scheme === "https" || url.origin.scheme !== "https")
      );
  }
  // Ours: step 3 leaves no other value.
  throw new SpecViolation(
    `No step says what the policy ${policy} allows`,
    "https://fetch.spec.whatwg.org/#cross-origin-resource-policy-internal-check",
  );
}

embedderPolicyAllowsCredentials.spec =
  "https://fetch.spec.whatwg.org/#cross-origin-embedder-policy-allows-credentials";
export function embedderPolicyAllowsCredentials(ua: Agent, request: Request): boolean {
  // 1: a request has a real origin from the start
  if (request.mode !== "no-cors") return true; // 2
  if (request.client === null) return true; // 3
  if (request.policyContainer.embedderPolicy !== "credentialless") return true; // 4: the request has its client's
  // 5 erratum: it is a request that no redirect has tainted that keeps its credentials (credentialless-inverted)
  if (isSameOrigin(request.origin, currentUrl(request).origin) && ua.redirectTaint(request) === "same-origin")
    return true;
  return false; // 6
}

blockWorkerByEmbedderPolicy.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#check-a-global-object's-embedder-policy";
export function blockWorkerByEmbedderPolicy(ua: Agent, request: Request, response: Response): Refusal | null {
  if (request.destination !== "worker" || request.policyContainer.embedderPolicy === "unsafe-none")
    return null;
  const url = currentUrl(request);
  return isLocalUrl(url) || ua.obtainEmbedderPolicy(response, url) !== "unsafe-none"
    ? null
    : refusal("embedder-policy");
}
