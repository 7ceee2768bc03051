import { definePatch } from "../../agent/patch.ts";
import { currentUrl } from "../../fetch/request.ts";
import { isSameOrigin } from "../../infra/origin.ts";

export default definePatch({
  id: "literal-credentialless-inverted",
  summary:
    "Fetch as written: under credentialless, a same-origin request has credentials only once a redirect has tainted it",
  algorithms: () => ({
    embedderPolicyAllowsCredentials(ua, request) {
      if (request.mode !== "no-cors" || request.policyContainer.embedderPolicy !== "credentialless")
        return true;
      return (
        isSameOrigin(request.origin, currentUrl(request).origin) &&
        ua.redirectTaint(request) !== "same-origin"
      );
    },
  }),
});
