import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { racingLastRequests } from "../../common/last-requests.ts";
import type { Quirk } from "../../quirk.ts";
import { isInProcessOf } from "./processes.ts";

declare module "../../../fetch/records.ts" {
  interface FetchGroup {
    /** Once its document is being unloaded: whether its last requests usually get out. */
    usuallyGetsOut?: boolean;
  }
}

/** Measured: most get out if the page's process goes on to show the next, or as the tab closes. Half of a removed frame's do. */
function usuallyGetsOut(document: Document): boolean {
  const { navigable } = document;
  const next = navigable.ongoingNavigation?.finalUrl;
  return next ? isInProcessOf(document, next) : navigable.container === null;
}

const outrunPage: Quirk = {
  id: "last-requests-race-the-page",
  summary:
    "An ordinary request that a page starts just before it is destroyed may still reach a near server, and is then cut off.",
  source: "observed",
  after: ["redirect-evicts-cached-page", "worker-script-outlives-page"],
  algorithms: (base) => ({
    ...racingLastRequests((group) => (group.isTerminated ? group.usuallyGetsOut : undefined))(base),

    unloadDocumentAndDescendants(ua, root, mayCache) {
      const groups =
        ua.host === null
          ? []
          : inclusiveDescendantDocuments(root).map(({ environment }) => environment.fetchGroup);
      for (const group of groups) group.usuallyGetsOut = usuallyGetsOut(root);
      base.unloadDocumentAndDescendants(ua, root, mayCache);
      for (const group of groups) delete group.usuallyGetsOut;
    },
  }),
};

export const lastRequests = [outrunPage];
