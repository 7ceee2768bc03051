import type { Replacements } from "../../../agent/patch.ts";
import { refusal } from "../../../fetch/response.ts";
import { isMedia } from "./content-types.ts";
import { SERVING_TURNS } from "./prefetch-serving.ts";
import { afterTurns } from "./turns.ts";

/** What ends a prerender in Chromium alone. */
export const prerenderEnds: Replacements = (base) => ({
  /** An error page in a frame asks for a service that no prerendered page may use. */
  completelyFinishLoading(ua, document) {
    const { prerender } = document.navigable.tab;
    base.completelyFinishLoading(ua, document);
    if (prerender && document.isErrorPage) ua.destroyPrerender(prerender, "network-error", document.url.href);
  },

  /** The page's own body must not break off, though a frame's may. */
  loadDocument(ua, document, response) {
    const { tab, container, name } = document.navigable;
    const { prerender } = tab;
    base.loadDocument(ua, document, response);
    if (prerender === null || container !== null) return;
    response.body?.stream.observe({
      fail: () => afterTurns(ua, SERVING_TURNS, name, () => ua.destroyPrerender(prerender, "network-error")),
    });
  },

  cancelNavigation(ua, navigable, reason, detail) {
    const { prerender } = navigable.tab;
    const hadOne = base.cancelNavigation(ua, navigable, reason, detail);
    if (prerender && (reason === "download" || reason === "mixed-content"))
      ua.destroyPrerender(prerender, reason, detail);
    return hadOne;
  },

  /** A player stops its document's load, which counts as a failure. A 3xx that is no redirect does not. */
  checkPrerenderResponse(ua, navigation, result, error) {
    const { tab, container } = navigation.navigable;
    const isPlayer = tab.prerender !== null && container === null && isMedia(result.response);
    const { response } = result;
    const isTolerated = response.status >= 300 && response.status < 400;
    const judged = isTolerated ? { ...result, response: { ...response, status: 200 } } : result;
    return (
      base.checkPrerenderResponse(ua, navigation, judged, error) ??
      (isPlayer ? refusal("network-error") : null)
    );
  },
});
