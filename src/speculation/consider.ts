import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Document } from "../navigables/records.ts";
import type { CandidateGroup } from "./candidates.ts";
import { isPrerendering, type PrefetchRecord, prefetchLifeCycle, speculationOf } from "./records.ts";
import type { Candidate } from "./rules.ts";
import { forgetSkipped, logSkipped } from "./skipped.ts";

considerSpeculativeLoads.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#consider-speculative-loads";
export function considerSpeculativeLoads(ua: Agent, document: Document): void {
  const { speculation } = document;
  if (speculation === null || speculation.isPassQueued) return;
  speculation.isPassQueued = true;
  ua.runtime.queueMicrotask(() => {
    speculation.isPassQueued = false;
    ua.runSpeculationPass(document);
  });
}

function whyIdle(document: Document): ReasonCode | null {
  if (document.navigable.container !== null) return "owner-is-frame";
  if (document.state !== "active") return "owner-inactive";
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-processing "consider speculative loads steps"
  return isPrerendering(document) ? "owner-prerendering" : null;
}

runSpeculationPass.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function runSpeculationPass(ua: Agent, document: Document): void {
  const { ruleSets, prefetchRecords } = speculationOf(document);
  if (ruleSets.length === 0 && prefetchRecords.length === 0) return;
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-processing "inner consider speculative loads steps"
  const speculativeLoadCandidates = ua.collectCandidates(document); // 1-3
  const idle = whyIdle(document);
  if (idle !== null) {
    for (const { rule, url } of speculativeLoadCandidates) logSkipped(ua, document, rule.kind, url, idle);
    return;
  }
  for (const record of [...prefetchRecords]) {
    if (!ua.isStillBeingSpeculated(record, speculativeLoadCandidates))
      ua.cancelAndDiscardPrefetchRecord(record, document, "no-longer-wanted");
  }
  // 5.1: the agent runs those that are due, so only they are grouped
  const due = speculativeLoadCandidates.filter((candidate) => {
    if (ua.isCandidateDue(document, candidate)) return true;
    logSkipped(ua, document, candidate.rule.kind, candidate.url, "not-due");
    return false;
  });
  const speculativeLoadCandidateGroups = ua.groupCandidates(due); // 4
  ua.emit({
    type: "speculation-pass",
    owner: document.id,
    due: speculativeLoadCandidateGroups.map(([{ rule, url }]) => ({ kind: rule.kind, url, hint: rule.hint })),
  });
  for (const group of speculativeLoadCandidateGroups) ua.enactCandidateGroup(document, group); // 5
}

isStillBeingSpeculated.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-still-being-speculated";
export function isStillBeingSpeculated(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  candidates: readonly Candidate[],
): boolean {
  // 1
  for (const { url, rule } of candidates) {
    if (!ua.prefetchRecordMatchesUrl(prefetchRecord, url)) continue; // 1.1
    // 1.2: any two policies of one document have the same origin
    if (rule.kind === "prefetch" && rule.needsAnonymity !== (prefetchRecord.anonymizationPolicy !== null))
      continue;
    if (rule.kind === "prerender" && prefetchRecord.prerenderingTraversable === null) continue; // 1.3
    return true; // 1.4
  }
  return false; // 2
}

enactCandidateGroup.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function enactCandidateGroup(ua: Agent, document: Document, group: CandidateGroup): void {
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-processing "inner consider speculative loads steps"
  const [{ rule, url }] = group; // 5.1.1
  const prefetchRecord = ua.createPrefetchRecord(document, group);
  // 5.1.5.1 left out: only an assertion reads "to be created", so the field stays null until the traversable exists
  const refused =
    rule.kind === "prerender" // 5.1.5
      ? ua.startReferrerInitiatedNavigationalPrerender(document, prefetchRecord, rule.shouldBlockScripts) // 5.1.5.3
      : ua.startReferrerInitiatedNavigationalPrefetch(document, prefetchRecord); // 5.1.6
  // Ours
  if (refused === null) forgetSkipped(document, rule.kind, url);
  else logSkipped(ua, document, rule.kind, url, refused);
}

createPrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record";
export function createPrefetchRecord(ua: Agent, document: Document, group: CandidateGroup): PrefetchRecord {
  const [candidate] = group;
  const { rule } = candidate;
  // https://wicg.github.io/nav-speculation/prerendering.html#speculation-rules-processing "inner consider speculative loads steps"
  const tagsToSend = ua.collectTags(group); // 5.1.2
  // 5.1.3
  return {
    source: "speculation rules",
    url: candidate.url,
    noVarySearchHint: rule.hint,
    referrerPolicy: candidate.referrerPolicy,
    tags: tagsToSend,
    anonymizationPolicy: rule.needsAnonymity ? { origin: document.origin } : null, // 5.1.4
    prerenderingTraversable: null,
    prerenderingTargetNavigableNameHint: rule.kind === "prerender" ? candidate.targetNavigableNameHint : null, // 5.1.5.2
    state: prefetchLifeCycle.initial,
    fetchController: null,
    redirectChain: [],
    startTime: 0,
    expiryTime: Number.POSITIVE_INFINITY,
    sourcePartitionKey: "",
    isolatedStores: null,
    hadConflictingCredentials: false,
    id: 0,
    owner: document,
    candidate,
    expiryTimer: null,
  };
}
