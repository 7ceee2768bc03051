import {
  redirectReferrerPolicyLenient,
  referrerDowngradeByScheme,
  referrerPolicyIgnoresCase,
} from "../../common/referrers.ts";
import type { Quirk } from "../../quirk.ts";

const downgradeByScheme: Quirk = {
  ...referrerDowngradeByScheme,
  source:
    "third_party/blink/renderer/platform/weborigin/security_policy.cc: SecurityPolicy::ShouldHideReferrer",
};

const ignoresCase: Quirk = {
  ...referrerPolicyIgnoresCase,
  source:
    "third_party/blink/renderer/platform/weborigin/security_policy.cc: SecurityPolicy::ReferrerPolicyFromString",
};

const lenientOnRedirect: Quirk = {
  ...redirectReferrerPolicyLenient,
  source: "net/url_request/redirect_info.cc: ProcessReferrerPolicyHeaderOnRedirect",
};

export const referrerPolicies = [downgradeByScheme, ignoresCase, lenientOnRedirect];
