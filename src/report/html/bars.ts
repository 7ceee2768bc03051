// The bar that a request has in the waterfall. Moments are places in the log here, and become ticks as it is laid out.
import type { DeferredStory, FetchStory, SentRequest } from "../../log/traffic.ts";
import type { Phase } from "./data.ts";

type Change = [phase: Phase, seq: number];

export interface Bar {
  readonly start: number;
  readonly end: number | null;
  readonly phases: readonly Change[];
  /** Where its hops reached a server. */
  readonly arrivals: readonly number[];
  /** Whether it ended by being aborted or terminated. */
  readonly isCutOff: boolean;
}

function earliest(...moments: (number | null | undefined)[]): number {
  return Math.min(...moments.map((seq) => seq ?? Number.POSITIVE_INFINITY));
}

function changesOf({ seq, request, served, responseSeq }: SentRequest): Change[] {
  if (request.isPreflight) return [["preflight", seq]];
  const changes: Change[] = [["sending", seq]];
  if (served) changes.push(["waiting", served.seq]);
  if (responseSeq !== null) changes.push(["receiving", responseSeq]);
  return changes;
}

/** The bar of a fetch, of a deferred fetch record that was not sent, or of such a record and its fetch. */
export function barOf(fetch: FetchStory | null, deferred: DeferredStory | null, quitSeq: number | null): Bar {
  const start = earliest(deferred?.seq, fetch?.seq);
  // Aborting a record that has been sent leaves its fetch alone.
  const withdrawal = earliest(deferred?.abortSeq) < earliest(fetch?.seq) ? deferred?.abortSeq : null;
  const cutOff = earliest(withdrawal, fetch?.cutOffSeq);
  const end = earliest(cutOff, fetch?.endSeq, earliest(quitSeq) > start ? quitSeq : null);
  // A server may still get a request that the browser has given up on, which does not lengthen its bar.
  const phases = (fetch?.sent ?? []).flatMap(changesOf).filter(([, seq]) => seq < end);
  if (fetch) phases.push(["browser", fetch.seq]);
  if (deferred) phases.push(["deferred", deferred.seq]);
  const hasEnded = Number.isFinite(end);
  return {
    start,
    end: hasEnded ? end : null,
    phases: phases.sort(([, a], [, b]) => a - b),
    arrivals: (fetch?.served ?? []).flatMap(({ request, seq }) => (request.isPreflight ? [] : seq)),
    isCutOff: hasEnded && end === cutOff,
  };
}

/** Every moment at which something is drawn. */
export function momentsOf({ start, end, phases, arrivals }: Bar): number[] {
  return [start, end ?? start, ...phases.map(([, seq]) => seq), ...arrivals];
}
