import type { Replacements } from "../../../agent/patch.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { isLocalUrl } from "../../../infra/url.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";

/** The opener policies of the documents that no server sent. */
export const openerPolicies: Replacements = (base) => ({
  /** A blank page has that of the tab whose origin it inherits. */
  createDocumentParams(ua, navigation, result) {
    const params = base.createDocumentParams(ua, navigation, result);
    const top = navigation.entry.documentState.initiator?.document?.navigable.tab.navigable.activeDocument;
    const inherits = navigation.navigable.container === null && isLocalUrl(result.url);
    return inherits && top && isSameOrigin(top.origin, params.origin)
      ? { ...params, openerPolicy: top.openerPolicy }
      : params;
  },

  /** An error page has none, so it cannot stay in the group of a page that has one. */
  finishNavigation(ua, navigation, result) {
    const { container, tab } = navigation.navigable;
    const { response, url } = result;
    if (container === null && response.error && isOngoing(navigation))
      ua.enforceOpenerPolicy(tab, [response], ua.createErrorPageParams(url, response.error));
    base.finishNavigation(ua, navigation, result);
  },
});
