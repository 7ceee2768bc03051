import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-ongoing-prefetch-not-awaited",
  summary: "Prefetch as written: a navigation aborts its tab's ongoing prefetches, and waits for none",
  algorithms: (base) => ({
    /** An ongoing record's expiry time is still 0, so none is worth waiting for. */
    *waitForMatchingPrefetchRecord(ua, navigable, sourceSnapshotParams, url) {
      return ua.findMatchingCompletePrefetchRecord(navigable, sourceSnapshotParams, url);
    },

    prerenderedRecordsOf: (ua, document, url) =>
      base.prerenderedRecordsOf(ua, document, url).filter(({ state }) => state === "completed"),

    beginNavigation(ua, navigable, entry, historyHandling, options) {
      const navigation = base.beginNavigation(ua, navigable, entry, historyHandling, options);
      for (const record of [...(navigable.activeDocument.speculation?.prefetchRecords ?? [])]) {
        if (record.state !== "ongoing") continue;
        ua.abortPrefetch(record);
        ua.cancelAndDiscardPrefetchRecord(
          record,
          record.owner,
          "network-error",
          "a navigation started in its tab",
        );
      }
      return navigation;
    },

    /** So a prerender's own load goes on to the network. */
    handlePrerenderWithoutRecord() {},

    /** That request's client is the owner, which is not prerendering. */
    appendPurposeHeader(ua, request) {
      const navigable = request.reservedClient?.navigable;
      if (navigable?.container !== null || navigable.tab.prerender?.state !== "loading")
        base.appendPurposeHeader(ua, request);
    },
  }),
});
