import type { Agent } from "../agent/agent.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isLocalUrl } from "../infra/url.ts";
import type { PolicyContainer } from "../navigables/policy-container.ts";
import { currentUrl, type Request } from "./request.ts";
import { type Refusal, type Response, refusal, responseUrl } from "./response.ts";

corsCheck.spec = "https://fetch.spec.whatwg.org/#concept-cors-check";
export function corsCheck(ua: Agent, request: Request, response: Response): Refusal | null {
  const allowed = response.headerList.get("access-control-allow-origin");
  if (allowed === null)
    return refusal("cors-origin-missing", response.status >= 300 ? `its status is ${response.status}` : "");
  const hasCredentials = request.credentialsMode === "include";
  if (allowed === "*" && !hasCredentials) return null;
  const origin = ua.serializeRequestOrigin(request);
  if (allowed !== origin) {
    const detail =
      allowed === "*" ? "* does not cover a request with credentials" : `it is ${allowed}, not ${origin}`;
    return refusal("cors-origin-mismatch", detail);
  }
  const allowsCredentials = response.headerList.get("access-control-allow-credentials") === "true";
  return hasCredentials && !allowsCredentials ? refusal("cors-credentials") : null;
}

timingAllowCheck.spec = "https://fetch.spec.whatwg.org/#concept-tao-check";
export function timingAllowCheck(ua: Agent, request: Request, response: Response): boolean {
  if (request.timingAllowFailed) return false;
  const allowed = response.headerList.members("timing-allow-origin");
  if (allowed?.includes("*") || allowed?.includes(ua.serializeRequestOrigin(request))) return true;
  if (request.mode === "navigate" && !isSameOrigin(currentUrl(request).origin, request.origin)) return false;
  return request.responseTainting === "basic";
}

crossOriginResourcePolicyCheck.spec = "https://fetch.spec.whatwg.org/#cross-origin-resource-policy-check";
crossOriginResourcePolicyCheck.omits = "Reports, and so the report-only embedder policy.";
export function crossOriginResourcePolicyCheck(
  _ua: Agent,
  origin: Origin,
  { embedderPolicy }: PolicyContainer,
  response: Response,
  forNavigation: boolean,
): Refusal | null {
  const target = responseUrl(response)?.origin;
  if (target === undefined || (forNavigation && embedderPolicy === "unsafe-none")) return null;
  const policy = response.headerList.get("cross-origin-resource-policy");
  if (policy === "cross-origin" || isSameOrigin(origin, target)) return null;
  if (policy === "same-origin") return refusal("corp", policy);
  if (policy === "same-site") {
    const isSameSite = origin.schemelessSite === target.schemelessSite;
    return isSameSite && (origin.scheme === "https" || target.scheme !== "https")
      ? null
      : refusal("corp", policy);
  }
  const isRequired =
    embedderPolicy === "require-corp" ||
    (embedderPolicy === "credentialless" && (forNavigation || response.requestIncludesCredentials));
  return isRequired ? refusal("corp", `the embedder policy ${embedderPolicy} needs that header`) : null;
}

/** Erratum credentialless-inverted: it is a request that no redirect has tainted that keeps its credentials. */
embedderPolicyAllowsCredentials.spec =
  "https://fetch.spec.whatwg.org/#cross-origin-embedder-policy-allows-credentials";
export function embedderPolicyAllowsCredentials(ua: Agent, request: Request): boolean {
  if (request.mode !== "no-cors" || request.policyContainer.embedderPolicy !== "credentialless") return true;
  return (
    isSameOrigin(request.origin, currentUrl(request).origin) && ua.redirectTaint(request) === "same-origin"
  );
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
