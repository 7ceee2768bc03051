import { postOf } from "../../../navigables/history-entries.ts";
import type { Document } from "../../../navigables/records.ts";
import { postToOwnUrlAddsEntry } from "../../common/posted-pages.ts";
import type { Quirk } from "../../quirk.ts";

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

export const postedPages = [postToOwnUrlAddsEntry, forgottenPost];
