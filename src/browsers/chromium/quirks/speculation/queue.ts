import type { Agent } from "../../../../agent/agent.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import type { Document } from "../../../../navigables/records.ts";
import { type PrefetchRecord, speculationOf } from "../../../../speculation/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { afterOtherWork, allRecords, isImmediate, waitingOnlyFor } from "./records.ts";

declare module "../../../../speculation/records.ts" {
  interface PrefetchRecord {
    /** Its place in the order of all that have joined the queue. */
    ticket?: number;
  }
}

/** How many prefetches the whole browser has under way. One for a prerender goes first, and may be one more. */
const AT_ONCE = 3;

function isQueued({ state, fetchController }: PrefetchRecord): boolean {
  return state === "ongoing" && fetchController === null;
}

function isPreparing(record: PrefetchRecord): boolean {
  return isQueued(record) && record.ticket === undefined;
}

function isLoading({ state, fetchController }: PrefetchRecord): boolean {
  return (
    fetchController !== null && (state === "ongoing" || fetchController.exchange?.stream.state === "readable")
  );
}

function isUrgent({ candidate, prerenderingTraversable }: PrefetchRecord): boolean {
  return prerenderingTraversable !== null || candidate.rule.kind === "prerender";
}

function isInView({ owner }: PrefetchRecord): boolean {
  return owner.state === "active" && owner.navigable.tab.visibility === "visible";
}

/** The limits count only the records of prefetch rules that have their whole body, oldest first. */
function finishedLike({ owner, candidate }: PrefetchRecord): PrefetchRecord[] {
  if (candidate.rule.kind === "prerender") return [];
  return speculationOf(owner).prefetchRecords.filter(
    (other) =>
      other.state === "completed" &&
      other.candidate.rule.kind === "prefetch" &&
      isImmediate(other.candidate) === isImmediate(candidate) &&
      !(other.isPageOnly || other.isWantedForPage || isLoading(other)),
  );
}

function nextInQueue(ua: Agent): PrefetchRecord | undefined {
  const records = allRecords(ua);
  const room = AT_ONCE - records.filter(isLoading).length;
  return records
    .filter((record) => isQueued(record) && !isPreparing(record) && isInView(record))
    .filter((record) => room + Number(isUrgent(record)) > 0)
    .sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)) || (a.ticket ?? 0) - (b.ticket ?? 0))
    .find(
      (record) =>
        record.candidate.rule.kind === "prerender" ||
        !isImmediate(record.candidate) ||
        finishedLike(record).length < ua.settings.immediatePrefetchLimit,
    );
}

/** A navigation does not wait for one that is stuck in the queue. */
function isUnderWay(record: PrefetchRecord): boolean {
  return !isQueued(record) || (isInView(record) && (isUrgent(record) || isPreparing(record)));
}

export const prefetchQueue: Quirk = {
  id: "prefetch-queue",
  summary:
    "The browser has three prefetches under way at once, for visible tabs only, and queues the others.",
  source: "content/browser/preloading/prefetch/prefetch_scheduler.cc: PrefetchScheduler::Progress",
  after: ["prefetch-wait-limit"],
  breaks: {
    "fetch-settles": "A request may wait in a queue of prefetches",
    "speculation-ends": "A prefetch may wait in a queue",
  },
  algorithms(base) {
    function advance(ua: Agent): void {
      for (let record = nextInQueue(ua); record; record = nextInQueue(ua)) {
        const finished = isImmediate(record.candidate) ? [] : finishedLike(record);
        if (finished[0] && finished.length >= ua.settings.patientPrefetchLimit)
          ua.evictPrefetchRecord(finished[0]);
        base.fetchPrefetchRecord(ua, record.owner, record);
      }
    }

    function join(ua: Agent, records: readonly PrefetchRecord[]): void {
      for (const record of records) {
        record.ticket = ua.nextId();
        advance(ua);
      }
    }

    function advanceSoon(ua: Agent, { navigable }: Document): void {
      ua.runtime.soon(navigable.name, "prefetch-queue", () => advance(ua));
    }

    return {
      ...waitingOnlyFor(base, isUnderWay),

      /** Those for other sites join later, together, since each needs a cookie look-up and a network of its own. */
      fetchPrefetchRecord(ua, document, record) {
        const { request } = ua.createPrefetchRequest(document, record);
        const refused = ua.checkPrefetchHop(record, request, record.url, request.referrerPolicy);
        if (refused) ua.cancelAndDiscardPrefetchRecord(record, document, refused.reason, refused.detail);
        else if (isSameSite(record.url.origin, document.origin)) join(ua, [record]);
        else
          afterOtherWork(ua, record, "isolate", () =>
            join(ua, speculationOf(document).prefetchRecords.filter(isPreparing)),
          );
      },

      completePrefetchRecord(ua, record, document) {
        base.completePrefetchRecord(ua, record, document);
        const stream = record.fetchController?.exchange?.stream;
        if (stream?.state === "readable") stream.observe({ end: () => advanceSoon(ua, document) });
        else advanceSoon(ua, document);
      },

      removePrefetchRecord(ua, record, trigger) {
        base.removePrefetchRecord(ua, record, trigger);
        advanceSoon(ua, record.owner);
      },

      /** Nothing looks at the queue when a tab is shown, so what was queued while it was hidden waits for this. */
      runSpeculationPass(ua, document) {
        base.runSpeculationPass(ua, document);
        if (allRecords(ua).some(isQueued)) advanceSoon(ua, document);
      },
    };
  },
};
