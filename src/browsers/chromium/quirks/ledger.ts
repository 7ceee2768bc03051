import type { Agent } from "../../../agent/agent.ts";
import type { Url } from "../../../infra/url.ts";
import type { Document } from "../../../navigables/records.ts";
import { isLive, type PrefetchRecord, type Prerender, speculationOf } from "../../../speculation/records.ts";
import type { Candidate, SpeculationKind } from "../../../speculation/rules.ts";
import { areEquivalent, defaultVariance, type SearchVariance } from "../../../speculation/search-variance.ts";

/** What Chromium remembers of a document's speculative loads. It remembers those that failed, too. */
export interface Ledger {
  /** The keys of the candidates that have been acted on. These stay due when the pointer has gone. */
  readonly enacted: Set<string>;
  /** A URL has one prefetch. It belongs to the kind of rule that started it. */
  readonly prefetches: Map<string, PrefetchRecord>;
  /** By `pageKey`. Null for one that was refused. */
  readonly prerenders: Map<string, Prerender | null>;
  /** Whether the rules have changed since the last pass. */
  isDirty: boolean;
}

declare module "../../../speculation/records.ts" {
  interface Speculation {
    ledger?: Ledger;
  }
  interface PrefetchRecord {
    /** Under the `chromium` patch, it has no response to offer, and is there only for its prerender. */
    isHollow?: boolean;
    /** Under the `chromium` patch, a prerender rule has asked for it too, so that no limit on prefetches counts it. */
    isAdopted?: boolean;
  }
}

export function ledgerOf(document: Document): Ledger {
  return (speculationOf(document).ledger ??= {
    enacted: new Set(),
    prefetches: new Map(),
    prerenders: new Map(),
    isDirty: false,
  });
}

/** Those of every tab's page, and of the pages that it keeps. */
export function allRecords({ tabs }: Agent): PrefetchRecord[] {
  return tabs
    .flatMap((tab) => [tab.navigable.activeDocument, ...(tab.countedPages ?? [])])
    .flatMap((owner) => owner.speculation?.records ?? []);
}

/** Fragments count, unless the response or the hint lets something vary. */
export function matches(own: Url, url: Url, variance: SearchVariance): boolean {
  return own.href === url.href || (variance !== defaultVariance && areEquivalent(own, url, variance));
}

export function keyOf(kind: SpeculationKind, url: Url): string {
  return `${kind} ${url.href}`;
}

export function isForNewTab({ rule, linkTarget }: Candidate): boolean {
  return rule.kind === "prerender" && (rule.targetHint ?? linkTarget)?.toLowerCase() === "_blank";
}

/** A URL can be prerendered once for its own tab, and once for a new one. */
export function pageKey(candidate: Candidate): string {
  return `${isForNewTab(candidate)} ${candidate.url.href}`;
}

/** Whether a prerender of the URL has begun, and has not been given up to be tried again. */
export function hasHadPage(document: Document, url: Url): boolean {
  return [...ledgerOf(document).prerenders.values()].some((page) => page?.record.url.href === url.href);
}

export function isImmediate({ rule }: Candidate): boolean {
  return rule.eagerness === "immediate";
}

export function isServable(record: PrefetchRecord): boolean {
  return isLive(record) && !record.isHollow;
}
