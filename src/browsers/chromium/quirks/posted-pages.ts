import { forgetPost, forgettingPosts, postToOwnUrlAddsEntry } from "../../common/posted-pages.ts";
import type { Quirk } from "../../quirk.ts";

const forgottenPost: Quirk = {
  id: "history-api-forgets-post",
  summary:
    "After `pushState`, `replaceState` or a refresh to its own URL, a page that answered a POST is loaded again with a GET.",
  source: "observed",
  after: ["refresh-reloads-or-pushes"],
  algorithms: (base) => ({
    ...forgettingPosts(base),

    performRefresh(ua, document, url, seconds) {
      if (url.href === document.url.href) forgetPost(document);
      base.performRefresh(ua, document, url, seconds);
    },
  }),
};

export const postedPages = [postToOwnUrlAddsEntry, forgottenPost];
