import { currentUrl, type ReferrerPolicy } from "../../fetch/request.ts";
import { HeaderList } from "../../infra/header-list.ts";
import type { Quirk } from "../quirk.ts";

/** What each policy that minds downgrades does when there is none. */
const withoutDowngrades: Partial<Record<ReferrerPolicy, ReferrerPolicy>> = {
  "no-referrer-when-downgrade": "unsafe-url",
  "strict-origin": "origin",
  "strict-origin-when-cross-origin": "origin-when-cross-origin",
};

export const referrerDowngradeByScheme: Quirk = {
  id: "referrer-downgrade-by-scheme",
  summary:
    "For the referrer, any request from `https:` to `http:` is a downgrade, even to `localhost`, and no other is.",
  source: "observed",
  breaks: {
    "referrer-default": "Only leaving https: counts as a downgrade",
    "referrer-obeys-policy": "Only leaving https: counts as a downgrade",
  },
  algorithms: (base) => ({
    applyReferrerPolicy(ua, request, policy, url, origin) {
      const lax = withoutDowngrades[policy];
      if (lax && url.scheme === "https" && currentUrl(request).scheme === "http") return "no-referrer";
      return base.applyReferrerPolicy(ua, request, lax ?? policy, url, origin);
    },
  }),
};

export const referrerPolicyIgnoresCase: Quirk = {
  id: "referrer-policy-ignores-case",
  summary: "The value of a `Referrer-Policy` header is read without regard to case.",
  source: "observed",
  algorithms: (base) => ({
    parseReferrerPolicyHeader(ua, headers) {
      const lines = headers
        .lines("referrer-policy")
        .map((line) => ["Referrer-Policy", line.toLowerCase()] as const);
      return base.parseReferrerPolicyHeader(ua, HeaderList.from(lines));
    },
  }),
};

export const redirectReferrerPolicyLenient: Quirk = {
  id: "redirect-referrer-policy-lenient",
  summary: "A redirect's `Referrer-Policy` header counts even if some of its members are malformed.",
  source: "observed",
  algorithms: () => ({
    setReferrerPolicyOnRedirect(ua, request, { headerList }) {
      const tokens = ua.getDecodeAndSplit("Referrer-Policy", headerList) ?? [];
      const policies = tokens.map((token) => ua.parseReferrerPolicyAttribute(token));
      request.referrerPolicy = policies.findLast(Boolean) ?? request.referrerPolicy;
    },
  }),
};
