import { loadingPrerenderOf } from "../../../../speculation/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { settleReferrer } from "../referrers.ts";
import { afterOtherWork, allRecords, isBeingRead, isServable, waitingOnlyFor } from "./records.ts";

const servesAgain: Quirk = {
  id: "prefetch-serves-again",
  summary: "A navigation does not use a prefetch up, so the same response can serve a later one.",
  source: "observed",
  after: ["prefetch-queue", "prefetch-wait-limit"],
  breaks: {
    "served-is-valid": "A prefetch can serve more than one navigation",
    "no-orphans": "A prefetch's body is read after the document that it served is gone",
  },
  algorithms: (base) => ({
    ...waitingOnlyFor(base, (record) => !isBeingRead(record)),

    /** A prerendered page stays when another tab is served its response. */
    consumePrefetchRecord(_ua, navigation, record) {
      record.servedTo = navigation;
    },

    takePrerenderedRecord(ua, navigation, record) {
      record.servedTo = navigation;
      base.takePrerenderedRecord(ua, navigation, record);
    },

    /** The record outlives its page's activation, as a prefetch. */
    removePrefetchRecord(ua, record, trigger) {
      if (trigger === "consume") record.prerenderingTraversable = null;
      else base.removePrefetchRecord(ua, record, trigger);
    },

    /** The body goes on coming while either the record or the document wants it. */
    abortPrefetch(ua, record) {
      if (!isBeingRead(record)) base.abortPrefetch(ua, record);
    },

    stopLoadingBody(ua, document) {
      const { loadController } = document;
      const isWanted =
        loadController?.exchange?.stream.state === "readable" &&
        allRecords(ua).some((record) => record.fetchController === loadController && isServable(record));
      return isWanted || base.stopLoadingBody(ua, document);
    },
  }),
};

const ownReferrer: Quirk = {
  id: "prefetched-page-reloads-with-own-referrer",
  summary:
    "A reload of a prefetched page sends the `Referer` that its navigation would have sent, unless the prefetch was redirected.",
  source: "observed",
  algorithms: (base) => ({
    createNavigationParamsFromPrefetchRecord(ua, navigation, record) {
      const own = ua.createRequestForNavigation(navigation);
      settleReferrer(ua, own);
      const result = base.createNavigationParamsFromPrefetchRecord(ua, navigation, record);
      if (record.redirectChain.length === 1 && !loadingPrerenderOf(navigation.navigable))
        navigation.entry.documentState.referrer = own.referrer;
      return result;
    },
  }),
};

const lateBreak: Quirk = {
  id: "broken-prefetch-noticed-late",
  summary:
    "A navigation that is waiting for a prefetch's headers is served, even if the body breaks off straight after them.",
  source: "observed",
  breaks: { "served-is-valid": "A prefetch is served though its body has just broken off" },
  algorithms: (base) => ({
    handleBrokenPrefetchBody(ua, record, reason) {
      afterOtherWork(ua, record, "broken-body", () => base.handleBrokenPrefetchBody(ua, record, reason));
    },
  }),
};

export const prefetchServing = [servesAgain, ownReferrer, lateBreak];
