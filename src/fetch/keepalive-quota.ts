import type { Agent } from "../agent/agent.ts";
import type { FetchGroup, FetchRecord } from "./records.ts";
import type { Request } from "./request.ts";

function bodyLength({ body }: Request): number {
  return body?.length ?? 0;
}

function isLiveKeepalive(ua: Agent, { request, controller }: FetchRecord): boolean {
  return controller.state === "ongoing" && ua.isSubjectToKeepaliveQuota(request);
}

/** Says whether the request's body fits in its group's quota. From then on, it counts against that. */
admitKeepaliveRequest.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
admitKeepaliveRequest.steps = "8.10.1-8.10.5";
export function admitKeepaliveRequest(ua: Agent, request: Request): boolean {
  if (request.client === null || !ua.isSubjectToKeepaliveQuota(request)) return true;
  const group = request.client.fetchGroup; // 8.10.2
  const inflightKeepaliveBytes = ua.inflightKeepaliveBytes(group, request); // 8.10.1, 8.10.3-8.10.4: the sum
  const contentLength = bodyLength(request);
  request.keepaliveAdmitted = false;
  if (contentLength + inflightKeepaliveBytes > ua.constants.keepaliveQuota) return false; // 8.10.5
  request.keepaliveAdmitted = true; // Ours
  return true;
}

isSubjectToKeepaliveQuota.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
isSubjectToKeepaliveQuota.steps = "8.10";
export function isSubjectToKeepaliveQuota(_ua: Agent, request: Request): boolean {
  // 8.10 erratum: deferred-hits-keepalive-cap; deferred requests have a quota of their own
  return request.keepalive && request.source !== "deferred" && bodyLength(request) > 0;
}

inflightKeepaliveBytes.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
inflightKeepaliveBytes.steps = "8.10.1, 8.10.3-8.10.4";
export function inflightKeepaliveBytes(ua: Agent, group: FetchGroup, asking: Request): number {
  let inflightKeepaliveBytes = 0; // 8.10.1
  // 8.10.3 erratum: keepalive-counts-itself; only the group's other admitted requests count
  const inflightRecords = [...group.fetchRecords].filter(
    (record) => record.request.keepaliveAdmitted && record.request !== asking && isLiveKeepalive(ua, record),
  );
  // 8.10.4
  for (const fetchRecord of inflightRecords) {
    const inflightRequest = fetchRecord.request; // 8.10.4.1
    inflightKeepaliveBytes += bodyLength(inflightRequest); // 8.10.4.2
  }
  return inflightKeepaliveBytes;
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
