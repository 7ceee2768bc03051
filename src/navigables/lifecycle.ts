import type { Agent } from "../agent/agent.ts";
import { refusal } from "../fetch/response.ts";
import {
  type Document,
  documentLifeCycle,
  documentsFromLeaves,
  inclusiveDescendantDocuments,
} from "./records.ts";

function whileDismissing(document: Document, steps: () => void): void {
  const { tab } = document.navigable;
  const outer = tab.dismissedDocument;
  tab.dismissedDocument = document;
  steps();
  tab.dismissedDocument = outer;
}

fireBeforeUnload.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#checking-if-unloading-is-canceled";
fireBeforeUnload.omits = "The prompt: unloading is never canceled.";
export function fireBeforeUnload(ua: Agent, root: Document): void {
  if (ua.host === null) return;
  for (const document of inclusiveDescendantDocuments(root)) {
    document.isUnloading = true;
    ua.fireBeforeUnloadAt(document);
    document.isUnloading = false;
  }
}

fireBeforeUnloadAt.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#steps-to-fire-beforeunload";
export function fireBeforeUnloadAt(_ua: Agent, document: Document): void {
  whileDismissing(document, () => document.environment.page?.notify({ type: "beforeunload" }));
}

abortDocumentAndDescendants.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#abort-a-document-and-its-descendants";
export function abortDocumentAndDescendants(ua: Agent, root: Document): void {
  for (const document of documentsFromLeaves(root)) {
    if (document !== root && ua.cancelNavigation(document.navigable, "navigation-stopped"))
      ua.makeDocumentUnsalvageable(root, refusal("bfcache-loading", `the frame ${document.navigable.name}`));
    ua.abortDocument(document);
  }
}

/** It spares keepalive requests, pending deferred fetches and prefetch records. */
abortDocument.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#abort-a-document";
export function abortDocument(ua: Agent, document: Document): void {
  if (document.state !== "active") return;
  const lostFetches = [
    ua.stopLoadingBody(document),
    ua.cancelFetchesOfGroup(document.environment.fetchGroup),
  ].includes(true);
  if (lostFetches) {
    ua.makeDocumentUnsalvageable(document, refusal("bfcache-fetch-aborted"));
    ua.emit({ type: "document-aborted", document: document.id });
  }
  document.environment.page?.notify({ type: "abort" });
}

/** Says whether any of the document's own body was still to come. */
stopLoadingBody.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#abort-a-document";
export function stopLoadingBody(ua: Agent, { loadController }: Document): boolean {
  if (
    loadController === null ||
    (loadController.workerStream ?? loadController.exchange?.stream)?.state !== "readable"
  )
    return false;
  ua.terminateFetchController(loadController);
  return true;
}

/** With `mayCache`, the documents go into the back/forward cache if all of them can. */
unloadDocumentAndDescendants.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document-and-its-descendants";
unloadDocumentAndDescendants.omits =
  "Unload timing. It is all one task, and frames are destroyed only after their parent is unloaded.";
export function unloadDocumentAndDescendants(ua: Agent, root: Document, mayCache: boolean): void {
  if (root.state !== "active") return;
  const persisted = mayCache && ua.intendsToKeepInBfcache(root);
  const documents = ua.unloadOrder(root);
  for (const document of documents) document.isUnloading = true;
  for (const document of documents) ua.unloadDocument(document, persisted);
  for (const document of documents) document.isUnloading = false;
  if (!persisted) return ua.destroyDocumentAndDescendants(root);
  for (const document of documentsFromLeaves(root)) ua.enterBfcache(document);
  ua.beginBfcacheStay(root);
  if (ua.openStreams.size > 0) ua.leaveWebSockets(root);
  if (root.bfcacheStay !== null) ua.recheckCachedPage(root);
}

unloadOrder.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document-and-its-descendants";
export function unloadOrder(_ua: Agent, root: Document): Document[] {
  return documentsFromLeaves(root);
}

unloadDocument.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function unloadDocument(ua: Agent, document: Document, persisted: boolean): void {
  const fireEvents = (): void => {
    ua.firePagehide(document, persisted);
    ua.updateVisibilityState(document, "hidden");
    if (!persisted && ua.getsUnloadEvent(document)) document.environment.page?.notify({ type: "unload" });
  };
  if (persisted) fireEvents();
  else whileDismissing(document, fireEvents);
}

firePagehide.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function firePagehide(_ua: Agent, document: Document, persisted: boolean): void {
  document.environment.page?.notify({ type: "pagehide", persisted });
}

getsUnloadEvent.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document";
export function getsUnloadEvent(_ua: Agent, _document: Document): boolean {
  return true;
}

destroyDocumentAndDescendants.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#destroy-a-document-and-its-descendants";
export function destroyDocumentAndDescendants(ua: Agent, root: Document): void {
  for (const document of documentsFromLeaves(root)) ua.destroyDocument(document);
}

/** Erratum groups-never-terminated: discarding the environment terminates its fetch group. */
destroyDocument.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#destroy-a-document";
export function destroyDocument(ua: Agent, document: Document): void {
  if (document.state === "destroyed") return;
  ua.endBfcacheStay(document);
  for (const { navigable } of document.containers) ua.destroyNavigable(navigable);
  ua.transition(documentLifeCycle, document, document.state === "cached" ? "evict" : "destroy");
  ua.stopLoadingBody(document);
  ua.discardSpeculativeLoads(document);
  // https://wicg.github.io/nav-speculation/prerendering.html#cleanup-upon-discarding
  document.postPrerenderingActivationStepsList?.splice(0); // 1
  ua.discardEnvironment(document.environment);
}
