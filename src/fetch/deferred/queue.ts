import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { type FetchGroup, fetchActor } from "../records.ts";
import type { Request } from "../request.ts";
import type { DeferredRequestInit } from "./fetch-later.ts";
import { type DeferredFetchRecord, deferredFetchLifeCycle } from "./records.ts";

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

/** The referrer is fixed here. The text works it out on sending, perhaps from a destroyed document. */
queueDeferredFetch.spec = "https://fetch.spec.whatwg.org/#queue-a-deferred-fetch";
queueDeferredFetch.omits = "Sending early because the browser expects to lose the chance to run scripts.";
export function queueDeferredFetch(
  ua: Agent,
  client: Environment,
  request: Request,
  init: DeferredRequestInit,
): DeferredFetchRecord {
  const record: DeferredFetchRecord = {
    id: ua.nextId(),
    client,
    request,
    length: ua.totalRequestLength(request),
    state: deferredFetchLifeCycle.initial,
    activated: false,
    timer: null,
    controller: null,
  };
  logQueued(ua, record, init.activateAfter ?? null);
  request.source = "deferred";
  request.record = record.id;
  request.keepalive = true;
  if (request.referrer === "client") request.referrer = ua.referrerSourceOfClient(client);
  client.fetchGroup.deferredRecords.push(record);
  if (init.activateAfter !== undefined) {
    record.timer = ua.runtime.startTimer(init.activateAfter, () =>
      ua.runtime.soon(fetchActor(request), "activate", () => ua.processDeferredFetch(record)),
    );
  }
  return record;
}

processDeferredFetches.spec = "https://fetch.spec.whatwg.org/#process-deferred-fetches";
export function processDeferredFetches(ua: Agent, group: FetchGroup): void {
  for (const record of group.deferredRecords) ua.processDeferredFetch(record);
}

processDeferredFetch.spec = "https://fetch.spec.whatwg.org/#process-a-deferred-fetch";
export function processDeferredFetch(ua: Agent, record: DeferredFetchRecord): void {
  if (record.state !== "pending") return;
  if (record.timer !== null) record.timer.fire = null;
  ua.transition(deferredFetchLifeCycle, record, "send");
  record.controller = ua.fetch(record.request, {});
  ua.runtime.queueTask(record.client, "deferred-fetch", () => {
    record.activated = true;
    ua.emit({ type: "deferred-activated", deferred: record.id });
  });
}

abortDeferredFetch.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function abortDeferredFetch(ua: Agent, record: DeferredFetchRecord): void {
  if (record.state === "aborted") return;
  if (record.timer !== null) record.timer.fire = null;
  ua.transition(deferredFetchLifeCycle, record, "abort");
}
