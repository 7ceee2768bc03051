import type { CspPolicy } from "../fetch/csp-syntax.ts";
import type { ReferrerPolicy } from "../fetch/request.ts";

/** It never changes, so sharing one is cloning it. https://html.spec.whatwg.org/multipage/browsers.html#policy-container */
export interface PolicyContainer {
  readonly cspList: readonly CspPolicy[];
  /** The policies that only report. */
  readonly monitoredCspList: readonly CspPolicy[];
  readonly embedderPolicy: "unsafe-none" | "require-corp" | "credentialless";
  /** Empty until something sets it: then the agent's default applies. */
  readonly referrerPolicy: ReferrerPolicy;
  /** The destinations that Integrity-Policy guards. */
  readonly integrityDestinations: readonly string[];
}

export const emptyPolicyContainer: PolicyContainer = {
  cspList: [],
  monitoredCspList: [],
  embedderPolicy: "unsafe-none",
  referrerPolicy: "",
  integrityDestinations: [],
};

/** An embedder policy needs a secure context, and nothing inside an insecure one is secure. */
export function nestedPolicies(
  own: PolicyContainer,
  parent: { isSecureContext: boolean } | undefined,
): PolicyContainer {
  return parent?.isSecureContext === false ? { ...own, embedderPolicy: "unsafe-none" } : own;
}
