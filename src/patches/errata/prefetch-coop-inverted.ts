import type { Agent } from "../../agent/agent.ts";
import { definePatch } from "../../agent/patch.ts";
import { networkError, type Response, responseUrl } from "../../fetch/response.ts";
import type { Navigation } from "../../navigables/navigation-record.ts";

function isSandboxedWithoutPolicy(ua: Agent, { navigable, entry }: Navigation, response: Response): boolean {
  const url = responseUrl(response) ?? entry.url;
  const derived = ua.cspDerivedSandboxFlags(ua.createPolicyContainerFromResponse(response, url));
  const isSandboxed = derived.size > 0 || ua.creationSandboxFlags(navigable).size > 0;
  return isSandboxed && ua.obtainOpenerPolicy(response, url) === "unsafe-none";
}

export default definePatch({
  id: "literal-prefetch-coop-inverted",
  summary: "Prefetch as written: a sandboxed response fails at use if it has no opener policy",
  algorithms: (base) => ({
    isPrefetchBlockedByOpenerPolicy: () => false,

    createNavigationParamsFromPrefetchRecord(ua, navigation, record) {
      const result = base.createNavigationParamsFromPrefetchRecord(ua, navigation, record);
      const fails = result.chain.some((response) => isSandboxedWithoutPolicy(ua, navigation, response));
      return fails
        ? { ...result, response: networkError("proposal", "it is sandboxed and has no opener policy") }
        : result;
    },

    /** The check that ordinary loads have is on the network path alone. */
    checkNavigationResponse: (ua, navigation, result, params) =>
      result.source === "prefetch" ? null : base.checkNavigationResponse(ua, navigation, result, params),
  }),
});
