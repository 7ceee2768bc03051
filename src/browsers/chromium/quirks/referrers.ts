import type { Agent } from "../../../agent/agent.ts";
import type { ReferrerPolicy, Request } from "../../../fetch/request.ts";
import type { PolicyContainer } from "../../../navigables/policy-container.ts";

export function effectivePolicy(ua: Agent, own: ReferrerPolicy, inherited: PolicyContainer): ReferrerPolicy {
  return own || inherited.referrerPolicy || ua.constants.defaultReferrerPolicy;
}

/** Gives a request its referrer ahead of main fetch. */
export function settleReferrer(ua: Agent, request: Request): void {
  if (request.referrer === "no-referrer") return;
  request.referrerPolicy = effectivePolicy(ua, request.referrerPolicy, request.policyContainer);
  request.referrer = ua.determineRequestReferrer(request);
}
