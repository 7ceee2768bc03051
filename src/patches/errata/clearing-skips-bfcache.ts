import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-clearing-skips-bfcache",
  summary:
    "Clear-Site-Data as written: documents in the back/forward cache, and their records, are passed over",
  algorithms: (base) => ({
    prefetchRecordsInClearScope: (ua, scope) =>
      base.prefetchRecordsInClearScope(ua, scope).filter(({ owner }) => owner.state === "active"),

    clearBfcache() {},
  }),
});
