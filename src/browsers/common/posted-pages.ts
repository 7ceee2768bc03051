import type { Replacements } from "../../agent/patch.ts";
import { postOf } from "../../navigables/history-entries.ts";
import type { Document } from "../../navigables/records.ts";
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

/** From now on the document's entry counts as the answer to a GET. */
export function forgetPost({ navigable }: Document): void {
  const { documentState } = navigable.activeEntry;
  if (postOf(documentState)) documentState.resource = null;
}

/** `pushState` and `replaceState` make a page forget that it answered a POST. */
export const forgettingPosts: Replacements = (base) => ({
  updateUrlAndHistory(ua, document, url, handling, classicState) {
    forgetPost(document);
    base.updateUrlAndHistory(ua, document, url, handling, classicState);
  },

  /** A fragment changes nothing. */
  navigateToFragment(ua, navigable, url, handling) {
    const { documentState } = navigable.activeEntry;
    const { resource } = documentState;
    base.navigateToFragment(ua, navigable, url, handling);
    documentState.resource = resource;
  },
});
