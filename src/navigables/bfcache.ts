import type { Agent } from "../agent/agent.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import type { DocumentState } from "./history-entries.ts";
import type { Navigation } from "./navigation-record.ts";
import {
  cachedDocuments,
  type Document,
  documentLifeCycle,
  inclusiveDescendantDocuments,
  type Tab,
} from "./records.ts";

makeDocumentUnsalvageable.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#make-document-unsalvageable";
export function makeDocumentUnsalvageable(_ua: Agent, document: Document, why: Refusal): void {
  document.notRestoredReason ??= why;
}

/** Takes a page out of the back/forward cache, or keeps it from going in. */
keepOutOfBfcache.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#make-document-unsalvageable";
export function keepOutOfBfcache(ua: Agent, page: Document, why: Refusal): void {
  if (page.state === "cached") ua.evictDocument(page, why);
  else ua.makeDocumentUnsalvageable(page, why);
}

/** A page that is replaced or reloaded has no entry left to come back by. */
mayCacheOnLeaving.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function mayCacheOnLeaving(_ua: Agent, { historyHandling }: Navigation): boolean {
  return historyHandling === "push" || historyHandling === "traverse";
}

intendsToKeepInBfcache.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function intendsToKeepInBfcache(ua: Agent, root: Document): boolean {
  const { container, ongoingNavigation } = root.navigable;
  if (container !== null) return false;
  const blocked = ua.blockBfcache(root);
  if (blocked === null) return true;
  root.notRestoredReason = blocked;
  const handling = ongoingNavigation?.historyHandling;
  if (ua.settings.bfcache && (handling === "push" || handling === "traverse"))
    ua.emit({ type: "document-not-kept", document: root.id, when: "leaving", ...blocked });
  return false;
}

/** Erratum groups-never-terminated: pending deferred fetches leave as their document is put away. */
enterBfcache.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function enterBfcache(ua: Agent, document: Document): void {
  if (document.state !== "active") return;
  for (const { navigable } of document.containers) ua.cancelNavigation(navigable, "navigation-stopped");
  if (document.speculation !== null) ua.movePointer(document, null);
  ua.transition(documentLifeCycle, document, "cache");
  ua.freezeDocument(document);
  ua.processDeferredFetches(document.environment.fetchGroup);
  if (document.environment.activeServiceWorker !== null)
    ua.handleServiceWorkerClientUnload(document.environment);
}

freezeDocument.spec = "https://wicg.github.io/page-lifecycle/#freeze-steps";
export function freezeDocument(ua: Agent, document: Document): void {
  const { environment } = document;
  document.isFreezing = true;
  environment.page?.notify({ type: "freeze" });
  document.isFreezing = false;
  if (document.state !== "cached") return;
  if (ua.pausesTimersInBfcache()) environment.page?.notify({ type: "pause-timers" });
  environment.activity = "frozen";
  for (const worker of environment.workers) ua.updateWorkerLifetime(worker);
}

/** Whether a timer's delay leaves out the time that its page spends in the back/forward cache. */
pausesTimersInBfcache.spec =
  "https://html.spec.whatwg.org/multipage/timers-and-user-prompts.html#run-steps-after-a-timeout";
export function pausesTimersInBfcache(_ua: Agent): boolean {
  return true;
}

reactivateDocument.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#reactivate-a-document";
export function reactivateDocument(ua: Agent, root: Document): void {
  const documents = inclusiveDescendantDocuments(root);
  ua.endBfcacheStay(root);
  for (const document of documents) ua.transition(documentLifeCycle, document, "restore");
  for (const document of documents) ua.resumeDocument(document);
  for (const document of ua.pageshowOrder(root)) {
    ua.runtime.queueTask(document.environment, "navigation", () => {
      ua.updateVisibilityState(document, document.navigable.tab.visibility);
      document.environment.page?.notify({ type: "pageshow", persisted: true });
    });
  }
}

/** The order in which a restored page and its frames are told. */
pageshowOrder.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#reactivate-a-document";
export function pageshowOrder(_ua: Agent, root: Document): Document[] {
  return inclusiveDescendantDocuments(root);
}

resumeDocument.spec = "https://wicg.github.io/page-lifecycle/#resume-steps";
export function resumeDocument(ua: Agent, { environment, state }: Document): void {
  if (state !== "active") return;
  ua.runtime.thaw(environment);
  for (const worker of environment.workers) ua.updateWorkerLifetime(worker);
  environment.page?.notify({ type: "resume" });
}

/** A page has left the cache by the time that the one which it replaces is unloaded. */
evictDocument.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function evictDocument(ua: Agent, root: Document, why: Refusal): void {
  const { activeDocument, ongoingNavigation } = root.navigable;
  const isComingBack =
    activeDocument !== root &&
    activeDocument.isUnloading &&
    ongoingNavigation?.entry.documentState.document === root;
  if (root.state !== "cached" || isComingBack) return;
  root.notRestoredReason = why;
  if (ua.tabs.includes(root.navigable.tab))
    ua.emit({ type: "document-not-kept", document: root.id, when: "cached", ...why });
  ua.destroyDocumentAndDescendants(root);
}

evictFromBfcache.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function evictFromBfcache(ua: Agent, tab: Tab): void {
  for (const document of [...tab.countedPages, ...cachedDocuments(tab)])
    ua.evictDocument(document, refusal("bfcache-evicted"));
}

/** The last entry that led to a cached page has gone from the session history. */
discardUnreachablePage.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#note-bfcache";
export function discardUnreachablePage(ua: Agent, { document }: DocumentState): void {
  if (document !== null) ua.destroyDocumentAndDescendants(document);
}
