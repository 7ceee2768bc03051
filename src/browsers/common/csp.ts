import type { Quirk } from "../quirk.ts";

export const cspCheckedFirst: Quirk = {
  id: "csp-checked-first",
  summary:
    "CSP is checked before bad ports and mixed content, so it reports a request that those would block anyway.",
  source: "observed",
  algorithms: (base) => ({
    blockRequest: (ua, request) => ua.blockRequestByCsp(request) ?? base.blockRequest(ua, request),
  }),
};

export const integrityPolicyForScripts: Quirk = {
  id: "integrity-policy-for-scripts",
  summary: "The `Integrity-Policy` header guards scripts, but not style sheets.",
  source: "observed",
  algorithms: (base) => ({
    blockByIntegrityPolicy: (ua, request) =>
      request.destination === "script" ? base.blockByIntegrityPolicy(ua, request) : null,
  }),
};
