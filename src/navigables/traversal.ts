import type { Agent } from "../agent/agent.ts";
import { historyStepAt, type SessionHistoryEntry } from "./history-entries.ts";
import { isOngoing, type Navigation } from "./navigation-record.ts";
import { type Document, inclusiveDescendantDocuments, type Navigable, type Tab } from "./records.ts";

/** `source` is the document that asks for it, or null for the browser's button. */
reload.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#reload";
export function reload(ua: Agent, navigable: Navigable, source: Document | null): Navigation | null {
  if (navigable.isDestroyed || navigable.activeDocument.isUnloading) return null;
  return ua.beginNavigation(navigable, navigable.activeEntry, "reload", { source });
}

traverseHistory.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#traverse-the-history-by-a-delta";
export function traverseHistory(ua: Agent, tab: Tab, delta: number, source: Document | null): void {
  ua.runtime.enqueue(tab.traversalQueue, "traverse", () => {
    const step = tab.navigable.isDestroyed ? null : historyStepAt(tab, delta);
    if (step !== null && !ua.applyHistoryStep(tab.navigable, step, source)) tab.currentStep = step;
  });
}

/** Sends the navigable and its frames to their entries for `step`, and says whether any needs another document. */
applyHistoryStep.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#apply-the-history-step";
applyHistoryStep.omits =
  "Putting the frames of a document that is loaded again back at their later entries, unless the agent has frameRestoration.";
export function applyHistoryStep(
  ua: Agent,
  navigable: Navigable,
  step: number,
  source: Document | null,
): boolean {
  const { activeEntry, activeDocument, entries } = navigable;
  const target = entries.findLast((entry) => entry.step <= step) ?? activeEntry;
  if (target.documentState !== activeEntry.documentState || activeDocument.state === "destroyed") {
    ua.beginNavigation(navigable, target, "traverse", { source }).targetStep = step;
    return true;
  }
  if (navigable.container === null || navigable.ongoingNavigation?.historyHandling === "traverse")
    ua.cancelNavigation(navigable, "superseded");
  if (target !== activeEntry) ua.traverseWithinDocument(navigable, target);
  return activeDocument.containers
    .map((frame) => ua.applyHistoryStep(frame.navigable, step, source))
    .includes(true);
}

traverseWithinDocument.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#update-document-for-history-step-application";
export function traverseWithinDocument(ua: Agent, navigable: Navigable, entry: SessionHistoryEntry): void {
  const document = navigable.activeDocument;
  const oldUrl = document.url.href;
  navigable.activeEntry = entry;
  ua.setDocumentUrl(document, entry.url);
  const { environment } = document;
  if (environment.page === null) return;
  ua.runtime.queueTask(environment, "navigation", () =>
    environment.page?.notify({ type: "history-traversed", oldUrl }),
  );
}

/** A document that was evicted on the way is loaded again. */
restoreFromBfcache.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#reactivate-a-document";
export function restoreFromBfcache(ua: Agent, navigation: Navigation): void {
  if (!isOngoing(navigation)) return;
  const { navigable, entry, targetStep, source } = navigation;
  const { document } = entry.documentState;
  if (document?.state !== "cached") {
    ua.runtime.inParallel(navigable.name, "navigate", ua.performNavigation(navigation));
    return;
  }
  if (!ua.leaveActiveDocument(navigation)) return;
  for (const restored of inclusiveDescendantDocuments(document)) restored.source = "bfcache";
  ua.setDocumentUrl(document, entry.url);
  ua.finalizeCrossDocumentNavigation(navigation, document);
  ua.reactivateDocument(document);
  if (targetStep !== null) ua.applyHistoryStep(navigable, targetStep, source);
}
