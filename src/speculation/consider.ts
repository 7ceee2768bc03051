import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Settings } from "../agent/settings.ts";
import { isSameSite } from "../infra/origin.ts";
import type { Document } from "../navigables/records.ts";
import type { CandidateGroup } from "./candidates.ts";
import { isPrerendering, type PrefetchRecord, speculationOf } from "./records.ts";
import type { Candidate, SpeculationKind } from "./rules.ts";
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
  return isPrerendering(document) ? "owner-prerendering" : null;
}

runSpeculationPass.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function runSpeculationPass(ua: Agent, document: Document): void {
  const { ruleSets, records } = speculationOf(document);
  if (ruleSets.length === 0 && records.length === 0) return;
  const candidates = ua.collectCandidates(document);
  const idle = whyIdle(document);
  if (idle !== null) {
    for (const { rule, url } of candidates) logSkipped(ua, document, rule.kind, url, idle);
    return;
  }
  for (const record of [...records]) {
    if (!ua.isStillBeingSpeculated(record, candidates)) ua.discardPrefetchRecord(record, "no-longer-wanted");
  }
  const due = candidates.filter((candidate) => {
    if (ua.isCandidateDue(document, candidate)) return true;
    logSkipped(ua, document, candidate.rule.kind, candidate.url, "not-due");
    return false;
  });
  const groups = ua.groupCandidates(due);
  ua.emit({
    type: "speculation-pass",
    owner: document.id,
    due: groups.map(([{ rule, url }]) => ({ kind: rule.kind, url, hint: rule.hint })),
  });
  for (const group of groups) ua.enactCandidateGroup(document, group);
}

isStillBeingSpeculated.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-still-being-speculated";
export function isStillBeingSpeculated(
  ua: Agent,
  record: PrefetchRecord,
  candidates: readonly Candidate[],
): boolean {
  return candidates.some(({ rule, url }) => {
    const isAlike =
      rule.kind === "prefetch"
        ? rule.needsAnonymity === record.candidate.rule.needsAnonymity
        : record.prerender !== null;
    return isAlike && ua.prefetchRecordMatchesUrl(record, url);
  });
}

enactCandidateGroup.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function enactCandidateGroup(ua: Agent, document: Document, group: CandidateGroup): void {
  const [candidate] = group;
  const { rule, url } = candidate;
  const existing = ua.findEquivalentPrefetchRecord(document, candidate);
  const isDuplicate = existing !== null && (rule.kind === "prefetch" || existing.prerender !== null);
  const refused = isDuplicate
    ? "duplicate"
    : rule.kind === "prerender"
      ? ua.checkPrerenderCandidate(document, candidate)
      : null;
  const reason = refused ?? (ua.makeRoomForCandidate(document, candidate) ? null : "over-limit");
  if (reason !== null) {
    logSkipped(ua, document, rule.kind, url, reason);
    return;
  }
  forgetSkipped(document, rule.kind, url);
  if (rule.kind === "prerender") ua.startPrerender(document, group, existing);
  else ua.startPrefetch(ua.createPrefetchRecord(document, group));
}

checkPrerenderCandidate.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender";
export function checkPrerenderCandidate(
  ua: Agent,
  document: Document,
  { url }: Candidate,
): ReasonCode | null {
  if (document.navigable.tab.opener !== null) return "owner-has-opener";
  return isSameSite(url.origin, document.origin) ? null : "prerender-cross-site";
}

/** The records that count against the same limit as a candidate of this kind and eagerness, oldest first. */
recordsUnderLimit.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function recordsUnderLimit(
  _ua: Agent,
  document: Document,
  kind: SpeculationKind,
  isImmediate: boolean,
): PrefetchRecord[] {
  return speculationOf(document).records.filter((record) => {
    const { rule } = (record.prerender ?? record).candidate;
    return (
      (record.prerender === null ? "prefetch" : "prerender") === kind &&
      (rule.eagerness === "immediate") === isImmediate
    );
  });
}

function recordLimit(settings: Settings, kind: SpeculationKind, isImmediate: boolean): number {
  if (kind === "prefetch")
    return isImmediate ? settings.immediatePrefetchLimit : settings.patientPrefetchLimit;
  return isImmediate ? settings.immediatePrerenderLimit : settings.patientPrerenderLimit;
}

/** An immediate candidate past its limit is refused. Any other pushes the oldest out. */
makeRoomForCandidate.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function makeRoomForCandidate(ua: Agent, document: Document, { rule }: Candidate): boolean {
  const isImmediate = rule.eagerness === "immediate";
  const limit = recordLimit(ua.settings, rule.kind, isImmediate);
  const rivals = ua.recordsUnderLimit(document, rule.kind, isImmediate);
  if (rivals.length < limit) return true;
  if (isImmediate || limit === 0) return false;
  for (const record of rivals.slice(0, rivals.length - limit + 1)) ua.evictPrefetchRecord(record);
  return true;
}
