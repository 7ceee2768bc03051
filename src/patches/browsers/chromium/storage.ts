import type { Replacements } from "../../../agent/patch.ts";
import { splitHeaderValue } from "../../../infra/http-syntax.ts";

export const storage: Replacements = (base) => ({
  parseClearSiteData(ua, header) {
    return [...new Set(splitHeaderValue(header).flatMap((member) => base.parseClearSiteData(ua, member)))];
  },

  neuterDocuments: () => [],

  /** Only the page goes. Its response stays as a prefetch, unless the header clears those too. */
  clearSiteData(ua, scope, types) {
    if (types.includes("prerenderCache") && scope.stores === ua.stores) {
      for (const { prerender } of ua.prefetchRecordsInClearScope(scope))
        if (prerender) ua.destroyPrerender(prerender, "cleared");
    }
    base.clearSiteData(ua, scope, types);
  },

  /** SameSite looks at the last hop alone. */
  redirectsMakeCrossSite: () => false,
});
