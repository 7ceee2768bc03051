import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "terminate-kills-keepalive",
  summary:
    "Fetch before 90e1a1e (July 2025): terminating a fetch group ends its unfinished keepalive fetches too",
  algorithms: (base) => ({
    /** The deferred fetches that the termination sends start afterwards, and so survive. */
    terminateFetchGroup(ua, group) {
      for (const { request, controller } of [...group.fetchRecords])
        if (request.keepalive && !request.done) ua.terminateFetchController(controller);
      base.terminateFetchGroup(ua, group);
    },
  }),
});
