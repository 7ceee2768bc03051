import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "timing-on-abort",
  summary: "Fetch before 4c93f89 (June 2022): a fetch aborted before its response gets no timing entry",
  algorithms: (base) => ({
    reportFetchTiming(ua, params, response, global, endTime) {
      if (response.error?.reason !== "aborted") base.reportFetchTiming(ua, params, response, global, endTime);
    },
  }),
});
