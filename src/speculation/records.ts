import type { Timer } from "../agent/clock.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { Signal } from "../agent/threads.ts";
import type { FetchController } from "../fetch/records.ts";
import type { ReferrerPolicy, Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { Navigation } from "../navigables/navigation-record.ts";
import type { Document, Navigable, Tab } from "../navigables/records.ts";
import type { Stores } from "../storage/stores.ts";
import { type Link, type LinkSource, PlainLinks } from "./links.ts";
import type { Candidate, RuleSet, Tag } from "./rules.ts";
import type { SearchVariance } from "./search-variance.ts";

export const prefetchLifeCycle = defineLifeCycle<
  PrefetchRecord["state"],
  "redirect" | "complete" | "discard" | "consume" | "expire"
>("prefetch record", "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record", "ongoing", {
  ongoing: { redirect: "ongoing", complete: "completed", discard: "discarded" },
  completed: { consume: "consumed", expire: "expired", discard: "discarded" },
  consumed: {},
  expired: {},
  discarded: {},
});

export const prerenderLifeCycle = defineLifeCycle<Prerender["state"], "commit" | "activate" | "destroy">(
  "prerender",
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable",
  "loading",
  {
    loading: { commit: "ready", destroy: "destroyed" },
    ready: { activate: "activated", destroy: "destroyed" },
    activated: {},
    destroyed: {},
  },
);

/** https://wicg.github.io/nav-speculation/prefetch.html#exchange-record */
export interface ExchangeRecord {
  request: Request;
  response: Response | null;
}

/** Null for no policy. https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-anonymization-policy */
export type AnonymizationPolicy = { readonly origin: Origin } | null;

/** https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record */
export interface PrefetchRecord {
  readonly tags: readonly Tag[];
  readonly url: Url;
  anonymizationPolicy: AnonymizationPolicy;
  readonly referrerPolicy: ReferrerPolicy;
  readonly noVarySearchHint: SearchVariance;
  readonly source: "speculation rules";
  prerenderingTraversable: Prerender | null;
  prerenderingTargetNavigableNameHint: string | null;
  /** The last three tell apart the ways to leave the document's list. The spec's "canceled" is `discarded`. */
  state: "ongoing" | "completed" | "consumed" | "expired" | "discarded";
  /** Null until its fetch starts. */
  fetchController: FetchController | null;
  readonly redirectChain: ExchangeRecord[];
  startTime: number;
  /** Infinity until it completes. */
  expiryTime: number;
  /** A site. It is empty until the record starts. */
  sourcePartitionKey: string;
  /** The cookies and cache that the spec's isolated partition key would name. Null until a hop is cross-site. */
  isolatedStores: Stores | null;
  hadConflictingCredentials: boolean;

  // Ours
  /** Its number in the log, which is 0 until it is in its document's list. */
  id: number;
  /** The document that lists it. */
  readonly owner: Document;
  /** The candidate that it was made for. */
  readonly candidate: Candidate;
  expiryTimer: Timer | null;
}

/** A tab whose loading mode is "prerender", with what only such a tab has. https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable */
export interface Prerender {
  /** Null only while it is being made. */
  tab: Tab | null;
  readonly scriptingMode: "enabled" | "blocked-until-activation";
  /** The spec keeps this on the active document. */
  allowCrossOriginIframesNavigationWhilePrerendering: boolean;

  // Ours
  readonly id: number;
  /** The record that points to it. */
  readonly record: PrefetchRecord;
  /** The candidate that asked for it, which may have come after the record's. */
  readonly candidate: Candidate;
  state: "loading" | "ready" | "activated" | "destroyed";
}

/** What speculative loads read of HTML's source snapshot params. A `Navigation` has it. */
export interface SourceSnapshotParams {
  readonly prefetchRecords: readonly PrefetchRecord[];
}

/** Where the pointer is. */
export interface Pointer {
  readonly link: Link;
  readonly since: number;
  isDown: boolean;
  readonly timers: readonly Timer[];
}

/** A document's rules, links and records. */
export interface Speculation {
  readonly ruleSets: RuleSet[];
  readonly prefetchRecords: PrefetchRecord[];
  readonly plainLinks: PlainLinks;
  linkSource: LinkSource;
  pointer: Pointer | null;
  isPassQueued: boolean;
  /** The last reason given for each kind and URL, so that a pass logs only news. */
  readonly skipped: Map<string, ReasonCode>;
  /** Fires when a record or a prerender changes. */
  readonly changed: Signal;
}

export function speculationOf(document: Document): Speculation {
  if (document.speculation !== null) return document.speculation;
  const plainLinks = new PlainLinks();
  document.speculation = {
    ruleSets: [],
    prefetchRecords: [],
    plainLinks,
    linkSource: plainLinks,
    pointer: null,
    isPassQueued: false,
    skipped: new Map(),
    changed: new Signal(),
  };
  return document.speculation;
}

export function isLive({ state }: PrefetchRecord): boolean {
  return state === "ongoing" || state === "completed";
}

/** https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-response */
export function responseOfRecord({ redirectChain }: PrefetchRecord): Response | null {
  return redirectChain.at(-1)?.response ?? null;
}

/** https://wicg.github.io/nav-speculation/prerendering.html#dom-document-prerendering */
export function isPrerendering(document: Document): boolean {
  return document.navigable.tab.prerender !== null;
}

/** The prerender whose tab this is, until that has its first page. */
export function loadingPrerenderOf({ container, tab }: Navigable): Prerender | null {
  return container === null && tab.prerender?.state === "loading" ? tab.prerender : null;
}

/** Whether it has a page, and is not on its way to another. */
export function isReadyForActivation(prerender: Prerender | null): boolean {
  return prerender?.state === "ready" && prerender.tab?.navigable.ongoingNavigation === null;
}

/** The document's navigation, if its source has just opened the tab for that, with no name, opener or sandbox. */
export function openingOf({ navigable, isInitialAboutBlank, sandboxFlags }: Document): Navigation | null {
  const { tab, targetName, container, ongoingNavigation } = navigable;
  const isUnrelated = container === null && isInitialAboutBlank && targetName === "" && tab.opener === null;
  return isUnrelated && sandboxFlags.size === 0 && tab.openedFrom === ongoingNavigation?.source?.navigable.tab
    ? ongoingNavigation
    : null;
}
