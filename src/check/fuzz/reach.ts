import type { LogEntry } from "../../agent/log.ts";
import { reasons } from "../../agent/reasons.ts";
import { deferredFetchLifeCycle } from "../../fetch/deferred/records.ts";
import { controllerLifeCycle } from "../../fetch/records.ts";
import type { Model } from "../../model.ts";
import { documentLifeCycle } from "../../navigables/records.ts";
import { prefetchLifeCycle, prerenderLifeCycle } from "../../speculation/records.ts";
import { count, groupOf, type Tally } from "../campaign/search.ts";

const lifeCycles = [
  controllerLifeCycle,
  deferredFetchLifeCycle,
  documentLifeCycle,
  prefetchLifeCycle,
  prerenderLifeCycle,
];

const transitionName = (machine: string, from: string, trigger: string): string =>
  `${machine}: ${from}, ${trigger}`;

/** Everything that a run could reach. */
export function catalogueOf({ algorithms }: Model): Record<string, string[]> {
  return {
    algorithms: Object.keys(algorithms),
    transitions: lifeCycles.flatMap(({ name, table }) =>
      [...table].flatMap(([from, row]) =>
        [...row.keys()].map((trigger) => transitionName(name, from, trigger)),
      ),
    ),
    reasons: Object.keys(reasons),
  };
}

/** Counts the transitions, reason codes, requests and documents in a log. */
export function tallyLog(entries: readonly LogEntry[], tally: Tally): void {
  const [transitions, codes] = [groupOf(tally, "transitions"), groupOf(tally, "reasons")];
  let [requests, documents] = [0, 0];
  for (const { event } of entries) {
    switch (event.type) {
      case "transition":
        count(transitions, transitionName(event.machine, event.from, event.trigger));
        break;
      case "server-received":
        requests++;
        break;
      case "document-created":
        if (!event.isInitialAboutBlank) documents++;
        if (event.error !== null) count(codes, event.error);
        break;
      case "fetch-failed":
      case "call-refused":
      case "warning":
      case "navigation-ended":
      case "rules-dropped":
      case "speculation-skipped":
      case "speculation-unused":
      case "prefetch-discarded":
      case "prerender-destroyed":
        if (event.reason !== null) count(codes, event.reason);
        break;
      default:
    }
  }
  count(groupOf(tally, "totals"), "requests", requests);
  count(groupOf(tally, "totals"), "documents", documents);
}
