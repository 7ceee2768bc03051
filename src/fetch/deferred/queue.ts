import type { Agent } from "../../agent/agent.ts";
import { assertSpec } from "../../agent/errors.ts";
import { type FetchGroup, fetchActor } from "../records.ts";
import type { Request } from "../request.ts";
import { createDeferredFetchRecord, type DeferredFetchRecord, deferredFetchLifeCycle } from "./records.ts";

function logQueued(
  ua: Agent,
  { id, client, request, length }: DeferredFetchRecord,
  activateAfter: number | null,
): void {
  ua.emit({
    type: "deferred-queued",
    deferred: id,
    client: client.id,
    method: request.method,
    url: request.urlList[0],
    referrer: request.referrer,
    headers: request.headerList.clone(),
    bodyLength: request.body?.length ?? null,
    length,
    activateAfter,
  });
}

/** A record that is no longer pending has no use for its timer. */
function setInvokeState(ua: Agent, record: DeferredFetchRecord, trigger: "send" | "abort"): void {
  if (record.timer !== null) record.timer.fire = null;
  ua.transition(deferredFetchLifeCycle, record, trigger);
}

/** The text has no length for a referrer that is not a URL. It counts as what `Request` shows for it. */
function serializeReferrer(referrer: Request["referrer"]): string {
  return referrer === "client" ? "about:client" : referrer === "no-referrer" ? "" : referrer.href;
}

queueDeferredFetch.spec = "https://fetch.spec.whatwg.org/#queue-a-deferred-fetch";
queueDeferredFetch.omits = "Sending early because the browser expects to lose the chance to run scripts.";
export function queueDeferredFetch(
  ua: Agent,
  request: Request,
  activateAfter: number | null,
  onActivatedWithoutTermination: () => void,
): DeferredFetchRecord {
  const { client } = request;
  assertSpec(
    client,
    "A deferred request needs a client",
    "https://fetch.spec.whatwg.org/#queue-a-deferred-fetch",
  );
  // 1: a request is made with its client's origin and policies
  request.serviceWorkersMode = "none"; // 2
  request.keepalive = true; // 3
  const deferredRecord = createDeferredFetchRecord(ua, request, onActivatedWithoutTermination); // 4
  client.fetchGroup.deferredRecords.push(deferredRecord); // 5
  // 6
  if (activateAfter !== null) {
    // 6.1: only the time ends the wait
    deferredRecord.timer = ua.runtime.startTimer(activateAfter, () =>
      ua.runtime.soon(fetchActor(request), "activate", () => {
        ua.processDeferredFetch(deferredRecord); // 6.2
      }),
    );
  }
  // Ours
  deferredRecord.length = ua.totalRequestLength(request);
  logQueued(ua, deferredRecord, activateAfter);
  request.source = "deferred";
  request.record = deferredRecord.id;
  return deferredRecord; // 7
}

totalRequestLength.spec = "https://fetch.spec.whatwg.org/#total-request-length";
export function totalRequestLength(_ua: Agent, request: Request): number {
  let totalRequestLength = request.urlList[0].hrefWithoutFragment.length; // 1
  // 2 erratum: a referrer that is not a URL has a length too (referrer-has-no-length)
  totalRequestLength += serializeReferrer(request.referrer).length;
  for (const { name, value } of request.headerList.all) totalRequestLength += name.length + value.length; // 3
  totalRequestLength += request.body?.length ?? 0; // 4
  return totalRequestLength; // 5
}

processDeferredFetches.spec = "https://fetch.spec.whatwg.org/#process-deferred-fetches";
export function processDeferredFetches(ua: Agent, fetchGroup: FetchGroup): void {
  for (const deferredRecord of fetchGroup.deferredRecords) ua.processDeferredFetch(deferredRecord); // 1
}

processDeferredFetch.spec = "https://fetch.spec.whatwg.org/#process-a-deferred-fetch";
export function processDeferredFetch(ua: Agent, deferredRecord: DeferredFetchRecord): void {
  if (deferredRecord.state !== "pending") return; // 1
  setInvokeState(ua, deferredRecord, "send"); // 2
  // Ours: the text works out the referrer from a document that may have been destroyed by now.
  if (deferredRecord.request.referrer === "client")
    deferredRecord.request.referrer = deferredRecord.referrerSource;
  deferredRecord.controller = ua.fetch(deferredRecord.request, {}); // 3
  ua.runtime.queueTask(deferredRecord.client, "deferred-fetch", deferredRecord.notifyInvoked); // 4
}

abortDeferredFetch.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
abortDeferredFetch.steps = "16";
export function abortDeferredFetch(ua: Agent, record: DeferredFetchRecord): void {
  if (record.state !== "aborted") setInvokeState(ua, record, "abort"); // 16
}
