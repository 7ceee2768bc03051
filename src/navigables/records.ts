import type { Timer } from "../agent/clock.ts";
import type { Environment } from "../agent/environment.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import type { ParallelQueue } from "../agent/threads.ts";
import type { Reservation } from "../fetch/deferred/records.ts";
import type { PreloadEntry } from "../fetch/preload.ts";
import type { FetchController } from "../fetch/records.ts";
import type { Refusal, Response } from "../fetch/response.ts";
import type { TimingInfo } from "../fetch/timing-info.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { Prerender, Speculation } from "../speculation/records.ts";
import type { MemoryCache } from "../storage/memory/records.ts";
import type { StorageAreas } from "../storage/stores.ts";
import type { SessionHistoryEntry } from "./history-entries.ts";
import type { HistoryHandling, Navigation } from "./navigation-record.ts";
import type { PermissionsPolicy } from "./permissions-policy.ts";
import type { SandboxFlags } from "./sandbox-flags.ts";
import type { SpeculativeFetch } from "./speculative-fetches.ts";

export const documentLifeCycle = defineLifeCycle<
  Document["state"],
  "cache" | "restore" | "evict" | "destroy"
>("document", "https://html.spec.whatwg.org/multipage/document-lifecycle.html", "active", {
  active: { cache: "cached", destroy: "destroyed" },
  cached: { restore: "active", evict: "destroyed" },
  destroyed: {},
});

export type DocumentSource = "network" | "cache" | "prefetch" | "prerender" | "bfcache";
export type OpenerPolicy =
  | "unsafe-none"
  | "same-origin-allow-popups"
  | "same-origin"
  | "same-origin-plus-coep"
  | "noopener-allow-popups";
export type Visibility = "visible" | "hidden";

export interface Arrival {
  /** When its document was made. */
  readonly time: number;
  readonly historyHandling: HistoryHandling;
  readonly hasUserActivation: boolean;
  /** Null when nothing was fetched. */
  readonly timingInfo: TimingInfo | null;
  readonly response: Response;
  /** Where the response came from. A prerender's came from its prefetch. */
  readonly source: DocumentSource;
  /** 0 when the page may not know of its redirects. */
  readonly redirectCount: number;
  /** When the document before it was unloaded, if the page may know. */
  readonly unloadTime: number | null;
  /** Whether `Critical-CH` made its navigation start again. */
  readonly wasRestarted: boolean;
  /** For a tab's traversal, the page that the back/forward cache did not have. */
  notRestored: Document | null;
  /** Whether it brought a discarded tab back, or is in a page that did. */
  readonly wasDiscarded: boolean;
}

/** One spell of a tab's page in the back/forward cache. */
export interface BfcacheStay {
  readonly page: Document;
  readonly timers: Timer[];
  /** The bytes of responses that have come for the page since it began. */
  bufferedBytes: number;
}

export interface Document {
  readonly id: number;
  readonly environment: Environment;
  readonly origin: Origin;
  /** It changes once, for a prerendered document that is activated. */
  navigable: Navigable;
  state: "active" | "cached" | "destroyed";
  url: Url;
  /** The base URL that an about:blank or srcdoc document inherits. */
  readonly aboutBaseUrl: Url | null;
  /** What a `<base>` element says. */
  baseElementUrl: Url | null;
  readonly referrer: string;
  source: DocumentSource;
  isInitialAboutBlank: boolean;
  readonly isErrorPage: boolean;
  sandboxFlags: SandboxFlags;
  readonly openerPolicy: OpenerPolicy;
  readonly permissionsPolicy: PermissionsPolicy;
  /** Its frames' elements, in the order of insertion. */
  readonly containers: Container[];
  visibility: Visibility;
  /** Null while it is salvageable. Otherwise the first reason why it cannot go into the back/forward cache, or come back. */
  notRestoredReason: Refusal | null;
  bfcacheStay: BfcacheStay | null;
  /** With `bfcacheNoStoreRules`, the name of the first of its cookies to change since it was asked for. */
  changedCookie: string | null;
  isUnloading: boolean;
  /** Whether its `freeze` event is being fired. */
  isFreezing: boolean;
  isCompletelyLoaded: boolean;
  willDeclarativelyRefresh: boolean;
  /** Whether the user has ever pressed in it. https://html.spec.whatwg.org/multipage/interaction.html#sticky-activation */
  hasStickyActivation: boolean;
  /** With `transientActivation`, when a link was last pressed for it. It is -Infinity before that, and once that is used up. */
  lastActivationTimestamp: number;
  /** What waits for it to be completely loaded. */
  readonly afterLoad: (() => void)[];
  /** The fetch that brings its body. */
  loadController: FetchController | null;
  /** How it was reached, for Navigation Timing. Null for the initial about:blank. */
  arrival: Arrival | null;
  /** When the prerendered document was activated, or null. */
  activationStart: number | null;
  /**
   * What waits for its tab to be activated, in order.
   * https://wicg.github.io/nav-speculation/prerendering.html#document-post-prerendering-activation-steps-list
   */
  postPrerenderingActivationStepsList?: (() => void)[];
  quotaGrant: Reservation;
  preloads: Map<string, PreloadEntry> | null;
  /** What its elements have asked for while it loaded. An entry is null unless the preload scanner's fetch is still unclaimed. */
  speculativeFetches: Map<string, SpeculativeFetch | null> | null;
  /** The manifest that was last fetched for it. */
  manifestUrl: string | null;
  /** Null unless the `memoryCache` setting is on. */
  readonly memoryCache: MemoryCache | null;
  speculation: Speculation | null;
}

