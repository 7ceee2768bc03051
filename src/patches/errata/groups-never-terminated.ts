import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-groups-never-terminated",
  summary:
    "HTML as written: leaving a page cancels its keepalive fetches, and sends none of its deferred ones",
  algorithms: () => ({
    /** What is left of it is destroying a document, which cancels every fetch. */
    terminateFetchGroup(ua, group) {
      group.isTerminated = true;
      for (const { controller } of [...group.fetchRecords]) ua.terminateFetchController(controller);
    },

    processDeferredFetches() {},
  }),
});
