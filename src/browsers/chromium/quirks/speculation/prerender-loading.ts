import { isSameSite } from "../../../../infra/origin.ts";
import { isHttpUrl } from "../../../../infra/url.ts";
import { isOngoing } from "../../../../navigables/navigation-record.ts";
import { loadingPrerenderOf, type Prerender, speculationOf } from "../../../../speculation/records.ts";
import { isForNewTab } from "../../../../speculation/rules.ts";
import { recordChange } from "../../../../speculation/waiting.ts";
import type { Quirk } from "../../../quirk.ts";
import { isServable, readyResponse, waitingOnlyFor } from "./records.ts";

/** Whether an older page of the same tab is still loading. */
function isQueued({ id, state, record, candidate }: Prerender): boolean {
  if (state !== "loading" || isForNewTab(candidate)) return false;
  return speculationOf(record.owner).prefetchRecords.some(
    ({ prerenderingTraversable: other }) =>
      other?.state === "loading" && other.id < id && !isForNewTab(other.candidate),
  );
}

const outlivesPrefetch: Quirk = {
  id: "prerender-outlives-prefetch",
  summary:
    "A prerendered page takes any prefetch that is ready for its URL, and asks the server itself when its own prefetch is not allowed, as over `http:`.",
  source: "observed",
  needs: ["navigation-upgraded-once"],
  after: ["prefetch-wait-limit", "prerender-label-outlasts-activation"],
  breaks: {
    "speculation-is-trustworthy": "An http: page can prerender its own site",
    "tags-stay-same-site": "A prerendered page that asks the server itself sends the tags",
    "match-is-used": "A prerendered page may ask the server itself",
    "served-is-valid": "A page may be activated whose prefetch has no response",
  },
  algorithms: (base) => ({
    ...waitingOnlyFor(base, isServable),

    *obtainResultForPrerender(ua, navigation, prerender) {
      const { record } = prerender;
      const ready = readyResponse(ua, record.owner, record.url);
      if (ready) return ua.createNavigationParamsFromPrefetchRecord(navigation, ready);
      while (record.state === "ongoing" && isOngoing(navigation)) yield recordChange(navigation, record);
      if (record.isPageOnly || !isOngoing(navigation)) return null;
      return yield* base.obtainResultForPrerender(ua, navigation, prerender);
    },

    /** Only a prefetch needs a trustworthy URL, or minds a service worker. And a page's record does not replace that of its prefetch. */
    cancelAndDiscardPrefetchRecord(ua, record, document, reason, detail) {
      if (reason === "replaced") return;
      const isForPrefetchOnly = reason === "untrustworthy-url" || reason === "worker-stops-prefetch";
      if (!isForPrefetchOnly || record.prerenderingTraversable === null)
        return base.cancelAndDiscardPrefetchRecord(ua, record, document, reason, detail);
      ua.abortPrefetch(record);
      record.isPageOnly = true;
      record.redirectChain.length = 0;
      ua.completePrefetchRecord(record, document);
    },

    /** A navigation that was already waiting for such a record gets nothing from it. */
    findMatchingCompletePrefetchRecord: (ua, navigable, { prefetchRecords }, url) =>
      base.findMatchingCompletePrefetchRecord(
        ua,
        navigable,
        { prefetchRecords: prefetchRecords.filter(isServable) },
        url,
      ),

    checkPrerenderUrl: (ua, prerender, url) =>
      isHttpUrl(url) && isSameSite(url.origin, prerender.record.owner.origin)
        ? null
        : base.checkPrerenderUrl(ua, prerender, url),

    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      const prerender = loadingPrerenderOf(navigation.navigable);
      if (prerender) ua.setSpeculationTags(prerender.record, request);
      return request;
    },

    /** The page's `No-Vary-Search` is read from its record. */
    checkPrerenderResponse(ua, navigation, result, failure) {
      const chain = navigation.navigable.tab.prerender?.record.redirectChain;
      if (chain?.length === 0)
        chain.push({ request: ua.createRequestForNavigation(navigation), response: result.response });
      return base.checkPrerenderResponse(ua, navigation, result, failure);
    },

    destroyPrerender(ua, prerender, reason, detail) {
      const { record } = prerender;
      base.destroyPrerender(ua, prerender, reason, detail);
      if (record.isPageOnly) ua.cancelAndDiscardPrefetchRecord(record, record.owner, reason, detail);
    },

    commitPrerender(ua, prerender, ...rest) {
      const { record } = prerender;
      base.commitPrerender(ua, prerender, ...rest);
      if (record.isPageOnly) ua.cancelAndDiscardPrefetchRecord(record, record.owner, "no-longer-wanted");
    },
  }),
};

const oneAtATime: Quirk = {
  id: "prerenders-one-at-a-time",
  summary: "A tab prerenders one page at a time, though it fetches their responses at once.",
  source:
    "content/browser/preloading/prerender/prerender_host_registry.cc: PrerenderHostRegistry::StartPrerendering",
  after: [outlivesPrefetch.id],
  breaks: { "speculation-ends": "A prerender may wait for an older one" },
  algorithms: (base) => ({
    *obtainResultForPrerender(ua, navigation, prerender) {
      while (isQueued(prerender) && isOngoing(navigation)) yield recordChange(navigation, prerender.record);
      return isOngoing(navigation) ? yield* base.obtainResultForPrerender(ua, navigation, prerender) : null;
    },

    mayActivatePrerender(ua, navigation, record) {
      const prerender = record.prerenderingTraversable;
      if (prerender === null || !isQueued(prerender))
        return base.mayActivatePrerender(ua, navigation, record);
      ua.destroyPrerender(prerender, "started-after-navigation");
      return false;
    },
  }),
};

const waitsUntilShown: Quirk = {
  id: "prerender-waits-until-shown",
  summary: "A hidden tab that has a prerendered page does not start to load another until it is shown.",
  source:
    "content/browser/preloading/prerender/prerender_host_registry.cc: PrerenderHostRegistry::StartPrerendering",
  breaks: { "speculation-ends": "A prerender may wait for its tab to be shown" },
  algorithms: (base) => ({
    /** Chromium lets a hidden tab load its first page. That is not modelled: here the first waits too. */
    *performNavigation(ua, navigation) {
      const record = loadingPrerenderOf(navigation.navigable)?.record;
      while (record?.owner.navigable.tab.visibility === "hidden" && isOngoing(navigation))
        yield recordChange(navigation, record);
      yield* base.performNavigation(ua, navigation);
    },

    updateVisibilityState(ua, document, visibility) {
      base.updateVisibilityState(ua, document, visibility);
      document.speculation?.changed.fire();
    },
  }),
};

export const prerenderLoading = [outlivesPrefetch, oneAtATime, waitsUntilShown];
