import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import type { Url } from "../infra/url.ts";
import { isOngoing } from "../navigables/navigation-record.ts";
import type { Navigable } from "../navigables/records.ts";
import type { PrefetchRecord, SourceSnapshotParams } from "./records.ts";
import { recordChange } from "./waiting.ts";

findMatchingCompletePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#find-a-matching-complete-prefetch-record";
export function findMatchingCompletePrefetchRecord(
  ua: Agent,
  navigable: Navigable,
  sourceSnapshotParams: SourceSnapshotParams,
  url: Url,
): PrefetchRecord | null {
  let exactRecord: PrefetchRecord | null = null; // 1
  let inexactRecord: PrefetchRecord | null = null; // 2
  // 3
  for (const record of sourceSnapshotParams.prefetchRecords) {
    if (record.state !== "completed") continue; // 3.1
    // 3.2
    if (record.url.href === url.href) {
      exactRecord = record; // 3.2.1
      break; // 3.2.2
    }
    if (inexactRecord === null && ua.prefetchRecordMatchesUrl(record, url)) inexactRecord = record; // 3.3, 3.3.1
  }
  const recordToUse = exactRecord ?? inexactRecord; // 4
  // 5
  if (recordToUse !== null) {
    if (ua.checkPrefetchRecordAtUse(navigable, recordToUse) !== null) return null; // 5.1-5.3
    return recordToUse; // 5.4
  }
  return null; // 6
}

checkPrefetchRecordAtUse.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#find-a-matching-complete-prefetch-record";
checkPrefetchRecordAtUse.steps = "5.1-5.3";
export function checkPrefetchRecordAtUse(
  ua: Agent,
  navigable: Navigable,
  recordToUse: PrefetchRecord,
): ReasonCode | null {
  // 5.1-5.2, 5.2.2 erratum: a record is removed as it expires, so none is found here (expired-record-blocks)
  // 5.2.1 left out: WebDriver BiDi
  // 5.3
  for (const { response } of recordToUse.redirectChain) {
    // 5.3.1
    if (response && ua.conflictingCredentialsExist(response, navigable, recordToUse.sourcePartitionKey)) {
      // 5.3.1.1 left out: WebDriver BiDi
      return "cookie-conflict-at-use"; // 5.3.1.2
    }
  }
  return null;
}

/** It also gives up when the navigable's ongoing navigation ends. */
waitForMatchingPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record";
export function* waitForMatchingPrefetchRecord(
  ua: Agent,
  navigable: Navigable,
  sourceSnapshotParams: SourceSnapshotParams,
  url: Url,
): Steps<PrefetchRecord | null> {
  // 1: it is a generator
  // 2-4 left out: the timeout is optional, and the agent has none
  const navigation = navigable.ongoingNavigation;
  // 5, 5.1
  while (navigation !== null && isOngoing(navigation)) {
    const completeRecord = ua.findMatchingCompletePrefetchRecord(navigable, sourceSnapshotParams, url); // 5.1.1
    if (completeRecord !== null) return completeRecord; // 5.1.2
    // 5.1.3-5.1.4: one is enough, since the records all have one document
    const potentialRecord = sourceSnapshotParams.prefetchRecords.find(
      // 5.1.4.1 erratum: an ongoing record has no expiry time to compare (ongoing-prefetch-not-awaited)
      (record) => record.state === "ongoing" && ua.isExpectedToMatchUrl(record, url),
    );
    if (potentialRecord === undefined) return null; // 5.1.5
    yield recordChange(navigation, potentialRecord); // 5.1.6
  }
  return null; // 6
}
