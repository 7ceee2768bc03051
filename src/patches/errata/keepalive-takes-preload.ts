import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-keepalive-takes-preload",
  summary: "Fetch as written: a keepalive or deferred request consumes a preload, and is lost with it",
  algorithms: (base) => ({
    preloadServes: (ua, entry, request) => base.preloadServes(ua, entry, { ...request, keepalive: false }),
  }),
});
