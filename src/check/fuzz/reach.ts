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

/** By machine, state and trigger. Joining a name anew for each event would cost more than the transition did. */
const transitionNames = new Map(
  lifeCycles.map(({ name, table }) => {
    const namesFrom = (from: string, triggers: Iterable<string>) =>
      new Map([...triggers].map((trigger) => [trigger, `${name}: ${from}, ${trigger}`]));
    return [name, new Map([...table].map(([from, row]) => [from as string, namesFrom(from, row.keys())]))];
  }),
);

/** Everything that a run could reach. */
export function catalogueOf({ algorithms }: Model): Record<string, string[]> {
  return {
    algorithms: Object.keys(algorithms),
    transitions: [...transitionNames.values()].flatMap((rows) =>
      [...rows.values()].flatMap((row) => [...row.values()]),
    ),
    // Reports work that one out, and no event has it.
    reasons: Object.keys(reasons).filter((code) => code !== "preload-unclaimed"),
  };
}

/** Counts the transitions, reason codes, requests and documents in a log. */
export function tallyLog(entries: readonly LogEntry[], tally: Tally): void {
  const [transitions, codes] = [groupOf(tally, "transitions"), groupOf(tally, "reasons")];
  let [requests, documents] = [0, 0];
  for (const { event } of entries) {
    switch (event.type) {
      case "transition": {
        const name = transitionNames.get(event.machine)?.get(event.from)?.get(event.trigger);
        if (name !== undefined) count(transitions, name);
        break;
      }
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
      case "explanation":
      case "cache-used":
        if (event.reason) count(codes, event.reason);
        break;
      default:
    }
  }
  count(groupOf(tally, "totals"), "requests", requests);
  count(groupOf(tally, "totals"), "documents", documents);
}
