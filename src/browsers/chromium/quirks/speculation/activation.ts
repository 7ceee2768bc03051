import type { Agent } from "../../../../agent/agent.ts";
import type { ReasonCode } from "../../../../agent/reasons.ts";
import type { Navigation } from "../../../../navigables/navigation-record.ts";
import { isReadyForActivation, openingOf, type PrefetchRecord } from "../../../../speculation/records.ts";
import { isForNewTab } from "../../../../speculation/rules.ts";
import type { Quirk } from "../../../quirk.ts";

const newTab: Quirk = {
  id: "prerender-for-new-tab",
  summary:
    "A page that is prerendered for `_blank` starts no prefetch, and is never activated by the tab that asked for it.",
  source:
    "content/browser/preloading/prerender/prerender_host_registry.cc: PrerenderHostRegistry::CreateAndStartHostForNewTab",
  needs: ["speculation-tried-once"],
  algorithms: (base) => ({
    prerenderedRecordsOf: (ua, document, url) =>
      base
        .prerenderedRecordsOf(ua, document, url)
        .filter(
          ({ prerenderingTraversable: page }) =>
            openingOf(document) || (page && !isForNewTab(page.candidate)),
        ),

    /** It starts no prefetch of its own, but uses any that is there. */
    *obtainResultForPrerender(ua, navigation, prerender) {
      if (!isForNewTab(prerender.candidate))
        return yield* base.obtainResultForPrerender(ua, navigation, prerender);
      const record = yield* ua.waitForMatchingPrefetchRecord(
        navigation.navigable,
        navigation,
        navigation.entry.url,
      );
      return record && ua.createNavigationParamsFromPrefetchRecord(navigation, record);
    },
  }),
};

const oldest: Quirk = {
  id: "oldest-prerender-is-activated",
  summary:
    "Of several prerendered pages that match a navigation, only the oldest is tried, even if another is exact.",
  source: "observed",
  after: [newTab.id],
  algorithms: (base) => ({
    /** One that rests on a hint comes last. */
    prerenderedRecordsOf(ua, document, url) {
      const expected = base
        .prerenderedRecordsOf(ua, document, url)
        .filter((record) => ua.isExpectedToMatchUrl(record, url))
        .sort((a, b) => (a.prerenderingTraversable?.id ?? 0) - (b.prerenderingTraversable?.id ?? 0));
      const match = expected.find((record) => ua.prefetchRecordMatchesUrl(record, url)) ?? expected[0];
      return match ? [match] : [];
    },

    /** A page that was made from another prefetch is ready before its own has a response to match by. */
    findMatchingPrerenderedPrefetchRecord: (ua, document, url) =>
      ua
        .prerenderedRecordsOf(document, url)
        .find((record) => isReadyForActivation(record.prerenderingTraversable)) ?? null,
  }),
};

function whyNotActivated(
  ua: Agent,
  { source, navigable: { tab } }: Navigation,
  record: PrefetchRecord,
): ReasonCode | null {
  if (source !== record.owner) return "other-initiator";
  if (ua.tabs.some((other) => other !== tab && other.group === tab.group)) return "owner-has-opener";
  return tab.visibility === "hidden" ? "owner-inactive" : null;
}

const conditions: Quirk = {
  id: "prerender-activation-conditions",
  summary:
    "A prerendered page is destroyed, and not activated, if its own page did not start the navigation, or if the tab is hidden or has a popup.",
  source: "observed",
  after: ["prerenders-one-at-a-time"],
  algorithms: (base) => ({
    mayActivatePrerender(ua, navigation, record) {
      const reason = whyNotActivated(ua, navigation, record);
      if (reason === null) return base.mayActivatePrerender(ua, navigation, record);
      if (record.prerenderingTraversable) ua.destroyPrerender(record.prerenderingTraversable, reason);
      return false;
    },
  }),
};

export const activation = [newTab, oldest, conditions];
