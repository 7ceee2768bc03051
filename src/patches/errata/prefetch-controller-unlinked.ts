import { SpecViolation } from "../../agent/errors.ts";
import { definePatch } from "../../agent/patch.ts";

const spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";

export default definePatch({
  id: "literal-prefetch-controller-unlinked",
  summary: "Prefetch as written: discarding a record does not stop its fetch",
  algorithms: (base) => ({
    abortPrefetch() {},

    isPrefetchWanted: () => true,

    finishPrefetch(ua, document, record, navigationParams) {
      if (record.state !== "discarded") return base.finishPrefetch(ua, document, record, navigationParams);
      if (ua.supportsPrefetch(navigationParams.response)) return;
      ua.runtime.queueTask(document.environment, "networking", () => {
        throw new SpecViolation("A prefetch record was discarded twice", spec);
      });
    },
  }),
});
