import type { Agent } from "../agent/agent.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { historyStepAt, type SessionHistoryEntry, usedHistorySteps } from "./history-entries.ts";
import { isOngoing, type Navigation } from "./navigation-record.ts";
import { type Document, inclusiveDescendantDocuments, type Navigable, type Tab } from "./records.ts";

/** `source` is the document that asks for it, or null for the browser's button. */
reload.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#reload";
export function reload(ua: Agent, navigable: Navigable, source: Document | null): Navigation | null {
  if (navigable.isDestroyed || navigable.activeDocument.isUnloading) return null;
  const { activeDocument: document } = navigable;
  const request = { navigationType: "reload", url: document.url, isSameDocument: false, source } as const;
  if (source !== null && !ua.fireNavigateEvent(document, request)) return null;
  return ua.beginNavigation(navigable, navigable.activeEntry, "reload", { source });
}

/** Traversals start in order, and each after the pages have been told of the one before. */
function startNextTraversal(ua: Agent, tab: Tab): void {
  const untold = tab.untoldTraversal;
  if (untold === null) return tab.waitingTraversals.shift()?.();
  ua.runtime.afterTasksOf(untold.environment, "traverse", () => {
    if (tab.untoldTraversal === untold) tab.untoldTraversal = null;
    startNextTraversal(ua, tab);
  });
}

function queueTraversal(ua: Agent, tab: Tab, steps: () => void): void {
  tab.waitingTraversals.push(steps);
  ua.runtime.enqueue(tab.traversalQueue, "traverse", () => startNextTraversal(ua, tab));
}

/** The entries that a script adds after it has asked for a traversal do not count towards the delta. */
traverseHistory.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#traverse-the-history-by-a-delta";
export function traverseHistory(ua: Agent, tab: Tab, delta: number, source: Document | null): void {
  const from = source?.environment.page && tab.waitingTraversals.length === 0 ? tab.currentStep : undefined;
  queueTraversal(ua, tab, () => {
    const step = tab.navigable.isDestroyed
      ? null
      : historyStepAt(tab, delta, source?.state === "active" ? from : undefined);
    if (step !== null) ua.traverseToStep(tab, step, source);
  });
}

/** It goes to the nearest step at which the source has that entry. `onNone` is told if there is no traversal. */
traverseToKey.spec =
  "https://html.spec.whatwg.org/multipage/nav-history-apis.html#performing-a-navigation-api-traversal";
export function traverseToKey(
  ua: Agent,
  source: Document,
  key: string,
  onNone: (why: "gone" | "active" | "sandboxed") => void,
): void {
  const { navigable } = source;
  queueTraversal(ua, navigable.tab, () => {
    const { entries, activeEntry, tab } = navigable;
    const entry = entries.find(({ navigationApiKey }) => navigationApiKey === key);
    if (entry === undefined || source.state !== "active") return onNone("gone");
    if (entry === activeEntry) return onNone("active");
    const steps = usedHistorySteps(tab).filter((step) => entryAt(navigable, step) === entry);
    const step = (entry.step < activeEntry.step ? steps.at(-1) : undefined) ?? entry.step;
    if (!ua.traverseToStep(tab, step, source)) onNone("sandboxed");
  });
}

function entryAt({ entries, activeEntry }: Navigable, step: number): SessionHistoryEntry {
  return entries.findLast((entry) => entry.step <= step) ?? activeEntry;
}

/** Says whether the browser is to go on. It is the page that does so with `resume`, if it intercepts the traversal. */
function askAboutTraversal(
  ua: Agent,
  navigable: Navigable,
  step: number,
  source: Document | null,
  resume: () => void,
): boolean {
  const { activeEntry, activeDocument } = navigable;
  const entry = entryAt(navigable, step);
  if (entry === activeEntry || activeDocument.environment.page === null) return true;
  const isSameDocument = entry.documentState === activeEntry.documentState;
  return ua.fireNavigateEvent(activeDocument, {
    navigationType: "traverse",
    url: entry.url,
    isSameDocument,
    source,
    entry,
    resume,
  });
}

/** The tab and those of its frames that have another entry at the step. */
function navigablesMovedBy({ navigable }: Tab, step: number): Navigable[] {
  return inclusiveDescendantDocuments(navigable.activeDocument)
    .map((document) => document.navigable)
    .filter((each) => entryAt(each, step) !== each.activeEntry);
}

/** It gives false if the source's sandbox forbids it. Of the pages, only the tab's own can stop it. */
traverseToStep.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#apply-the-traverse-history-step";
export function traverseToStep(ua: Agent, tab: Tab, step: number, source: Document | null): boolean {
  const isSandboxed = source !== null && source.sandboxFlags.size > 0;
  if (
    isSandboxed &&
    !navigablesMovedBy(tab, step).every((moved) => ua.isAllowedToNavigate(source, moved, false))
  ) {
    ua.warn("sandbox-navigation", "a history traversal");
    return false;
  }
  const apply = (): void => {
    if (!tab.navigable.isDestroyed && !ua.applyHistoryStep(tab.navigable, step, source))
      tab.currentStep = step;
  };
  if (askAboutTraversal(ua, tab.navigable, step, source, apply)) apply();
  return true;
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
  if (navigable.container !== null) askAboutTraversal(ua, navigable, step, source, () => {});
  if (navigable.isDestroyed) return false;
  const { activeEntry, activeDocument } = navigable;
  const target = entryAt(navigable, step);
  if (target.documentState !== activeEntry.documentState || activeDocument.state === "destroyed") {
    ua.beginNavigation(navigable, target, "traverse", { source }).targetStep = step;
    return true;
  }
  if (navigable.container === null || navigable.ongoingNavigation?.historyHandling === "traverse")
    ua.cancelNavigation(navigable, "superseded");
  else if (target !== activeEntry && ua.cancelNavigation(navigable, "superseded"))
    navigable.container.onSettled?.(false);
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
  const { tab } = navigable;
  const untold = (tab.untoldTraversal = { environment });
  ua.runtime.queueTask(environment, "navigation", () => {
    if (tab.untoldTraversal === untold) tab.untoldTraversal = null;
    environment.page?.notify({ type: "entry-changed", historyHandling: "traverse" });
    environment.page?.notify({ type: "history-traversed", oldUrl });
  });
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
  ua.firePageswap(navigation, isSameOrigin(document.origin, navigable.activeDocument.origin) ? entry : null);
  if (!ua.leaveActiveDocument(navigation)) return;
  for (const restored of inclusiveDescendantDocuments(document)) restored.source = "bfcache";
  ua.setDocumentUrl(document, entry.url);
  ua.finalizeCrossDocumentNavigation(navigation, document);
  ua.reactivateDocument(document);
  if (targetStep !== null) ua.applyHistoryStep(navigable, targetStep, source);
}
