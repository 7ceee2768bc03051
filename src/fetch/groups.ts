import type { Agent } from "../agent/agent.ts";
import type { FetchGroup, FetchParams, FetchRecord } from "./records.ts";
import type { Request } from "./request.ts";

addFetchRecord.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
addFetchRecord.steps = "16";
export function addFetchRecord(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  // 16 erratum: all but navigations join a group, or nothing would end the fetch of a worker's script or an <object>
  if (request.client === null || request.source === "navigation" || request.source === "speculation") return;
  const record: FetchRecord = fetchParams; // 16.1: fetch params have both of a record's fields
  const { fetchGroup } = request.client;
  fetchGroup.fetchRecords.add(record); // 16.2
  // Ours: a fetch that starts after its group has ended shares its fate.
  if (fetchGroup.isTerminated && !request.keepalive) ua.terminateFetchController(record.controller);
}

setDoneFlag.spec = "https://fetch.spec.whatwg.org/#done-flag";
export function setDoneFlag(ua: Agent, fetchParams: FetchParams): void {
  fetchParams.request.done = true;
  fetchParams.request.client?.fetchGroup.fetchRecords.delete(fetchParams);
  ua.emit({ type: "fetch-done", fetch: fetchParams.id });
}

terminateFetchGroup.spec = "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate";
export function terminateFetchGroup(ua: Agent, group: FetchGroup): void {
  // Ours
  group.isTerminated = true;
  ua.emit({ type: "group-terminated", client: group.id });
  ua.cancelFetchesOfGroup(group); // 1
  ua.processDeferredFetches(group); // 2
}

/** It says whether there were any to cancel, which HTML asks when it aborts a document. */
cancelFetchesOfGroup.spec = "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate";
cancelFetchesOfGroup.steps = "1";
export function cancelFetchesOfGroup(ua: Agent, group: FetchGroup): boolean {
  if (group.fetchRecords.size === 0) return false;
  // 1: a request that is done has left the group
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
