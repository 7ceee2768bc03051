import type { Agent } from "../agent/agent.ts";
import { removeItem } from "../infra/lists.ts";
import type { Prerender } from "../speculation/records.ts";
import { copyStorageAreas } from "../storage/stores.ts";
import { documentsListeningFor } from "./listeners.ts";
import { newNavigable } from "./new-navigable.ts";
import { type Document, inclusiveDescendantDocuments, type Tab, type Visibility } from "./records.ts";
import { noSandboxFlags, type SandboxFlags } from "./sandbox-flags.ts";

export interface TabOptions {
  /** The document that opens it as a popup, and stays its opener. */
  readonly opener?: Document | undefined;
  readonly openedFrom?: Tab | undefined;
  readonly targetName?: string | undefined;
  readonly sandboxFlags?: SandboxFlags | undefined;
  readonly prerender?: Prerender | undefined;
}

createTab.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#creating-a-new-top-level-traversable";
export function createTab(ua: Agent, name: string, options: TabOptions = {}): Tab {
  const opener = options.opener?.navigable ?? null;
  const navigable = newNavigable(ua, name, options.targetName ?? "", 0);
  const tab: Tab = {
    navigable,
    traversalQueue: ua.runtime.newParallelQueue(name),
    waitingTraversals: [],
    untoldTraversal: null,
    popupSandboxFlags: options.sandboxFlags ?? noSandboxFlags,
    sessionStorage: copyStorageAreas(
      (opener ?? options.prerender?.record.owner.navigable)?.tab.sessionStorage,
    ),
    currentStep: 0,
    lastStep: 0,
    visibility: options.prerender ? "hidden" : "visible",
    group: opener?.tab.group ?? { eventLoops: new Map() },
    opener,
    openedFrom: options.openedFrom ?? null,
    countedPages: [],
    dismissedDocument: null,
    prerender: options.prerender ?? null,
  };
  navigable.tab = tab;
  ua.tabs.push(tab);
  ua.emit({
    type: "navigable-created",
    navigable: navigable.id,
    name,
    parent: null,
    opener: opener?.id ?? null,
    isPrerender: tab.prerender !== null,
    allow: null,
    sandbox: null,
  });
  ua.createInitialAboutBlank(navigable, options.opener ?? null, 0);
  return tab;
}

/** `source` is the document that asks for it, or null for the user. */
closeTab.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#definitely-close-a-top-level-traversable";
closeTab.omits = "The prompt that a beforeunload handler can ask for.";
export function closeTab(ua: Agent, tab: Tab, source: Document | null = null): void {
  const { activeDocument, isDestroyed, name } = tab.navigable;
  if (isDestroyed || activeDocument.isUnloading) return;
  ua.emit({ type: "tab-closing", navigable: tab.navigable.id });
  const isHeard = documentsListeningFor(activeDocument, ["beforeunload"]).length > 0;
  ua.fireBeforeUnload(activeDocument);
  const unload = (): void => ua.unloadTab(tab, source);
  // Only a listener can start work that would show the gap before the unloading.
  if (isHeard) ua.runtime.enqueue(tab.traversalQueue, "close", () => ua.runtime.soon(name, "close", unload));
  else unload();
}

unloadTab.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#definitely-close-a-top-level-traversable";
export function unloadTab(ua: Agent, tab: Tab, _source: Document | null): void {
  ua.unloadDocumentAndDescendants(tab.navigable.activeDocument, false);
  ua.destroyTab(tab);
}

destroyTab.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#destroy-a-top-level-traversable";
export function destroyTab(ua: Agent, tab: Tab): void {
  if (tab.navigable.isDestroyed) return;
  const successor = ua.successorOfTab(tab);
  removeItem(ua.tabs, tab);
  ua.destroyDocumentAndDescendants(tab.navigable.activeDocument);
  ua.evictFromBfcache(tab);
  ua.destroyNavigable(tab.navigable);
  if (successor) ua.setTabVisibility(successor, "visible");
}

/** A crash, or a discard to save memory: the documents end with no events, and the tab can be loaded again. */
discardTab.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#destroy-a-document-and-its-descendants";
export function discardTab(ua: Agent, tab: Tab): void {
  ua.emit({ type: "tab-discarded", navigable: tab.navigable.id });
  ua.cancelNavigation(tab.navigable, "navigation-stopped");
  ua.destroyDocumentAndDescendants(tab.navigable.activeDocument);
  ua.evictFromBfcache(tab);
}

setTabVisibility.spec = "https://html.spec.whatwg.org/multipage/interaction.html#system-visibility-state";
export function setTabVisibility(ua: Agent, tab: Tab, visibility: Visibility): void {
  for (const other of ua.otherTabsOfWindow(tab)) showOrHide(ua, other, "hidden");
  showOrHide(ua, tab, visibility);
}

function showOrHide(ua: Agent, tab: Tab, visibility: Visibility): void {
  if (tab.visibility === visibility) return;
  tab.visibility = visibility;
  ua.emit({ type: "visibility-changed", navigable: tab.navigable.id, visibility });
  for (const document of inclusiveDescendantDocuments(tab.navigable.activeDocument)) {
    ua.runtime.queueTask(document.environment, "user-interaction", () =>
      ua.updateVisibilityState(document, tab.visibility),
    );
  }
}

updateVisibilityState.spec =
  "https://html.spec.whatwg.org/multipage/interaction.html#update-the-visibility-state";
export function updateVisibilityState(_ua: Agent, document: Document, visibility: Visibility): void {
  if (document.visibility === visibility) return;
  document.visibility = visibility;
  document.environment.page?.notify({ type: "visibilitychange" });
}

/** Breaking the requests that are in flight is the network's job. */
setOnline.spec = "https://html.spec.whatwg.org/multipage/system-state.html#navigator.online";
export function setOnline(ua: Agent, online: boolean): void {
  if (ua.online === online) return;
  ua.online = online;
  ua.emit({ type: "connectivity", online });
  if (!online) ua.stores.connectionPool.closeAll();
  if (online && ua.serviceWorkers !== null) ua.firePendingSyncEvents();
  const documents = ua.tabs.flatMap(({ navigable }) =>
    inclusiveDescendantDocuments(navigable.activeDocument),
  );
  for (const environment of documents.flatMap((document) => [
    document.environment,
    ...document.environment.workers,
  ])) {
    const { page } = environment;
    if (page)
      ua.runtime.queueTask(environment, "networking", () =>
        page.notify({ type: online ? "online" : "offline" }),
      );
  }
}
