import type { Agent } from "../agent/agent.ts";
import { forgetResource } from "../storage/memory/records.ts";
import type { FetchGroup, FetchParams, FetchRecord } from "./records.ts";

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

/** A fetch's record is its params, unless a patch has made another. */
function leaveGroup({ fetchRecords }: FetchGroup, fetchParams: FetchParams): void {
  if (fetchRecords.delete(fetchParams)) return;
  for (const record of fetchRecords)
    if (record.controller === fetchParams.controller) fetchRecords.delete(record);
}

setDoneFlag.spec = "https://fetch.spec.whatwg.org/#done-flag";
export function setDoneFlag(ua: Agent, fetchParams: FetchParams): void {
  const { request } = fetchParams;
  // Ours: a stale resource serves from memory until its revalidation has ended.
  if (request.memoryResource !== null && request.source === "revalidation")
    forgetResource(request.memoryResource);
  request.done = true;
  if (request.client !== null) leaveGroup(request.client.fetchGroup, fetchParams);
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
  if (group.fetchRecords.size === 0) return false; // Ours: a shortcut
  const ongoing = [...group.fetchRecords].filter(({ controller }) => controller.state === "ongoing");
  // 1: a request that is done has left the group
  for (const { request, controller } of ongoing)
    if (!request.keepalive) ua.terminateFetchController(controller);
  return ongoing.some(({ request }) => !request.keepalive); // Ours
}
