import type { Replacements } from "../../../../agent/patch.ts";
import { currentUrl } from "../../../../fetch/request.ts";
import { refusal } from "../../../../fetch/response.ts";
import { cacheControl } from "../../../../storage/cache-policy.ts";
import { storesFor } from "../../../../storage/stores.ts";
import { hasTransientKey } from "./keys.ts";
import { isBeingRevisited } from "./modes.ts";

/** The causes that only Chromium's caches have. */
export const explanations: Replacements = (base) => ({
  whyCacheIsUsed(ua, request, stored) {
    const why = base.whyCacheIsUsed(ua, request, stored);
    return why.reason === "cache-forced" && isBeingRevisited(request.client?.document)
      ? refusal("cache-history", "that holds for a page's requests until it has loaded")
      : why;
  },

  whyCacheIsNotUsed(ua, request, httpRequest) {
    const { validated } = request;
    if (validated) {
      const saysNoCache = cacheControl(validated.headerList).has("no-cache");
      return refusal(saysNoCache ? "cache-no-cache" : "cache-stale", "it is held in memory");
    }
    const why = base.whyCacheIsNotUsed(ua, request, httpRequest);
    if (!storesFor(ua, request).cacheWrites.has(currentUrl(request).hrefWithoutFragment)) return why;
    if (hasTransientKey(request)) return refusal("cache-bypassed", "an opaque origin has no cache");
    return ua.embedderPolicyAllowsCredentials(request)
      ? why
      : refusal("cache-bypassed", "Cross-Origin-Embedder-Policy is credentialless");
  },
});
