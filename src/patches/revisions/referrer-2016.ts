import { definePatch } from "../../agent/patch.ts";
import type { ReferrerPolicy } from "../../fetch/request.ts";
import { crossOriginByFirstUrl, oldReferrerConstants, policiesByToken } from "./old-referrer.ts";

const policies = policiesByToken("origin-when-cross-origin");

const ifKnown = (policy: ReferrerPolicy): ReferrerPolicy => policies.get(policy) ?? "";

export default definePatch({
  id: "referrer-2016",
  summary: "Referrer Policy in May 2016: the whole URL is sent by default, and there are only five policies",
  constants: oldReferrerConstants,
  algorithms: (base) => ({
    ...crossOriginByFirstUrl(base),

    parseReferrerPolicyHeader(ua, headers) {
      const tokens = ua.extractHeaderListValues("Referrer-Policy", headers);
      if (tokens === null || tokens === "failure") return "";
      return tokens.map((token) => policies.get(token.toLowerCase())).findLast(Boolean) ?? "";
    },

    parseReferrerPolicyAttribute: (ua, value) => ifKnown(base.parseReferrerPolicyAttribute(ua, value)),

    applyRequestOptions(ua, request, init) {
      base.applyRequestOptions(ua, request, init);
      request.referrerPolicy = ifKnown(request.referrerPolicy);
    },
  }),
});
