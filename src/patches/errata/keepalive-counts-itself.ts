import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-keepalive-counts-itself",
  summary: "Fetch as written: a keepalive body counts twice against the 64 KiB cap",
  algorithms: () => ({
    /** The asking request has already joined its group. */
    inflightKeepaliveBytes: (ua, { fetchRecords: records }) =>
      [...records]
        .filter(({ request }) => ua.isSubjectToKeepaliveQuota(request))
        .reduce((sum, { request }) => sum + (request.body?.length ?? 0), 0),
  }),
});
