import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "clear-prefetch-drops-prerenders",
  summary: 'Prefetch before 55f9fca (May 2025): "prefetchCache" also discards prerenders',
  algorithms: () => ({
    clearPrefetchCache(ua, scope) {
      for (const record of ua.prefetchRecordsInClearScope(scope))
        ua.cancelAndDiscardPrefetchRecord(record, record.owner, "cleared");
    },
  }),
});
