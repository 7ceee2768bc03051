import { isHttpUrl } from "../infra/url.ts";
import { defineInvariant } from "./invariant.ts";
import type { TrackedFetch } from "./state/traffic.ts";

/** Whether it must end with its client. */
function isMortal({ started: { keepalive, source } }: TrackedFetch): boolean {
  return !keepalive && source !== "navigation" && source !== "speculation";
}

export const noOrphans = defineInvariant({
  id: "no-orphans",
  summary:
    "Once a document or worker is destroyed, only its keepalive fetches can stay open or send requests, and none of its callbacks run.",
  spec: "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate",
  on: {
    "request-sent"(_event, check) {
      const hop = check.books.sent;
      // A preflight has its own controller, which nothing terminates.
      if ((hop?.isRetry || hop?.hasWaited) && hop.request.isPreflight) return;
      if (hop?.fetch.client?.state === "destroyed" && isMortal(hop.fetch)) {
        check.fail(`${hop.label} was sent for ${hop.fetch.client.label}, which is destroyed`);
      }
    },
    "fetch-callback"({ fetch: id, callback }, check) {
      const fetch = check.books.fetches.get(id);
      if (fetch?.client?.state === "destroyed" && !fetch.started.onParallelQueue) {
        check.fail(
          `the ${callback} callback of ${fetch.label} ran in ${fetch.client.label}, which is destroyed`,
        );
      }
    },
  },
  settled(check) {
    for (const context of check.books.changed.contexts) {
      if (context.state !== "destroyed") continue;
      const { load, fetches } = context;
      const open = load?.openHop ?? fetches.find((fetch) => fetch.openHop && isMortal(fetch))?.openHop;
      if (open) check.fail(`${open.label} is still open, though ${context.label} is destroyed`);
    }
  },
});

/** The log shows neither a page's streamed upload nor the preload that a fetch waits for. */
function mayWaitUnseen({
  started: { source, method, bodyLength },
  isPreloaded,
  controller,
  client,
}: TrackedFetch): boolean {
  const mayStream = source === "fetch" && bodyLength === null && method !== "GET" && method !== "HEAD";
  const mayAwaitPreload = isPreloaded && client?.state !== "destroyed";
  return controller === "ongoing" && (mayAwaitPreload || mayStream);
}

export const fetchSettles = defineInvariant({
  id: "fetch-settles",
  summary:
    "A fetch that is not waiting for the network has a response or an error, and its document has been told if that document is fully active.",
  spec: "https://fetch.spec.whatwg.org/#fetch-finale",
  settled(check) {
    for (const fetch of check.books.changed.fetches) {
      if (fetch.hasAnswered || fetch.isWaiting) continue;
      const { source } = fetch.started;
      if (fetch.response === null && fetch.failure === null) {
        if (!mayWaitUnseen(fetch)) check.fail(`${fetch.label} waits for nothing, and has no outcome`);
      } else if ((source === "fetch" || source === "element") && fetch.client?.isRunning) {
        check.fail(`${fetch.label} has ended, and ${fetch.client.label} was never told`);
      }
    }
  },
});

export const timingOnce = defineInvariant({
  id: "timing-once",
  summary:
    "An HTTP(S) `fetch()` that ran to its end, or failed before a response, has one timing entry if its document is still active. No fetch has two.",
  spec: "https://fetch.spec.whatwg.org/#finalize-and-report-timing",
  on: {
    "timing-entry"({ fetch: id }, check) {
      const fetch = check.books.fetches.get(id);
      if (fetch && fetch.timingEntries > 1 && !fetch.isBare)
        check.fail(`${fetch.label} has two timing entries`);
    },
  },
  settled(check) {
    for (const fetch of check.books.changed.fetches) {
      const { started, client, response, failure } = fetch;
      if (
        fetch.timingEntries > 0 ||
        started.source !== "fetch" ||
        started.onParallelQueue ||
        fetch.isPreloaded
      )
        continue;
      const hasEnded = response === null ? failure !== null : fetch.isDone && failure === null;
      if (hasEnded && client?.isRunning && isHttpUrl(started.url))
        check.fail(`${fetch.label} has ended with no timing entry`);
    }
  },
});
