import type { Agent } from "../../agent/agent.ts";
import { definePatch } from "../../agent/patch.ts";
import { isOkStatus, type Refusal, refusal } from "../../fetch/response.ts";
import { isSameOrigin, isSameSite } from "../../infra/origin.ts";
import { isHttpUrl } from "../../infra/url.ts";
import type { Navigation, NavigationResult } from "../../navigables/navigation-record.ts";

/** The checks that were meant for the top level. */
function checkFrame(ua: Agent, { entry }: Navigation, { url, response }: NavigationResult): Refusal | null {
  const { initiator } = entry.documentState;
  if (!isHttpUrl(url)) return refusal("untrustworthy-url", url.href);
  if (!isOkStatus(response.status)) return refusal("bad-status", String(response.status));
  const hasOptedIn = ua.getSupportedLoadingModes(response).includes("credentialed-prerender");
  const isAllowed = hasOptedIn || (initiator !== null && isSameOrigin(url.origin, initiator.origin));
  return isAllowed ? ua.responseMakesNoDocument(response) : refusal("missing-opt-in");
}

export default definePatch({
  id: "literal-prerender-frames-by-site",
  summary:
    "Prerendering as written: only cross-site frames wait, and a frame that fails or lacks the opt-in ends the prerender",
  algorithms: (base) => ({
    isFrameHeldByPrerender(_ua, prerender, { ongoingNavigation }, url) {
      const initiator = ongoingNavigation?.entry.documentState.initiator;
      return (
        isHttpUrl(url) &&
        !prerender.allowCrossOriginIframesNavigationWhilePrerendering &&
        !(initiator && isSameSite(url.origin, initiator.origin))
      );
    },

    checkPrerenderResponse(ua, navigation, result, error) {
      const { container, tab } = navigation.navigable;
      if (container === null || tab.prerender === null)
        return base.checkPrerenderResponse(ua, navigation, result, error);
      const refused = error ? refusal("network-error", error.reason) : checkFrame(ua, navigation, result);
      if (refused) ua.destroyPrerender(tab.prerender, refused.reason, refused.detail);
      return refused;
    },
  }),
});
