import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { isSameSite } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";
import { allRecords, isImmediate, isServable } from "./ledger.ts";
import { afterTurns } from "./turns.ts";

declare module "../../../speculation/records.ts" {
  interface PrefetchRecord {
    /** Under the `chromium` patch, its place in the order of all that have waited their turn. */
    ticket?: number;
  }
}

/** How many prefetches the whole browser has under way. One for a prerender goes first, and may be one more. */
const AT_ONCE = 3;

/**
 * A new network context and its first connection take longer than a few redirects on one that is open. Neither takes
 * time in the model, so this stands for them. It is a rough figure, which only has to let those redirects go first.
 */
const ISOLATION_TURNS = 24;

export function isQueued({ state, controller }: PrefetchRecord): boolean {
  return state === "ongoing" && controller === null;
}

function isLoading({ state, controller }: PrefetchRecord): boolean {
  return controller !== null && (state === "ongoing" || controller.exchange?.stream.state === "readable");
}

export function isUrgent({ candidate, prerender }: PrefetchRecord): boolean {
  return prerender !== null || candidate.rule.kind === "prerender";
}

/** The limits count only those for prefetch rules that have their whole body, oldest first. */
function finishedLike({ owner, candidate }: PrefetchRecord): PrefetchRecord[] {
  return (owner.speculation?.records ?? []).filter(
    (other) =>
      isServable(other) &&
      other.candidate.rule.kind === "prefetch" &&
      !other.isAdopted &&
      other.state === "completed" &&
      !isLoading(other) &&
      isImmediate(other.candidate) === isImmediate(candidate),
  );
}

export function isInView({ state, navigable }: Document): boolean {
  return state === "active" && navigable.tab.visibility === "visible";
}

function nextInQueue(ua: Agent): PrefetchRecord | undefined {
  const records = allRecords(ua);
  const room = AT_ONCE - records.filter(isLoading).length;
  return records
    .filter((record) => isQueued(record) && record.ticket !== undefined && isInView(record.owner))
    .filter((record) => room + Number(isUrgent(record)) > 0)
    .sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)) || (a.ticket ?? 0) - (b.ticket ?? 0))
    .find(
      (record) =>
        record.candidate.rule.kind === "prerender" ||
        !isImmediate(record.candidate) ||
        finishedLike(record).length < ua.settings.immediatePrefetchLimit,
    );
}

export const prefetchQueue: Replacements = (base) => {
  function advance(ua: Agent): void {
    for (let record = nextInQueue(ua); record; record = nextInQueue(ua)) {
      const finished =
        isImmediate(record.candidate) || record.candidate.rule.kind === "prerender"
          ? []
          : finishedLike(record);
      if (finished[0] && finished.length >= ua.settings.patientPrefetchLimit)
        ua.evictPrefetchRecord(finished[0]);
      base.startPrefetch(ua, record);
    }
  }

  function advanceSoon(ua: Agent, { speculation, navigable }: Document): void {
    if (speculation !== null) ua.runtime.soon(navigable.name, "prefetch-queue", () => advance(ua));
  }

  return {
    /** One for another site joins the queue later, once its cookies have been looked up and it has a network of its own. */
    startPrefetch(ua, record) {
      const join = () => {
        record.ticket = ua.nextId();
        advance(ua);
      };
      const refused = ua.checkPrefetchHop(
        record,
        record.url,
        ua.createPrefetchRequest(record).referrerPolicy,
      );
      if (refused) ua.discardPrefetchRecord(record, refused.reason, refused.detail);
      else if (isSameSite(record.url.origin, record.owner.origin)) join();
      else afterTurns(ua, ISOLATION_TURNS, record.url.href, join);
    },

    completePrefetchRecord(ua, record) {
      base.completePrefetchRecord(ua, record);
      const stream = record.controller?.exchange?.stream;
      if (stream?.state === "readable") stream.observe({ end: () => advanceSoon(ua, record.owner) });
      else advanceSoon(ua, record.owner);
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
};
