import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { type ReasonCode, reasons } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import type { Request } from "../fetch/request.ts";
import { isOkStatus, type Refusal, type Response, refusal } from "../fetch/response.ts";
import { isHttpUrl } from "../infra/url.ts";
import { createEntry, type SessionHistoryEntry } from "../navigables/history-entries.ts";
import type { NavigationResult } from "../navigables/navigation-record.ts";
import type { Document } from "../navigables/records.ts";
import { type PrefetchRecord, responseOfRecord, speculationOf } from "./records.ts";

const spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";

/** It gives the reason when nothing starts. */
startReferrerInitiatedNavigationalPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
export function startReferrerInitiatedNavigationalPrefetch(
  ua: Agent,
  document: Document,
  prefetchRecord: PrefetchRecord,
): ReasonCode | null {
  assertSpec(document.navigable.container === null, "Only a top-level document prefetches", spec); // 1
  if (ua.hasMatchingPrefetchRecord(document, prefetchRecord)) return "duplicate"; // 2
  if (!ua.makeRoomForCandidate(document, prefetchRecord.candidate)) return "over-limit"; // Ours
  // 3-4 left out: the request takes all that a prefetch needs from its client, and the target is judged at use
  ua.addPrefetchRecord(document, prefetchRecord); // 5-9
  ua.fetchPrefetchRecord(document, prefetchRecord); // 10-15
  return null;
}

addPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
addPrefetchRecord.steps = "5-9";
export function addPrefetchRecord(ua: Agent, document: Document, prefetchRecord: PrefetchRecord): void {
  const { url, tags, candidate } = prefetchRecord;
  prefetchRecord.sourcePartitionKey = document.origin.site; // 5: the document is at the top level
  assertSpec(isHttpUrl(url), "Only an HTTP(S) URL is prefetched", spec); // 6
  speculationOf(document).prefetchRecords.push(prefetchRecord); // 7
  prefetchRecord.startTime = ua.now; // 8
  // 9 left out: WebDriver BiDi
  // Ours
  prefetchRecord.id = ua.nextId();
  const { kind, eagerness, hint, needsAnonymity } = candidate.rule;
  ua.emit({
    type: "prefetch-started",
    record: prefetchRecord.id,
    owner: document.id,
    url,
    kind,
    eagerness,
    hint,
    needsAnonymity,
    tags,
  });
}

/** A prefetch has no jobs of its own: it goes on at once, in the job of the fetch that it waited for. */
function runInFetchJobs(steps: Steps): void {
  const { done, value } = steps.next();
  if (value) value.onNextFire(() => runInFetchJobs(steps));
  else if (!done) runInFetchJobs(steps);
}

fetchPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
fetchPrefetchRecord.steps = "10-15";
export function fetchPrefetchRecord(ua: Agent, document: Document, prefetchRecord: PrefetchRecord): void {
  const { entry, request } = ua.createPrefetchRequest(document, prefetchRecord); // 10-13
  // 14 left out: step 15.4 queues no task
  runInFetchJobs(ua.runPrefetch(document, prefetchRecord, request, entry)); // 15
}

runPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
runPrefetch.steps = "15.1-15.4";
export function* runPrefetch(
  ua: Agent,
  document: Document,
  prefetchRecord: PrefetchRecord,
  request: Request,
  entry: SessionHistoryEntry,
): Steps {
  // 15.1
  const navigationParams = yield* ua.createNavigationParamsByFetching(
    request,
    entry,
    document.navigable,
    null,
    prefetchRecord,
  );
  if (navigationParams !== null) ua.finishPrefetch(document, prefetchRecord, navigationParams); // 15.2-15.4
}

createPrefetchRequest.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
createPrefetchRequest.steps = "10-13";
export function createPrefetchRequest(
  ua: Agent,
  document: Document,
  prefetchRecord: PrefetchRecord,
): { entry: SessionHistoryEntry; request: Request } {
  const { environment, navigable } = document;
  // 10: the default is filled in here, since the first hop is checked before main fetch would
  const referrerPolicy =
    prefetchRecord.referrerPolicy ||
    environment.policyContainer.referrerPolicy ||
    ua.constants.defaultReferrerPolicy;
  // 11-12
  const entry = createEntry(prefetchRecord.url, environment);
  entry.documentState.referrerPolicy = referrerPolicy;
  const request = ua.createNavigationRequest(entry, environment, navigable.container, false); // 13
  // Ours
  request.source = "speculation";
  request.record = prefetchRecord.id;
  return { entry, request };
}

/** A network error that is not in the redirect chain comes from the prefetch's own checks, which have their reasons. */
function explainError(prefetchRecord: PrefetchRecord, response: Response): Refusal | null {
  const { error } = response;
  const isFromFetch = error !== null && response === responseOfRecord(prefetchRecord);
  return isFromFetch ? refusal("network-error", reasons[error.reason][0]) : error;
}

finishPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
finishPrefetch.steps = "15.2-15.4";
export function finishPrefetch(
  ua: Agent,
  document: Document,
  prefetchRecord: PrefetchRecord,
  { response }: NavigationResult,
): void {
  // 15.2 erratum: a network error is looked for first, where the text would read the response of null
  let refused = explainError(prefetchRecord, response);
  if (!ua.supportsPrefetch(response)) refused ??= refusal("bad-status", String(response.status));
  if (prefetchRecord.hadConflictingCredentials) refused ??= refusal("cookie-conflict"); // 15.3
  // 15.4 erratum: there is no task, so a record does not wait for its document to leave the back/forward cache
  // 15.4.1 erratum: a record that was canceled does not get here (canceled-record-discarded-again)
  if (refused) {
    ua.cancelAndDiscardPrefetchRecord(prefetchRecord, document, refused.reason, refused.detail);
    return;
  }
  assertSpec(response === responseOfRecord(prefetchRecord), "A record's chain ends in its response", spec); // 15.4.2
  // 15.4.3 erratum: the record is discarded later if its body breaks (broken-prefetch-served)
  ua.completePrefetchRecord(prefetchRecord, document);
}

supportsPrefetch.spec = "https://wicg.github.io/nav-speculation/prefetch.html#supports-prefetch";
export function supportsPrefetch(_ua: Agent, response: Response): boolean {
  const { status } = response; // 1
  // 2 erratum: a redirect status gets here if it has no Location, and fails the next step
  if (!isOkStatus(status)) return false; // 3
  return true; // 4
}
