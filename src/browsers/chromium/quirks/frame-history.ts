import type { Replacements } from "../../../agent/patch.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import type { SessionHistoryEntry } from "../../../navigables/history-entries.ts";
import type { Container } from "../../../navigables/records.ts";

declare module "../../../navigables/history-entries.ts" {
  interface DocumentState {
    /** Under the `chromium` patch, the entries of each frame in its markup, by name or else by position. */
    frameHistories?: Map<string | number, SessionHistoryEntry[]>;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, the entries of an earlier frame, which this one takes over if it gets there. */
    inheritedEntries?: SessionHistoryEntry[];
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, whether the requests of the frames that it restores have `Sec-Fetch-User`. */
    wasRevisitedByUser?: boolean;
  }
}

/** Files a new frame's entries, and gives those of the frame that stood in its place when the page was last loaded. */
function succeed({ document, navigable }: Container): SessionHistoryEntry[] {
  const { documentState } = document.navigable.activeEntry;
  const histories = (documentState.frameHistories ??= new Map());
  const key = navigable.targetName || document.containers.filter((frame) => frame.isInMarkup).length;
  const earlier = histories.get(key);
  histories.set(key, navigable.entries);
  const isTaken = document.containers.some((frame) => frame.navigable.entries === earlier);
  return documentState.nestedHistories.has(earlier) && !isTaken ? earlier : [];
}

/** When a traversal loads a page again, the frames in its markup go back to where they were, whatever their `src`. */
export const frameHistory: Replacements = (base) => ({
  processIframeAttributes(ua, container, initialInsertion) {
    const { document, navigable, isInMarkup } = container;
    const entries = initialInsertion && isInMarkup ? succeed(container) : [];
    const entry = entries.findLast(({ step }) => step <= navigable.tab.currentStep);
    if (document.arrival?.historyHandling !== "traverse" || entry === undefined || !isHttpUrl(entry.url))
      return base.processIframeAttributes(ua, container, initialInsertion);
    const navigation = ua.beginNavigation(navigable, entry, "traverse", {
      source: null,
      hasUserActivation: document.wasRevisitedByUser ?? false,
    });
    navigation.inheritedEntries = entries;
    ua.reserveDeferredFetchQuota(container, entry.url.origin);
  },

  /** A script may still send the frame elsewhere. */
  yieldsToOngoingNavigation: (ua, ongoing, options) =>
    !ongoing.inheritedEntries && base.yieldsToOngoingNavigation(ua, ongoing, options),

  finalizeCrossDocumentNavigation(ua, navigation, document) {
    const { navigable, inheritedEntries } = navigation;
    if (inheritedEntries) {
      navigable.entries.splice(0, navigable.entries.length, ...inheritedEntries);
      navigable.container?.document.navigable.activeEntry.documentState.nestedHistories.delete(
        inheritedEntries,
      );
    }
    base.finalizeCrossDocumentNavigation(ua, navigation, document);
    document.wasRevisitedByUser =
      navigation.hasUserActivation && !!navigable.tab.navigable.activeDocument.wasTyped;
  },
});
