import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { Url } from "../../../../infra/url.ts";
import { isOngoing, type Navigation } from "../../../../navigables/navigation-record.ts";
import { cachedDocuments, type Document } from "../../../../navigables/records.ts";
import {
  isLive,
  type PrefetchRecord,
  type Prerender,
  speculationOf,
} from "../../../../speculation/records.ts";
import { type Candidate, isForNewTab, type SpeculationKind } from "../../../../speculation/rules.ts";
import {
  areEquivalent,
  defaultVariance,
  type SearchVariance,
} from "../../../../speculation/search-variance.ts";

/** What Chromium remembers of a document's speculative loads. It remembers those that failed, too. */
interface Attempts {
  /** The keys of the candidates that have been acted on. These stay due when the pointer has gone. */
  readonly enacted: Set<string>;
  /** A URL has one prefetch. It belongs to the kind of rule that started it. */
  readonly prefetches: Map<string, PrefetchRecord>;
  /** By `pageKey`. Null for one that was refused. */
  readonly prerenders: Map<string, Prerender | null>;
  /** Whether the rules have changed since the last pass. */
  isDirty: boolean;
  /** How many jobs `afterOtherWork` has yet to run for its records. */
  slowJobs: number;
}

declare module "../../../../speculation/records.ts" {
  interface Speculation {
    attempts?: Attempts;
  }
  interface PrefetchRecord {
    /** It has no response to offer, and is there only for its prerendered page. */
    isPageOnly?: boolean;
    /** A prerender rule has asked for it too, so that no limit on prefetches counts it. */
    isWantedForPage?: boolean;
    /** The navigation that used it last. */
    servedTo?: Navigation;
  }
}

export function attemptsOf(document: Document): Attempts {
  return (speculationOf(document).attempts ??= {
    enacted: new Set(),
    prefetches: new Map(),
    prerenders: new Map(),
    isDirty: false,
    slowJobs: 0,
  });
}

/** For what is slow in Chromium, but takes no time on the scenario's clock. */
export function afterOtherWork(ua: Agent, record: PrefetchRecord, kind: string, run: () => void): void {
  const attempts = attemptsOf(record.owner);
  attempts.slowJobs++;
  ua.runtime.whenIdle(record.url.href, kind, () => {
    attempts.slowJobs--;
    run();
  });
}

/** Those of every tab's page, and of the pages that it keeps. */
export function allRecords({ tabs }: Agent): PrefetchRecord[] {
  return tabs
    .flatMap((tab) => [
      tab.navigable.activeDocument,
      ...new Set([...tab.countedPages, ...cachedDocuments(tab)]),
    ])
    .flatMap((owner) => owner.speculation?.prefetchRecords ?? []);
}

/** Fragments count, unless the response or the hint lets something vary. */
export function matches(own: Url, url: Url, variance: SearchVariance): boolean {
  return own.href === url.href || (variance !== defaultVariance && areEquivalent(own, url, variance));
}

export function keyOf(kind: SpeculationKind, url: Url): string {
  return `${kind} ${url.href}`;
}

/** A URL can be prerendered once for its own tab, and once for a new one. */
export function pageKey(candidate: Candidate): string {
  return `${isForNewTab(candidate)} ${candidate.url.href}`;
}

export function isImmediate({ rule }: Candidate): boolean {
  return rule.eagerness === "immediate";
}

export function isServable(record: PrefetchRecord): boolean {
  return isLive(record) && !record.isPageOnly;
}

/** A body that is still coming can go to one document at a time. */
export function isBeingRead({ fetchController, servedTo }: PrefetchRecord): boolean {
  if (servedTo === undefined || fetchController?.exchange?.stream.state !== "readable") return false;
  const { loadController, state } = servedTo.navigable.activeDocument;
  return isOngoing(servedTo) || (loadController === fetchController && state !== "destroyed");
}

/** The prefetch that would serve a navigation to the URL at once. */
export function readyResponse(ua: Agent, owner: Document, url: Url): PrefetchRecord | null {
  const prefetchRecords = speculationOf(owner).prefetchRecords.filter(
    (record) => isServable(record) && !isBeingRead(record),
  );
  return ua.findMatchingCompletePrefetchRecord(owner.navigable, { prefetchRecords }, url);
}

/** Keeps a navigation from the records that fail the test as it begins to wait. */
export function waitingOnlyFor(
  base: Parameters<Replacements>[0],
  test: (record: PrefetchRecord) => boolean,
): ReturnType<Replacements> {
  return {
    waitForMatchingPrefetchRecord: (ua, navigable, { prefetchRecords }, url) =>
      base.waitForMatchingPrefetchRecord(
        ua,
        navigable,
        { prefetchRecords: prefetchRecords.filter(test) },
        url,
      ),
  };
}
