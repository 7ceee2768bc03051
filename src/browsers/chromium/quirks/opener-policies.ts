import { isSameOrigin } from "../../../infra/origin.ts";
import { isLocalUrl } from "../../../infra/url.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import type { Quirk } from "../../quirk.ts";

const withoutResponse: Quirk = {
  id: "opener-policy-without-response",
  summary:
    "An error page counts as having no opener policy, and `about:blank` as having that of the page that navigated to it.",
  source: "observed",
  algorithms: (base) => ({
    createDocumentParams(ua, navigation, result) {
      const params = base.createDocumentParams(ua, navigation, result);
      const top = navigation.entry.documentState.initiator?.document?.navigable.tab.navigable.activeDocument;
      const inherits = navigation.navigable.container === null && isLocalUrl(result.url);
      return inherits && top && isSameOrigin(top.origin, params.origin)
        ? { ...params, openerPolicy: top.openerPolicy }
        : params;
    },

    finishNavigation(ua, navigation, result) {
      const { container, tab } = navigation.navigable;
      const { response, url } = result;
      if (container === null && response.error && isOngoing(navigation))
        ua.enforceOpenerPolicy(tab, [response], ua.createErrorPageParams(url, response.error));
      base.finishNavigation(ua, navigation, result);
    },
  }),
};

const besideCspSandbox: Quirk = {
  id: "opener-policy-beside-csp-sandbox",
  summary:
    "Only a sandbox that a tab was opened with conflicts with an opener policy, and a CSP `sandbox` does not.",
  source: "observed",
  breaks: { "prefetch-is-transparent": "A CSP sandbox does not conflict with an opener policy" },
  algorithms: (base) => ({
    checkOpenerPolicyAgainstSandbox: (ua, navigation, response, url) =>
      navigation.sandboxFlags.size === 0
        ? null
        : base.checkOpenerPolicyAgainstSandbox(ua, navigation, response, url),
  }),
};

export const openerPolicies = [withoutResponse, besideCspSandbox];
