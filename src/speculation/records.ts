import type { Timer } from "../agent/clock.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { Signal } from "../agent/threads.ts";
import type { FetchController } from "../fetch/records.ts";
import type { Response } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import type { Document, Tab } from "../navigables/records.ts";
import type { Stores } from "../storage/stores.ts";
import { type Link, type LinkSource, PlainLinks } from "./links.ts";
import type { Candidate, RuleSet, Tag } from "./rules.ts";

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

export interface PrefetchRecord {
  readonly id: number;
  readonly owner: Document;
  readonly url: Url;
  /** The candidate that started it. */
  readonly candidate: Candidate;
  readonly tags: readonly Tag[];
  state: "ongoing" | "completed" | "consumed" | "expired" | "discarded";
  controller: FetchController | null;
  /** Each hop's response so far. */
  readonly chain: Response[];
  referrer: Url | null;
  /** Cookies and cache for its cross-site hops. */
  isolatedStores: Stores | null;
  hadConflictingCredentials: boolean;
  expiryTimer: Timer | null;
  /** When it stops being usable; Infinity until it completes. */
  expiry: number;
  prerender: Prerender | null;
}

export interface Prerender {
  readonly id: number;
  readonly record: PrefetchRecord;
  /** The candidate that asked for it, which may have come after the record's. */
  readonly candidate: Candidate;
  state: "loading" | "ready" | "activated" | "destroyed";
  /** Null only while it is being made. */
  tab: Tab | null;
  allowsCrossOriginFrames: boolean;
  /** What waits for activation, in order. */
  readonly heldWork: { readonly document: Document; readonly run: () => void }[];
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
  readonly records: PrefetchRecord[];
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
    records: [],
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

export function isPrerendering(document: Document): boolean {
  return document.navigable.tab.prerender !== null;
}
