import { definePatch } from "../../agent/patch.ts";
import { areEquivalent, isSameVariance, parseSearchVariance } from "../../speculation/search-variance.ts";

export default definePatch({
  id: "literal-same-url-refetched",
  summary:
    "Prefetch as written: a record counts as a duplicate only if its No-Vary-Search equals the rule's hint",
  algorithms: () => ({
    isEquivalentPrefetchRecord(_ua, record, { url, noVarySearchHint }) {
      const response = record.redirectChain.findLast((exchange) => exchange.response !== null)?.response;
      const recordNVS = response
        ? parseSearchVariance(response.headerList.get("no-vary-search") ?? "")
        : record.noVarySearchHint;
      return isSameVariance(noVarySearchHint, recordNVS) && areEquivalent(url, record.url, noVarySearchHint);
    },
  }),
});
