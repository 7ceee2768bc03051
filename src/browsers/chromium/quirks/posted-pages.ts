import { postOf } from "../../../navigables/history-entries.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

const postAddsEntry: Quirk = {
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
function forgetPost({ navigable }: Document): void {
  const { documentState } = navigable.activeEntry;
  if (postOf(documentState)) documentState.resource = null;
}

const forgottenPost: Quirk = {
  id: "history-api-forgets-post",
  summary:
    "After `pushState`, `replaceState` or a refresh to its own URL, a page that answered a POST is loaded again with a GET.",
  source: "observed",
  after: ["refresh-reloads-or-pushes"],
  algorithms: (base) => ({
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

    performRefresh(ua, document, url, seconds) {
      if (url.href === document.url.href) forgetPost(document);
      base.performRefresh(ua, document, url, seconds);
    },
  }),
};

export const postedPages = [postAddsEntry, forgottenPost];
