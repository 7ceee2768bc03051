import { definePatch } from "../../agent/patch.ts";
import { urlOf } from "../../infra/url.ts";

export default definePatch({
  id: "literal-prerender-opt-in-skipped",
  summary:
    "Prerendering as written: a page that loads from its record needs no opt-in, and may leave the site",
  algorithms: (base) => ({
    /** Those two checks are on the network path alone, so the response passes for one from the owner's origin. */
    checkPrerenderResponse(ua, navigation, result, error) {
      const owner =
        result.source === "prefetch" ? navigation.navigable.tab.prerender?.record.owner : undefined;
      const unchecked = owner ? { ...result, chain: [], url: urlOf(owner.origin.serialized) } : result;
      return base.checkPrerenderResponse(ua, navigation, unchecked, error);
    },
  }),
});
