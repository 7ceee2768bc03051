import { definePatch } from "../../agent/patch.ts";
import { type CspPolicy, parseCspDirectives } from "../../fetch/csp-syntax.ts";
import type { PolicyContainer } from "../../navigables/policy-container.ts";
import { crossOriginByFirstUrl, oldReferrerConstants, policiesByToken } from "./old-referrer.ts";

const policies = policiesByToken("origin-when-crossorigin");

/** An unknown token, or a second and different policy, means no referrer. */
function withToken(container: PolicyContainer, token: string): PolicyContainer {
  const policy = policies.get(token) ?? "no-referrer";
  const conflicts = container.referrerPolicy !== "" && container.referrerPolicy !== policy;
  return { ...container, referrerPolicy: conflicts ? "no-referrer" : policy };
}

function withDirective(
  container: PolicyContainer,
  { directives }: Pick<CspPolicy, "directives">,
): PolicyContainer {
  const tokens = directives.get("referrer");
  return tokens === undefined ? container : withToken(container, tokens.join(" "));
}

export default definePatch({
  id: "referrer-2014",
  summary: "Referrer Policy in October 2014: set only by <meta> or CSP, and a conflict means no referrer",
  constants: oldReferrerConstants,
  algorithms: (base) => ({
    ...crossOriginByFirstUrl(base),

    parseReferrerPolicyHeader: () => "",
    parseReferrerPolicyAttribute: () => "",
    applyRequestOptions: (ua, request, init) =>
      base.applyRequestOptions(ua, request, { ...init, referrerPolicy: undefined }),

    applyMetaReferrer(_ua, environment, content, isInHead = true) {
      if (isInHead && content.trim() !== "")
        environment.policyContainer = withToken(environment.policyContainer, content.trim());
    },

    applyMetaCsp(ua, environment, content) {
      base.applyMetaCsp(ua, environment, content);
      environment.policyContainer = withDirective(environment.policyContainer, {
        directives: parseCspDirectives(content),
      });
    },

    createPolicyContainerFromResponse(ua, response, url) {
      const container = base.createPolicyContainerFromResponse(ua, response, url);
      return container.cspList.reduce(withDirective, container);
    },
  }),
});