/** An `<iframe>`'s attributes, null when absent. */
export interface ContainerAttributes {
  localName: "iframe" | "frame" | "object" | "embed";
  src: string | null;
  srcdoc: string | null;
  allow: string | null;
  sandbox: string | null;
  referrerPolicy: string | null;
}

/** A frame's element. https://html.spec.whatwg.org/multipage/document-sequences.html#navigable-container */
export interface Container extends ContainerAttributes {
  readonly document: Document;
  readonly navigable: Navigable;
  /** Whether the parser made it, with no script running. */
  isInMarkup?: boolean;
  reservation: Reservation;
  /** Gives its parent the timing entry that waits for its next `load` event. */
  pendingTiming: (() => void) | null;
  /** Told when its document has completely loaded, or with false, when a navigation ends without one. */
  onSettled: ((loaded: boolean) => void) | null;
}

/** https://html.spec.whatwg.org/multipage/document-sequences.html#navigable */
export interface Navigable {
  readonly id: number;
  /** What scenarios and traces call it. */
  readonly name: string;
  /** What links and `window.open` call it. */
  targetName: string;
  tab: Tab;
  readonly container: Container | null;
  readonly depth: number;
  /** In the order of their steps. */
  readonly entries: SessionHistoryEntry[];
  activeEntry: SessionHistoryEntry;
  activeDocument: Document;
  ongoingNavigation: Navigation | null;
  /** How it came to its active document. Null for the initial about:blank. */
  lastActivation: {
    readonly from: SessionHistoryEntry;
    readonly entry: SessionHistoryEntry;
    readonly historyHandling: HistoryHandling;
  } | null;
  isDestroyed: boolean;
}

/** Tabs that can reach each other. Its documents share an event loop for each site. */
export interface BrowsingContextGroup {
  readonly eventLoops: Map<string, number>;
}

/** https://html.spec.whatwg.org/multipage/document-sequences.html#top-level-traversable */
export interface Tab {
  readonly navigable: Navigable;
  readonly traversalQueue: ParallelQueue;
  /** The traversals that have been asked for and have yet to start, oldest first. */
  readonly waitingTraversals: (() => void)[];
  /** Set from a traversal within a document until its page has been told. */
  untoldTraversal: { readonly environment: Environment } | null;
  readonly popupSandboxFlags: SandboxFlags;
  sessionStorage: StorageAreas;
  currentStep: number;
  /** No entry has a later step than this. */
  lastStep: number;
  visibility: Visibility;
  group: BrowsingContextGroup;
  opener: Navigable | null;
  /** The tab whose page opened it, even with `noopener`. */
  openedFrom: Tab | null;
  /** The cached pages that count against `bfcachePageLimit`, oldest first. */
  countedPages: Document[];
  /** The document that is getting `beforeunload`, or the last events before it is destroyed. */
  dismissedDocument: Document | null;
  /** Whether it was discarded to save memory, and has loaded no page since. */
  isDiscarded?: boolean;
  /** Set for the hidden traversable that a prerender loads into. */
  prerender: Prerender | null;
}

export function parentDocument(document: Document): Document | null {
  return document.navigable.container?.document ?? null;
}

/** The top-level document that a window or a worker is under. */
export function topLevelDocument(environment: Environment): Document | null {
  return environment.parent === null ? environment.document : topLevelDocument(environment.parent);
}

export function parentNavigable(navigable: Navigable): Navigable | null {
  return navigable.container?.document.navigable ?? null;
}

export function isInclusiveAncestor(ancestor: Navigable, navigable: Navigable | null): boolean {
  return (
    navigable !== null &&
    (navigable === ancestor || isInclusiveAncestor(ancestor, parentNavigable(navigable)))
  );
}

/** The document and the active documents of all its frames, parents first. */
export function inclusiveDescendantDocuments(document: Document, found: Document[] = []): Document[] {
  found.push(document);
  for (const { navigable } of document.containers)
    inclusiveDescendantDocuments(navigable.activeDocument, found);
  return found;
}

/** The same documents, with each after its frames. */
export function documentsFromLeaves(document: Document, found: Document[] = []): Document[] {
  for (const { navigable } of document.containers) documentsFromLeaves(navigable.activeDocument, found);
  found.push(document);
  return found;
}

/** The tab's top-level documents that are in the back/forward cache. */
export function cachedDocuments({ navigable }: Tab): Document[] {
  const documents = navigable.entries.map(({ documentState }) => documentState.document);
  return [...new Set(documents)].filter((document): document is Document => document?.state === "cached");
}
