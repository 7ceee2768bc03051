import type { Agent } from "../../../agent/agent.ts";
import type { FetchController, FetchRecord } from "../../../fetch/records.ts";
import { refusal } from "../../../fetch/response.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import {
  type Document,
  documentsFromLeaves,
  inclusiveDescendantDocuments,
  type Navigable,
} from "../../../navigables/records.ts";
import { racingLastRequests } from "../../common/last-requests.ts";
import {
  pagehideBeforeLoad,
  parentUnloadsFirst,
  timersAfterBeforeunload,
  timersRunOn,
} from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";

function ordinaryFetches({ environment }: Document): FetchRecord[] {
  return [...environment.fetchGroup.fetchRecords].filter(
    ({ request, controller }) => !request.keepalive && controller.state === "ongoing",
  );
}

const responses: Quirk = {
  id: "bfcache-refuses-only-no-store",
  summary:
    "A `no-store` page never goes into the back/forward cache, while one that has an error status or answered a POST does.",
  source: "observed",
  settings: { bfcacheBlockers: true },
  algorithms: (base) => ({
    blockBfcacheByResponse(ua, page) {
      if (!isHttpUrl(page.url) || page.isErrorPage) return base.blockBfcacheByResponse(ua, page);
      return ua.isNoStorePage(page) ? refusal("bfcache-response", "it is no-store") : null;
    },
  }),
};

const silentEnd: Quirk = {
  id: "navigation-ends-requests-silently",
  summary:
    "When a navigation cuts them off, an image gets no event and an `XMLHttpRequest` gets only `loadend`, though a `fetch()` rejects.",
  source: "observed",
  breaks: { "fetch-settles": "An image that a navigation cuts off gets no event" },
  algorithms: (base) => ({
    abortDocument(ua, document) {
      for (const { request } of ordinaryFetches(document)) request.endsSilently = true;
      base.abortDocument(ua, document);
    },

    firesXhrFailureEvent: (ua, request) => !request.endsSilently && base.firesXhrFailureEvent(ua, request),

    fetchResponseHandover(ua, params, response) {
      const { endsSilently, destination } = params.request;
      const isUnheard = endsSilently && destination === "image";
      const unheard = { processResponse: undefined, processResponseConsumeBody: undefined };
      base.fetchResponseHandover(ua, isUnheard ? { ...params, ...unheard } : params, response);
    },
  }),
};

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `navigation-ends-requests-silently`. */
    endsSilently?: boolean;
  }
}

declare module "../../../fetch/records.ts" {
  interface FetchGroup {
    /** For `last-requests-race-the-page`: its tab is being closed. */
    isClosing?: boolean;
  }
}

const outrunPage: Quirk = {
  id: "last-requests-race-the-page",
  summary:
    "An ordinary request that a page starts as it is left may still reach a near server, and is then cut off. One from `beforeunload` or a closing tab usually does not.",
  source: "observed",
  after: [silentEnd.id],
  breaks: { "no-orphans": "A page's last requests may leave after it has gone" },
  algorithms: (base) => ({
    ...racingLastRequests((group) => group.isTerminated && !group.isClosing)(base),

    /** A request that gets out keeps its page from the back/forward cache, as any other that is cut off does. */
    abortDocument(ua, document) {
      if (ordinaryFetches(document).length > 0)
        ua.makeDocumentUnsalvageable(document, refusal("bfcache-fetch-aborted"));
      base.abortDocument(ua, document);
    },

    closeTab(ua, tab, source) {
      for (const { environment } of inclusiveDescendantDocuments(tab.navigable.activeDocument))
        environment.fetchGroup.isClosing = true;
      base.closeTab(ua, tab, source);
      // Nothing runs between `beforeunload` and the unloading.
      if (!source && !tab.navigable.activeDocument.isUnloading) ua.unloadTab(tab, null);
    },
  }),
};

declare module "../../../navigables/records.ts" {
  interface Navigable {
    /** For `last-requests-pass-to-next-page`, the fetches that its earlier document has left it. */
    inheritedFetches?: FetchController[];
  }
}

function endInheritedFetches(ua: Agent, navigable: Navigable): void {
  for (const controller of navigable.inheritedFetches?.splice(0) ?? [])
    ua.terminateFetchController(controller);
}

const passedToNextPage: Quirk = {
  id: "last-requests-pass-to-next-page",
  summary:
    "When a page is destroyed for another of its site, the fetches and images of its last events go on until that one is left too.",
  source: "observed",
  breaks: { ...outrunPage.breaks },
  algorithms: (base) => ({
    destroyDocument(ua, document) {
      const { navigable, origin, environment, state } = document;
      const next = navigable.ongoingNavigation?.finalUrl;
      if (
        state === "active" &&
        navigable.activeDocument === document &&
        next &&
        isSameSite(next.origin, origin)
      ) {
        for (const record of ordinaryFetches(document)) {
          if (record.request.initiatorType === "xmlhttprequest") continue;
          environment.fetchGroup.fetchRecords.delete(record);
          (navigable.inheritedFetches ??= []).push(record.controller);
        }
      }
      base.destroyDocument(ua, document);
    },

    abortDocument(ua, document) {
      endInheritedFetches(ua, document.navigable);
      base.abortDocument(ua, document);
    },

    destroyNavigable(ua, navigable) {
      endInheritedFetches(ua, navigable);
      base.destroyNavigable(ua, navigable);
    },
  }),
};

const framesShowFirst: Quirk = {
  id: "frames-are-shown-first",
  summary: "When a page comes back from the back/forward cache, its frames get `pageshow` before it does.",
  source: "observed",
  algorithms: () => ({ pageshowOrder: (_ua, root) => documentsFromLeaves(root) }),
};

const missesStorageEvents: Quirk = {
  id: "cached-page-misses-storage-events",
  summary:
    "A page never hears of the changes that were made to `localStorage` while it was in the back/forward cache.",
  source: "observed",
  algorithms: () => ({ getsStorageEvents: (_ua, { document }) => document?.state !== "cached" }),
};

export const leaving = [
  missesStorageEvents,
  timersRunOn,
  framesShowFirst,
  pagehideBeforeLoad,
  timersAfterBeforeunload,
  passedToNextPage,
  outrunPage,
  parentUnloadsFirst,
  responses,
  silentEnd,
];
