import type { Agent } from "../agent/agent.ts";
import { isHttpUrl } from "../infra/url.ts";
import type { SessionHistoryEntry } from "./history-entries.ts";
import type { Container, Navigable } from "./records.ts";

// With `frameRestoration`, when a traversal loads a page again, the frames in its markup go back to where they were.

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

/** Sends a new frame to its predecessor's entry, whatever its `src`, and says whether there was one. */
restoreFrame.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#document-state-nested-histories";
export function restoreFrame(ua: Agent, container: Container): boolean {
  const { document, navigable, isInMarkup } = container;
  if (!ua.settings.frameRestoration || !isInMarkup) return false;
  const entries = succeed(container);
  const entry = entries.findLast(({ step }) => step <= navigable.tab.currentStep);
  if (document.arrival?.historyHandling !== "traverse" || entry === undefined || !isHttpUrl(entry.url))
    return false;
  const { hasUserActivation } = document.arrival;
  ua.beginNavigation(navigable, entry, "traverse", { source: null, hasUserActivation }).inheritedEntries =
    entries;
  ua.reserveDeferredFetchQuota(container, entry.url.origin);
  return true;
}

/** A restored frame takes over its predecessor's entries once it has got there. */
inheritEntries.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#document-state-nested-histories";
export function inheritEntries(_ua: Agent, navigable: Navigable, entries: SessionHistoryEntry[]): void {
  navigable.entries.splice(0, navigable.entries.length, ...entries);
  navigable.container?.document.navigable.activeEntry.documentState.nestedHistories.delete(entries);
}
