import type { EventOf } from "../agent/events.ts";
import type { CallbackName } from "../fetch/events.ts";
import { getOrCreate } from "../infra/lists.ts";
import { defineInvariant } from "./invariant.ts";
import type { TrackedFetch } from "./state/traffic.ts";

/** Callbacks of rank 0 may repeat and mix. Each of the others comes at most once, after those below it. */
const ranks: Readonly<Record<CallbackName, number>> = {
  "request-body-chunk": 0,
  "request-end-of-body": 0,
  "early-hints": 0,
  response: 1,
  "response-end-of-body": 2,
  "consume-body": 3,
};

interface Progress {
  last: CallbackName | null;
  /** How often the sequence has started over, as it does at each redirect of a navigation. */
  restarts: number;
  /** The chunks of the upload in hand, and how many uploads have ended. */
  uploaded: number;
  uploads: number;
}

function faultInOrder(fetch: TrackedFetch, progress: Progress, callback: CallbackName): string | null {
  const { last } = progress;
  progress.last = callback;
  if (last === null || ranks[last] === 0 || ranks[callback] > ranks[last]) return null;
  const refusedRedirect = Number(fetch.response !== null && fetch.failure !== null);
  const redirects = fetch.started.mode === "navigate" ? fetch.earlier.length + refusedRedirect : 0;
  return ++progress.restarts <= redirects ? null : callback === last ? "twice" : `after its ${last} callback`;
}

function faultInUpload(
  fetch: TrackedFetch,
  progress: Progress,
  { callback, value }: EventOf<"fetch-callback">,
): string | null {
  if (callback === "request-body-chunk") progress.uploaded += Number(value);
  if (callback !== "request-end-of-body") return null;
  const { uploaded } = progress;
  const length = fetch.started.bodyLength ?? uploaded;
  progress.uploaded = 0;
  if (++progress.uploads > fetch.attempts) return "more often than the request was sent";
  return uploaded === 0 || uploaded === length
    ? null
    : `after chunks of ${uploaded} bytes, for a body of ${length}`;
}

function faultInState(fetch: TrackedFetch, callback: CallbackName): string | null {
  const { started, client, response, failure, earlier } = fetch;
  if (!started.onParallelQueue && client?.state === "cached") return "in the back/forward cache";
  if (callback === "early-hints") return started.mode === "navigate" ? null : "outside a navigation";
  // The callbacks of a navigation's earlier hops may still be running.
  if (ranks[callback] === 0 || (started.mode === "navigate" && earlier.length > 0)) return null;
  if (response === null && failure === null) return "before there was a response";
  if (callback !== "response-end-of-body") return null;
  if (!fetch.isDone) return "before the done flag was set";
  return response !== null && failure !== null && started.mode !== "navigate"
    ? "though the body broke"
    : null;
}

export const callbackOrder = defineInvariant({
  id: "callback-order",
  summary:
    "A fetch's callbacks run in the order that the standard gives, and no more often than it allows. They wait while their document is in the back/forward cache.",
  spec: "https://fetch.spec.whatwg.org/#fetch-elsewhere-fetch",
  state: () => new Map<number, Progress>(),
  on: {
    "fetch-callback"(event, check) {
      const { callback } = event;
      const fetch = check.books.fetches.get(event.fetch);
      if (fetch === undefined) return check.fail(`a ${callback} callback ran for no fetch`);
      const progress = getOrCreate(check.state, event.fetch, () => ({
        last: null,
        restarts: 0,
        uploaded: 0,
        uploads: 0,
      }));
      const fault =
        faultInOrder(fetch, progress, callback) ??
        faultInUpload(fetch, progress, event) ??
        faultInState(fetch, callback);
      if (fault !== null) check.fail(`the ${callback} callback of ${fetch.label} ran ${fault}`);
    },
  },
});
