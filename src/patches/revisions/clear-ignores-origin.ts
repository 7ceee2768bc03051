import { definePatch } from "../../agent/patch.ts";
import { cachedDocuments } from "../../navigables/records.ts";

export default definePatch({
  id: "clear-ignores-origin",
  summary:
    "Prefetch before 2f9928d (May 2025): any origin's Clear-Site-Data clears every document's prefetches",
  algorithms: (base) => ({
    clearPrefetchCache(ua, scope) {
      const owners = ua.tabs.flatMap((tab) => [tab.navigable.activeDocument, ...cachedDocuments(tab)]);
      for (const { origin } of owners)
        base.clearPrefetchCache(ua, { ...scope, origin, partition: origin.site });
    },
  }),
});
