import type { Agent } from "../agent/agent.ts";
import { type ReasonCode, reasons } from "../agent/reasons.ts";
import { removeItem } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { cachedDocuments, type Document } from "../navigables/records.ts";
import type { ClearScope } from "../storage/clear-site-data.ts";
import type { CandidateGroup } from "./candidates.ts";
import { isLive, type PrefetchRecord, prefetchLifeCycle, speculationOf } from "./records.ts";
import type { Candidate } from "./rules.ts";
import {
  areEquivalent,
  defaultVariance,
  isSameVariance,
  parseSearchVariance,
  type SearchVariance,
} from "./search-variance.ts";

createPrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record";
export function createPrefetchRecord(ua: Agent, owner: Document, group: CandidateGroup): PrefetchRecord {
  const [candidate] = group;
  const { url, rule } = candidate;
  const record: PrefetchRecord = {
    id: ua.nextId(),
    owner,
    url,
    candidate,
    tags: ua.collectTags(group),
    state: prefetchLifeCycle.initial,
    controller: null,
    chain: [],
    referrer: null,
    isolatedStores: null,
    hadConflictingCredentials: false,
    expiryTimer: null,
    expiry: Number.POSITIVE_INFINITY,
    prerender: null,
  };
  speculationOf(owner).records.push(record);
  ua.emit({
    type: "prefetch-started",
    record: record.id,
    owner: owner.id,
    url,
    kind: rule.kind,
    eagerness: rule.eagerness,
    hint: rule.hint,
    needsAnonymity: rule.needsAnonymity,
    tags: record.tags,
  });
  return record;
}

/** Only the first response of the chain says what may vary. Null until there is one. */
function declaredVariance({ chain: [first] }: PrefetchRecord): SearchVariance | null {
  return first ? parseSearchVariance(first.headerList.get("no-vary-search") ?? "") : null;
}

prefetchRecordMatchesUrl.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-matches-a-url";
export function prefetchRecordMatchesUrl(_ua: Agent, record: PrefetchRecord, url: Url): boolean {
  return areEquivalent(record.url, url, declaredVariance(record) ?? defaultVariance);
}

isExpectedToMatchUrl.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-is-expected-to-match-a-url";
export function isExpectedToMatchUrl(ua: Agent, record: PrefetchRecord, url: Url): boolean {
  if (ua.prefetchRecordMatchesUrl(record, url)) return true;
  return record.chain.length === 0 && areEquivalent(record.url, url, record.candidate.rule.hint);
}

/** Erratum same-url-refetched: a record for the same URL is enough, whatever the rule's hint. */
findEquivalentPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#has-a-matching-prefetch-record";
export function findEquivalentPrefetchRecord(
  _ua: Agent,
  document: Document,
  { url, rule }: Candidate,
): PrefetchRecord | null {
  const equivalent = speculationOf(document).records.filter((record) => {
    if (record.url.hrefWithoutFragment === url.hrefWithoutFragment) return true;
    if (!areEquivalent(record.url, url, rule.hint)) return false;
    return isSameVariance(rule.hint, declaredVariance(record) ?? record.candidate.rule.hint);
  });
  return equivalent.find(({ prerender }) => prerender !== null) ?? equivalent[0] ?? null;
}

completePrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-complete";
export function completePrefetchRecord(ua: Agent, record: PrefetchRecord): void {
  const { records, changed } = speculationOf(record.owner);
  for (const old of [...records]) {
    if (old.state === "completed" && old.url.href === record.url.href)
      ua.discardPrefetchRecord(old, "replaced");
  }
  ua.transition(prefetchLifeCycle, record, "complete");
  record.expiry = ua.now + ua.settings.prefetchLifetime;
  record.expiryTimer = ua.runtime.startTimer(ua.settings.prefetchLifetime + 1, () =>
    ua.expirePrefetchRecord(record),
  );
  changed.fire();
  record.chain
    .at(-1)
    ?.body?.stream.observe({ fail: ({ reason }) => ua.handleBrokenPrefetchBody(record, reason) });
}

