import type { Agent } from "../agent/agent.ts";
import type { Settings } from "../agent/settings.ts";
import type { Document } from "../navigables/records.ts";
import { type PrefetchRecord, speculationOf } from "./records.ts";
import type { Candidate, SpeculationKind } from "./rules.ts";

/** The records that count against the same limit as a candidate of this kind and eagerness, oldest first. */
recordsUnderLimit.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps";
export function recordsUnderLimit(
  _ua: Agent,
  document: Document,
  kind: SpeculationKind,
  isImmediate: boolean,
): PrefetchRecord[] {
  return speculationOf(document).prefetchRecords.filter((record) => {
    const { rule } = (record.prerenderingTraversable ?? record).candidate;
    return (
      (record.prerenderingTraversable === null ? "prefetch" : "prerender") === kind &&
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

evictPrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function evictPrefetchRecord(ua: Agent, record: PrefetchRecord): void {
  ua.cancelAndDiscardPrefetchRecord(record, record.owner, "evicted");
}
