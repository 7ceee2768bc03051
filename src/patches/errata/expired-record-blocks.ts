import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-expired-record-blocks",
  summary: "Prefetch as written: an expired record stays listed, so its URL is never prefetched again",
  algorithms: (base) => ({
    expirePrefetchRecord() {},

    /** Expiry is looked at only once a record has been chosen. */
    checkPrefetchRecordAtUse: (ua, navigable, record) =>
      record.expiryTime < ua.now ? "expired" : base.checkPrefetchRecordAtUse(ua, navigable, record),
  }),
});