/** Erratum broken-prefetch-served: a record whose body breaks off is discarded, like one that got no response. */
handleBrokenPrefetchBody.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
export function handleBrokenPrefetchBody(ua: Agent, record: PrefetchRecord, reason: ReasonCode): void {
  ua.discardPrefetchRecord(record, "network-error", reasons[reason][0]);
}

/** Takes the record out of its document's list, by the transition that says why. */
removePrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function removePrefetchRecord(
  ua: Agent,
  record: PrefetchRecord,
  trigger: "discard" | "consume" | "expire",
): void {
  const { records, changed } = speculationOf(record.owner);
  ua.transition(prefetchLifeCycle, record, trigger);
  removeItem(records, record);
  if (record.expiryTimer !== null) record.expiryTimer.fire = null;
  changed.fire();
}

/** Erratum expired-record-blocks: an expired record is gone. One that has a prerender never expires. */
expirePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-expiry-time";
export function expirePrefetchRecord(ua: Agent, record: PrefetchRecord): void {
  if (record.state !== "completed" || record.prerender !== null || ua.now <= record.expiry) return;
  ua.emit({ type: "prefetch-discarded", record: record.id, url: record.url, reason: "expired", detail: "" });
  ua.removePrefetchRecord(record, "expire");
  ua.abortPrefetch(record);
}

discardPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";
export function discardPrefetchRecord(
  ua: Agent,
  record: PrefetchRecord,
  reason: ReasonCode,
  detail = "",
): void {
  if (!isLive(record)) return;
  ua.emit({ type: "prefetch-discarded", record: record.id, url: record.url, reason, detail });
  ua.removePrefetchRecord(record, "discard");
  ua.abortPrefetch(record);
  if (record.prerender !== null) ua.destroyPrerender(record.prerender, reason, detail);
}

evictPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";
export function evictPrefetchRecord(ua: Agent, record: PrefetchRecord): void {
  ua.discardPrefetchRecord(record, "evicted");
}

/** Erratum prefetch-controller-unlinked: this is the controller that the record's fetch really has. */
abortPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";
export function abortPrefetch(ua: Agent, { controller }: PrefetchRecord): void {
  if (controller !== null) ua.abortFetchController(controller);
}

discardSpeculativeLoads.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function discardSpeculativeLoads(ua: Agent, { speculation }: Document): void {
  if (speculation === null) return;
  for (const timer of speculation.pointer?.timers ?? []) timer.fire = null;
  for (const record of [...speculation.records]) ua.discardPrefetchRecord(record, "owner-destroyed");
}

/** Erratum clearing-skips-bfcache: owners in the back/forward cache are visited too. The target is irrelevant. */
prefetchRecordsInClearScope.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#clear-prefetch-cache";
export function prefetchRecordsInClearScope(ua: Agent, scope: ClearScope): PrefetchRecord[] {
  const owners = ua.tabs.flatMap((tab) => [tab.navigable.activeDocument, ...cachedDocuments(tab)]);
  return owners
    .filter((owner) => ua.isDocumentInClearScope(owner, scope))
    .flatMap((owner) => owner.speculation?.records ?? []);
}

clearPrefetchCache.spec = "https://wicg.github.io/nav-speculation/prefetch.html#clear-prefetch-cache";
export function clearPrefetchCache(ua: Agent, scope: ClearScope): void {
  for (const record of ua.prefetchRecordsInClearScope(scope)) {
    if (record.prerender === null) ua.discardPrefetchRecord(record, "cleared");
  }
}

clearPrerenderCache.spec = "https://wicg.github.io/nav-speculation/prerendering.html#clear-prerender-cache";
export function clearPrerenderCache(ua: Agent, scope: ClearScope): void {
  for (const record of ua.prefetchRecordsInClearScope(scope)) {
    if (record.prerender === null) continue;
    ua.discardPrefetchRecord(record, "cleared");
  }
}
