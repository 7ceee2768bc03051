import type { Agent } from "../agent/agent.ts";
import type { Url } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";
import { type PrefetchRecord, speculationOf } from "./records.ts";
import {
  areEquivalent,
  isSameVariance,
  parseSearchVariance,
  type SearchVariance,
} from "./search-variance.ts";

prefetchRecordMatchesUrl.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-matches-a-url";
export function prefetchRecordMatchesUrl(ua: Agent, prefetchRecord: PrefetchRecord, url: Url): boolean {
  // 1: fragments aside, as in step 2.2
  if (prefetchRecord.url.hrefWithoutFragment === url.hrefWithoutFragment) return true;
  const searchVariance = ua.declaredSearchVariance(prefetchRecord); // 2.1
  // 2 erratum: the first response is enough, even while a later hop has none yet
  if (searchVariance !== null && areEquivalent(prefetchRecord.url, url, searchVariance)) return true; // 2.2
  return false; // 3
}

/** What the record's response says may vary. Null until there is one. */
declaredSearchVariance.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-matches-a-url";
declaredSearchVariance.steps = "2.1";
export function declaredSearchVariance(_ua: Agent, { redirectChain }: PrefetchRecord): SearchVariance | null {
  const response = redirectChain[0]?.response;
  return response ? parseSearchVariance(response.headerList.get("no-vary-search") ?? "") : null; // 2.1
}

isExpectedToMatchUrl.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-is-expected-to-match-a-url";
export function isExpectedToMatchUrl(ua: Agent, prefetchRecord: PrefetchRecord, url: Url): boolean {
  if (ua.prefetchRecordMatchesUrl(prefetchRecord, url)) return true; // 1
  // 2 erratum: the hint counts only until the first response, and not again during a later hop
  if (ua.declaredSearchVariance(prefetchRecord) === null) {
    const searchVariance = prefetchRecord.noVarySearchHint; // 2.1
    if (areEquivalent(prefetchRecord.url, url, searchVariance)) return true; // 2.2
  }
  return false; // 3
}

hasMatchingPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#has-a-matching-prefetch-record";
export function hasMatchingPrefetchRecord(
  ua: Agent,
  document: Document,
  recordUnderConsideration: PrefetchRecord,
  checkPrerender = false,
): boolean {
  // 1
  for (const record of speculationOf(document).prefetchRecords) {
    // 1.1 erratum: a record leaves the list as it is canceled, and also as it expires (expired-record-blocks)
    if (checkPrerender && record.prerenderingTraversable === null) continue; // 1.2, 1.2.1
    // 1.2.2 left out: it is optional, and one prerender serves whatever the target
    if (ua.isEquivalentPrefetchRecord(record, recordUnderConsideration)) return true; // 1.3-1.7
  }
  return false; // 2
}

isEquivalentPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#has-a-matching-prefetch-record";
isEquivalentPrefetchRecord.steps = "1.3-1.7";
export function isEquivalentPrefetchRecord(
  ua: Agent,
  record: PrefetchRecord,
  recordUnderConsideration: PrefetchRecord,
): boolean {
  const { url, noVarySearchHint } = recordUnderConsideration;
  // 1.4 erratum: it reads the chain's first response, as matching does
  const recordNVS = ua.declaredSearchVariance(record) ?? record.noVarySearchHint; // 1.3, 1.5
  // 1.6 erratum: a record for the same URL is enough, whatever the hint (same-url-refetched)
  if (record.url.hrefWithoutFragment === url.hrefWithoutFragment) return true;
  if (!isSameVariance(noVarySearchHint, recordNVS)) return false;
  return areEquivalent(url, record.url, noVarySearchHint); // 1.7
}
