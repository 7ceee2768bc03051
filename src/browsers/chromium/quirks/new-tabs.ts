import type { Replacements } from "../../../agent/patch.ts";
import type { Navigation } from "../../../navigables/navigation-record.ts";
import { speculationOf } from "../../../speculation/records.ts";
import { isForNewTab } from "./ledger.ts";

/** Whether its source has just opened the tab for it, with no name and no opener. */
function opensUnrelatedTab({ navigable, source }: Navigation): boolean {
  const { tab, targetName, activeDocument, container } = navigable;
  return (
    container === null &&
    activeDocument.isInitialAboutBlank &&
    targetName === "" &&
    tab.opener === null &&
    source !== null &&
    tab.openedFrom === source.navigable.tab
  );
}

/** The pages that are prerendered for `_blank`. */
export const newTabs: Replacements = (base) => ({
  /** Only a document with a speculation state is asked for its prerenders. */
  performNavigation(ua, navigation) {
    if (navigation.source?.speculation && opensUnrelatedTab(navigation))
      speculationOf(navigation.navigable.activeDocument);
    return base.performNavigation(ua, navigation);
  },

  findMatchingPrerenders(ua, navigation) {
    if (!opensUnrelatedTab(navigation)) return base.findMatchingPrerenders(ua, navigation);
    return navigation.prefetchRecords.flatMap((record) =>
      record.prerender &&
      isForNewTab(record.prerender.candidate) &&
      ua.isExpectedToMatchUrl(record, navigation.entry.url)
        ? record.prerender
        : [],
    );
  },

  /** It starts no prefetch of its own, but uses any that is there. */
  *obtainResultFromPrefetch(ua, navigation) {
    const { prerender } = navigation.navigable.tab;
    if (prerender?.state !== "loading" || !isForNewTab(prerender.candidate))
      return yield* base.obtainResultFromPrefetch(ua, navigation);
    const record = yield* ua.waitForMatchingPrefetchRecord(navigation, navigation.prefetchRecords);
    return record && ua.createResultFromPrefetchRecord(navigation, record);
  },
});
