import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { isOneOf } from "../infra/lists.ts";
import type { ReferrerPolicy, Request } from "./request.ts";
import type { Response } from "./response.ts";

const legacyMetaPolicies = new Map<string, ReferrerPolicy>([
  ["never", "no-referrer"],
  ["always", "unsafe-url"],
  ["origin-when-crossorigin", "origin-when-cross-origin"],
]);

/** The header's grammar has only letters and hyphens. A value outside it is a failure, which names no policy. */
function extractPolicyTokens(ua: Agent, headerList: HeaderList): readonly string[] {
  const tokens = ua.extractHeaderListValues("Referrer-Policy", headerList);
  return tokens === null || tokens === "failure" || tokens.some((token) => /[^a-z-]/i.test(token))
    ? []
    : tokens;
}

/** It takes the response's header list, which is all that it reads. */
parseReferrerPolicyHeader.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#parse-referrer-policy-from-header";
export function parseReferrerPolicyHeader(ua: Agent, headerList: HeaderList): ReferrerPolicy {
  const policyTokens = extractPolicyTokens(ua, headerList); // 1
  let policy: ReferrerPolicy = ""; // 2
  for (const token of policyTokens)
    if (isOneOf(ua.enumerations.ReferrerPolicy, token) && token !== "") policy = token; // 3
  return policy; // 4
}

setReferrerPolicyOnRedirect.spec =
  "https://w3c.github.io/webappsec-referrer-policy/#set-requests-referrer-policy-on-redirect";
export function setReferrerPolicyOnRedirect(ua: Agent, request: Request, actualResponse: Response): void {
  const policy = ua.parseReferrerPolicyHeader(actualResponse.headerList); // 1
  if (policy !== "") request.referrerPolicy = policy; // 2
}

parseReferrerPolicyAttribute.spec =
  "https://html.spec.whatwg.org/multipage/urls-and-fetching.html#referrer-policy-attribute";
export function parseReferrerPolicyAttribute(ua: Agent, value: string | null | undefined): ReferrerPolicy {
  const keyword = value?.toLowerCase();
  return isOneOf(ua.enumerations.ReferrerPolicy, keyword) ? keyword : "";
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
