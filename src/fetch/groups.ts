import type { Agent } from "../agent/agent.ts";
import type { FetchGroup, FetchParams, FetchRecord } from "./records.ts";
import type { Request } from "./request.ts";

/** A navigation belongs to its navigable, and a speculative one to its prefetch record. All else joins a group. */
addFetchRecord.spec = "https://fetch.spec.whatwg.org/#concept-fetch-record";
export function addFetchRecord(ua: Agent, params: FetchParams): void {
  const { request } = params;
  if (request.client === null || request.source === "navigation" || request.source === "speculation") return;
  const group = request.client.fetchGroup;
  group.fetchRecords.add(params);
  if (group.isTerminated && !request.keepalive) ua.terminateFetchController(params.controller);
}

setDoneFlag.spec = "https://fetch.spec.whatwg.org/#done-flag";
export function setDoneFlag(ua: Agent, params: FetchParams): void {
  params.request.done = true;
  params.request.client?.fetchGroup.fetchRecords.delete(params);
  ua.emit({ type: "fetch-done", fetch: params.id });
}

terminateFetchGroup.spec = "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate";
export function terminateFetchGroup(ua: Agent, group: FetchGroup): void {
  group.isTerminated = true;
  ua.emit({ type: "group-terminated", client: group.id });
  ua.cancelFetchesOfGroup(group);
  ua.processDeferredFetches(group);
}

/** Ends the unfinished fetches that may not outlive their document, and says whether there were any. */
cancelFetchesOfGroup.spec = "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate";
export function cancelFetchesOfGroup(ua: Agent, group: FetchGroup): boolean {
  if (group.fetchRecords.size === 0) return false;
  const doomed = [...group.fetchRecords].filter(
    ({ request, controller }) => !request.keepalive && controller.state === "ongoing",
  );
  for (const { controller } of doomed) ua.terminateFetchController(controller);
  return doomed.length > 0;
}

function bodyLength({ body }: Request): number {
  return body?.length ?? 0;
}

function isLiveKeepalive(ua: Agent, { request, controller }: FetchRecord): boolean {
  return controller.state === "ongoing" && ua.isSubjectToKeepaliveQuota(request);
}

/** Erratum deferred-hits-keepalive-cap: deferred requests have their own quota. */
isSubjectToKeepaliveQuota.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
export function isSubjectToKeepaliveQuota(_ua: Agent, request: Request): boolean {
  return request.keepalive && request.source !== "deferred" && bodyLength(request) > 0;
}

/** Erratum keepalive-counts-itself: only the group's other admitted requests count. */
inflightKeepaliveBytes.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
export function inflightKeepaliveBytes(ua: Agent, group: FetchGroup, asking: Request): number {
  let sum = 0;
  for (const record of group.fetchRecords) {
    const { request } = record;
    if (request.keepaliveAdmitted && request !== asking && isLiveKeepalive(ua, record))
      sum += bodyLength(request);
  }
  return sum;
}

admitKeepaliveRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
export function admitKeepaliveRequest(ua: Agent, request: Request): boolean {
  if (request.client === null || !ua.isSubjectToKeepaliveQuota(request)) return true;
  const inflight = ua.inflightKeepaliveBytes(request.client.fetchGroup, request);
  request.keepaliveAdmitted = inflight + bodyLength(request) <= ua.constants.keepaliveQuota;
  return request.keepaliveAdmitted;
}

/** A beacon must answer at once, so keepalive requests that started before it are admitted first. */
admitBeacon.spec = "https://w3c.github.io/beacon/#sec-processing-model";
export function admitBeacon(ua: Agent, beacon: Request): boolean {
  if (beacon.client === null || bodyLength(beacon) === 0) return true;
  for (const record of beacon.client.fetchGroup.fetchRecords) {
    if (!record.request.keepaliveAdmitted && isLiveKeepalive(ua, record))
      ua.admitKeepaliveRequest(record.request);
  }
  return ua.admitKeepaliveRequest(beacon);
}
