import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { Url } from "../infra/url.ts";
import type { DocumentState } from "../navigables/history-entries.ts";
import { isOngoing, type Navigation } from "../navigables/navigation-record.ts";
import type { Document, Navigable } from "../navigables/records.ts";
import { isReadyForActivation, openingOf, type PrefetchRecord } from "./records.ts";
import { isForNewTab } from "./rules.ts";
import { logUnused, recordChange } from "./waiting.ts";

findMatchingPrerenderedPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#find-a-matching-prerendered-prefetch-record";
export function findMatchingPrerenderedPrefetchRecord(
  ua: Agent,
  predecessorDocument: Document,
  url: Url,
): PrefetchRecord | null {
  let recordToUse: PrefetchRecord | null = null; // 1
  // 2
  for (const record of ua.prerenderedRecordsOf(predecessorDocument, url)) {
    // 2.2: a page that is on its way to another is passed over too
    if (!isReadyForActivation(record.prerenderingTraversable)) continue;
    // 2.3
    if (record.url.href === url.href) {
      recordToUse = record; // 2.3.1
      break; // 2.3.2
    }
    if (recordToUse === null && ua.prefetchRecordMatchesUrl(record, url)) recordToUse = record; // 2.4, 2.4.1
  }
  // Step 3 waits for the activation, which may yet fail.
  return recordToUse; // 4
}

/** The records that are looked among for a navigation to the URL. */
prerenderedRecordsOf.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#find-a-matching-prerendered-prefetch-record";
prerenderedRecordsOf.steps = "2.1";
export function prerenderedRecordsOf(_ua: Agent, document: Document, _url: Url): PrefetchRecord[] {
  const opening = openingOf(document);
  // 2.1 erratum: a new tab has no records, so it takes those that its source has prerendered for one
  return (opening?.prefetchRecords ?? document.speculation?.prefetchRecords ?? []).filter(
    ({ prerenderingTraversable: page }) => page !== null && (opening === null || isForNewTab(page.candidate)),
  );
}

takePrerenderedRecord.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#find-a-matching-prerendered-prefetch-record";
takePrerenderedRecord.steps = "3";
export function takePrerenderedRecord(
  ua: Agent,
  { id, entry }: Navigation,
  recordToUse: PrefetchRecord,
): void {
  ua.emit({
    type: "speculation-used",
    navigation: id,
    record: recordToUse.id,
    url: entry.url,
    as: "prerender",
  });
  ua.removePrefetchRecord(recordToUse, "consume"); // 3, 3.1
}

/** It also gives up when the navigable's ongoing navigation ends. That navigation has the CSP navigation type. */
waitForMatchingPrerenderedPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#wait-for-a-matching-prerendered-prefetch-record";
export function* waitForMatchingPrerenderedPrefetchRecord(
  ua: Agent,
  navigable: Navigable,
  url: Url,
  documentResource: DocumentState["resource"],
): Steps<PrefetchRecord | null> {
  const navigation = navigable.ongoingNavigation;
  // 1: it is a generator
  // 2: a form is refused later, by `mayActivatePrerender`, so that the log can name the record
  if (navigable.container !== null || navigable.tab.prerender !== null || documentResource !== null)
    return null;
  const predecessorDocument = navigable.activeDocument; // 3
  // 4 left out: there is no cutoff, as step 5.7 says
  // 5
  while (navigation !== null && isOngoing(navigation)) {
    const completeRecord = ua.findMatchingPrerenderedPrefetchRecord(predecessorDocument, url); // 5.1
    // 5.2
    if (completeRecord !== null)
      return ua.mayActivatePrerender(navigation, completeRecord) ? completeRecord : null;
    // 5.3-5.4, 5.4.1: any that is left is still loading
    const potentialRecords = ua
      .prerenderedRecordsOf(predecessorDocument, url)
      .filter((record) => ua.isExpectedToMatchUrl(record, url));
    const likeliest = potentialRecords.find((record) => record.url.href === url.href) ?? potentialRecords[0];
    if (likeliest === undefined || !ua.mayActivatePrerender(navigation, likeliest)) return null; // 5.5
    yield recordChange(navigation, likeliest); // 5.6
    // 5.7 left out: a prerender that starts during the wait is waited for too
  }
  return null;
}

/** Asked of the record that the navigation is about to use, or to wait for. */
mayActivatePrerender.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-activation";
export function mayActivatePrerender(ua: Agent, navigation: Navigation, record: PrefetchRecord): boolean {
  if (navigation.isFormSubmission) logUnused(ua, navigation, record, "form-submission");
  return !navigation.isFormSubmission;
}
