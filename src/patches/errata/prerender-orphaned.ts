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
    startPrerender(ua, owner, group, existing) {
      const unlisted =
        existing &&
        Object.assign(Object.create(existing) as PrefetchRecord, { id: ua.nextId(), standsBehind: existing });
      base.startPrerender(ua, owner, group, unlisted);
    },

    createResultFromPrefetchRecord: (ua, navigation, record) =>
      base.createResultFromPrefetchRecord(ua, navigation, record.standsBehind ?? record),
  }),
});
