import { currentUrl, isTopLevelNavigation, type ReferrerPolicy } from "../../../fetch/request.ts";
import {
  redirectReferrerPolicyLenient,
  referrerDowngradeByScheme,
  referrerPolicyIgnoresCase,
} from "../../common/referrers.ts";
import type { Quirk } from "../../quirk.ts";
import { isOfSameDomain } from "./sites.ts";

const downgradeByScheme: Quirk = {
  ...referrerDowngradeByScheme,
  source: "dom/security/ReferrerInfo.cpp: ReferrerInfo::HandleSecureToInsecureReferral",
};

const LAX: readonly ReferrerPolicy[] = [
  "unsafe-url",
  "no-referrer-when-downgrade",
  "origin-when-cross-origin",
];

const laxPoliciesIgnored: Quirk = {
  id: "lax-referrer-policies-ignored",
  summary:
    "A request to another site, unless it navigates a tab, goes by the default referrer policy in place of any laxer one.",
  source: "observed",
  after: [downgradeByScheme.id],
  breaks: { "referrer-obeys-policy": "Another site gets no more than the default policy gives" },
  algorithms: (base) => ({
    applyReferrerPolicy(ua, request, policy, url, origin) {
      const isIgnored =
        LAX.includes(policy) &&
        !isTopLevelNavigation(request) &&
        !isOfSameDomain(request.origin, currentUrl(request).origin);
      const used = isIgnored ? ua.constants.defaultReferrerPolicy : policy;
      return base.applyReferrerPolicy(ua, request, used, url, origin);
    },
  }),
};

const blankDocuments: Quirk = {
  id: "blank-document-refers-to-creator",
  summary: "A script's request from an `about:blank` document has its creator's URL as the referrer.",
  source: "observed",
  breaks: { "referrer-default": "A blank document's requests have its creator's URL as the referrer" },
  algorithms: (base) => ({
    determineRequestReferrer(ua, request) {
      const { client, referrer, source } = request;
      const isBlank = client?.document?.url.hrefWithoutFragment === "about:blank" && !client.origin.isOpaque;
      if (isBlank && referrer === "client" && source === "fetch") request.referrer = client.creationUrl;
      return base.determineRequestReferrer(ua, request);
    },
  }),
};

export const referrers = [
  downgradeByScheme,
  laxPoliciesIgnored,
  blankDocuments,
  referrerPolicyIgnoresCase,
  redirectReferrerPolicyLenient,
];
