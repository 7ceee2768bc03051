import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "quota-counts-finished",
  summary: "Fetch before 7d7ab2a (April 2026): sent and aborted deferred fetches still use up quota",
  algorithms: () => ({
    quotaChargedForRecord: (_ua, record) => record.length,
  }),
});
