import { definePatch } from "../../agent/patch.ts";
import type { PrefetchRecord } from "../../speculation/records.ts";

declare module "../../speculation/records.ts" {
  interface PrefetchRecord {
    /** Under literal-prerender-orphaned, the listed record that kept this one out of the list. */
    readonly standsBehind?: PrefetchRecord;
  }
}

export default definePatch({
  id: "literal-prerender-orphaned",
  summary: "Prerendering as written: a URL that is already prefetched gets a prerender that nothing lists",
  algorithms: (base) => ({
    /** The unlisted record has no fetch of its own, so it shows the state and the response of the listed one. */
    createPrerenderingTraversable(ua, record, candidate, blockScripts) {
      const unlisted =
        record.candidate === candidate
          ? null
          : Object.assign(Object.create(record) as PrefetchRecord, { id: ua.nextId(), standsBehind: record });
      return base.createPrerenderingTraversable(ua, unlisted ?? record, candidate, blockScripts);
    },

    createNavigationParamsFromPrefetchRecord: (ua, navigation, record) =>
      base.createNavigationParamsFromPrefetchRecord(ua, navigation, record.standsBehind ?? record),
  }),
});
