import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-deferred-hits-keepalive-cap",
  summary: "Fetch as written: deferred requests also have to fit the 64 KiB keepalive cap",
  algorithms: () => ({
    isSubjectToKeepaliveQuota: (_ua, { keepalive, body }) => keepalive && (body?.length ?? 0) > 0,
  }),
});
