import type { Agent } from "../agent/agent.ts";
import { type ReasonCode, reasons } from "../agent/reasons.ts";
import { removeItem } from "../infra/lists.ts";
import type { Document } from "../navigables/records.ts";
import { type PrefetchRecord, prefetchLifeCycle, responseOfRecord, speculationOf } from "./records.ts";

// https://wicg.github.io/nav-speculation/prefetch.html#trigger-a-prefetch-status-updated-event left out: WebDriver BiDi

/** `reason` and `detail` are for the log. */
cancelAndDiscardPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";
export function cancelAndDiscardPrefetchRecord(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  document: Document,
  reason: ReasonCode,
  detail = "",
): void {
  // 1-2: in place of the assertions, a record that has left the list is left alone
  if (!speculationOf(document).prefetchRecords.includes(prefetchRecord)) return;
  ua.emit({ type: "prefetch-discarded", record: prefetchRecord.id, url: prefetchRecord.url, reason, detail });
  ua.removePrefetchRecord(prefetchRecord, "discard"); // 3, 6: its state and its place in the list change together
  ua.abortPrefetch(prefetchRecord); // 4
  const { prerenderingTraversable } = prefetchRecord;
  if (prerenderingTraversable !== null) ua.destroyPrerender(prerenderingTraversable, reason, detail); // 5
  // 7 left out: WebDriver BiDi
}

abortPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard";
abortPrefetch.steps = "4";
export function abortPrefetch(ua: Agent, { fetchController }: PrefetchRecord): void {
  // 4 erratum: this is the controller that the record's fetch really has (prefetch-controller-unlinked)
  if (fetchController !== null) ua.abortFetchController(fetchController);
}

completePrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-complete";
export function completePrefetchRecord(ua: Agent, prefetchRecord: PrefetchRecord, document: Document): void {
  const { prefetchRecords, changed } = speculationOf(document);
  // 1 left out: a record also completes while its document is in the back/forward cache
  const currentTime = ua.now; // 2
  const expiryTime = currentTime + ua.settings.prefetchLifetime; // 3
  // 4
  for (const old of [...prefetchRecords]) {
    if (old.url.href === prefetchRecord.url.href && old.state === "completed")
      ua.cancelAndDiscardPrefetchRecord(old, document, "replaced");
  }
  // 5
  ua.transition(prefetchLifeCycle, prefetchRecord, "complete");
  prefetchRecord.expiryTime = expiryTime;
  // 6 left out: WebDriver BiDi
  // Ours
  prefetchRecord.expiryTimer = ua.runtime.startTimer(prefetchRecord.expiryTime - ua.now + 1, () =>
    ua.expirePrefetchRecord(prefetchRecord),
  );
  changed.fire();
  responseOfRecord(prefetchRecord)?.body?.stream.observe({
    fail: ({ reason }) => ua.handleBrokenPrefetchBody(prefetchRecord, reason),
  });
}

/** Erratum broken-prefetch-served: a record whose body breaks off is discarded, like one that got no response. */
handleBrokenPrefetchBody.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-response";
export function handleBrokenPrefetchBody(ua: Agent, record: PrefetchRecord, reason: ReasonCode): void {
  ua.cancelAndDiscardPrefetchRecord(record, record.owner, "network-error", reasons[reason][0]);
}

/** Takes the record out of its document's list, by the transition that says why. */
removePrefetchRecord.spec = "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function removePrefetchRecord(
  ua: Agent,
  record: PrefetchRecord,
  trigger: "discard" | "consume" | "expire",
): void {
  const { prefetchRecords, changed } = speculationOf(record.owner);
  ua.transition(prefetchLifeCycle, record, trigger);
  removeItem(prefetchRecords, record);
  if (record.expiryTimer !== null) record.expiryTimer.fire = null;
  changed.fire();
}

/** Erratum expired-record-blocks: an expired record is gone. One that has a prerender never expires. */
expirePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-expiry-time";
export function expirePrefetchRecord(ua: Agent, record: PrefetchRecord): void {
  if (record.state !== "completed" || record.prerenderingTraversable !== null || ua.now <= record.expiryTime)
    return;
  ua.emit({ type: "prefetch-discarded", record: record.id, url: record.url, reason: "expired", detail: "" });
  ua.removePrefetchRecord(record, "expire");
  ua.abortPrefetch(record);
}

discardSpeculativeLoads.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function discardSpeculativeLoads(ua: Agent, document: Document): void {
  const { speculation } = document;
  if (speculation === null) return;
  for (const timer of speculation.pointer?.timers ?? []) timer.fire = null;
  for (const record of [...speculation.prefetchRecords])
    ua.cancelAndDiscardPrefetchRecord(record, document, "owner-destroyed");
}
