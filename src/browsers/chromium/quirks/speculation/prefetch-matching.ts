import { responseOfRecord } from "../../../../speculation/records.ts";
import { defaultVariance, parseSearchVariance } from "../../../../speculation/search-variance.ts";
import type { Quirk } from "../../../quirk.ts";
import { matches } from "./records.ts";

/** How long a navigation waits for the response of an immediate or eager prefetch. */
const LONGEST_WAIT = 1000;

const fragments: Quirk = {
  id: "prefetch-fragment-counts",
  summary:
    "A prefetch or a prerender serves only a URL with the same fragment, unless `No-Vary-Search` applies.",
  source: "observed",
  breaks: { "match-is-used": "A prefetch serves only a URL with the same fragment" },
  algorithms: (base) => ({
    prefetchRecordMatchesUrl: (ua, record, url) =>
      matches(record.url, url, ua.declaredSearchVariance(record) ?? defaultVariance),

    isExpectedToMatchUrl: (ua, record, url) =>
      matches(record.url, url, ua.declaredSearchVariance(record) ?? record.noVarySearchHint),

    /** The redirects were followed with the record's fragment, not the navigation's. */
    urlOfPrefetchedDocument: (ua, record, url) =>
      base.urlOfPrefetchedDocument(ua, record, record.redirectChain.length > 1 ? record.url : url),
  }),
};

const lastResponse: Quirk = {
  id: "last-no-vary-search-counts",
  summary:
    "When a prefetch is redirected, it is the last response's `No-Vary-Search` that says which URLs it serves.",
  source: "observed",
  breaks: { "served-is-valid": "A prefetch is matched by its last response's No-Vary-Search" },
  algorithms: () => ({
    declaredSearchVariance(_ua, record) {
      const response = record.state === "ongoing" ? null : responseOfRecord(record);
      return response && parseSearchVariance(response.headerList.get("no-vary-search") ?? "");
    },
  }),
};

const urlOrder: Quirk = {
  id: "prefetches-match-in-url-order",
  summary:
    "Of several prefetches that match a navigation, the one whose URL sorts first serves it, even if another is exact.",
  source: "observed",
  needs: [lastResponse.id],
  algorithms: (base) => ({
    findMatchingCompletePrefetchRecord: (ua, navigable, { prefetchRecords }, url) =>
      prefetchRecords
        .toSorted((a, b) => Number(a.url.href > b.url.href) - Number(a.url.href < b.url.href))
        .find((record) =>
          base.findMatchingCompletePrefetchRecord(ua, navigable, { prefetchRecords: [record] }, url),
        ) ?? null,
  }),
};

const afterRedirect: Quirk = {
  id: "prefetch-serves-after-redirect",
  summary: "A prefetch also serves a navigation that is redirected to its URL.",
  source: "observed",
  breaks: { "served-is-valid": "A prefetch serves a URL that a navigation was redirected to" },
  algorithms: () => ({
    *obtainResultAfterRedirect(ua, navigation, url) {
      const { prefetchRecords, navigable, controller, entry } = navigation;
      if (
        prefetchRecords.length === 0 ||
        navigable.tab.prerender ||
        ua.checkNavigationForPrefetch(navigation)
      )
        return null;
      entry.url = url;
      const result = yield* ua.obtainResultFromPrefetch(navigation);
      if (result && controller) ua.dropConnection(controller);
      return result;
    },
  }),
};

const waitLimit: Quirk = {
  id: "prefetch-wait-limit",
  summary:
    "A navigation waits one second for an immediate or eager prefetch, and then asks the server itself.",
  source: "observed",
  breaks: { "match-is-used": "A navigation gives up on a slow prefetch" },
  algorithms: (base) => ({
    *waitForMatchingPrefetchRecord(ua, navigable, { prefetchRecords }, url) {
      const awaited = { prefetchRecords };
      const navigation = navigable.ongoingNavigation;
      const timer = ua.runtime.startTimer(LONGEST_WAIT, () => {
        awaited.prefetchRecords = prefetchRecords.filter(({ candidate }) =>
          /moderate|conservative/.test(candidate.rule.eagerness),
        );
        navigation?.changed.fire();
      });
      if (navigable.tab.prerender !== null) timer.fire = null;
      const record = yield* base.waitForMatchingPrefetchRecord(ua, navigable, awaited, url);
      timer.fire = null;
      return record;
    },
  }),
};

export const prefetchMatching = [fragments, lastResponse, urlOrder, afterRedirect, waitLimit];
