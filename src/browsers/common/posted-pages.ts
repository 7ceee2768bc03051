import type { Quirk } from "../quirk.ts";

export const postToOwnUrlAddsEntry: Quirk = {
  id: "post-to-own-url-adds-entry",
  summary: "A form that is posted to its page's own URL adds a history entry.",
  source: "observed",
  algorithms: (base) => ({
    resolveHistoryHandling(ua, navigable, url, options) {
      const isPost = typeof options.resource === "object" && options.historyHandling === "auto";
      return base.resolveHistoryHandling(
        ua,
        navigable,
        url,
        isPost ? { ...options, historyHandling: "push" } : options,
      );
    },
  }),
};
