import { Clock } from "../agent/clock.ts";
import { getOrCreate } from "../infra/lists.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import type { TrackedDeferred } from "./state/quota.ts";
import type { TrackedContext } from "./state/tree.ts";

function demandStart({ isAborted, starts, queued }: TrackedDeferred, why: string, check: Check): void {
  if (!isAborted && starts === 0)
    check.fail(`the deferred request to ${queued.url.href} was not sent, though ${why}`);
}

export const deferredDelivered = defineInvariant({
  id: "deferred-delivered",
  summary:
    "A deferred request that was accepted and not aborted is sent once its document is destroyed or cached, or its time has come, unless a security check blocks it or the cache answers it.",
  spec: "https://fetch.spec.whatwg.org/#deferred-fetch",
  state: () => ({ timers: new Clock(), byClient: new Map<TrackedContext, TrackedDeferred[]>() }),
  on: {
    "deferred-queued"({ deferred, activateAfter }, check) {
      const { books, state } = check;
      const record = books.quota.deferred.get(deferred);
      if (record === undefined) return;
      getOrCreate(state.byClient, record.client, () => []).push(record);
      if (activateAfter === null) return;
      state.timers.now = books.now;
      state.timers.start(activateAfter, () => demandStart(record, "its activateAfter has passed", check));
    },
    "fetch-failed"({ fetch: id, url, reason }, check) {
      if (reason !== "keepalive-cap" && reason !== "terminated" && reason !== "aborted") return;
      const { fetches, quota } = check.books;
      const fetch = fetches.get(id);
      if (fetch?.started.source !== "deferred" || quota.deferred.get(fetch.started.record)?.isAborted) return;
      if (fetch.response === null)
        check.fail(`the deferred request to ${url.href} was accepted, and then lost (${reason})`);
    },
  },
  settled(check) {
    const { books } = check;
    if (books.quota.deferred.size === 0) return;
    const { timers, byClient } = check.state;
    timers.now = books.now;
    timers.fireDueTimers();
    for (const context of books.changed.contexts) {
      if (context.state === "active") continue;
      for (const record of byClient.get(context) ?? [])
        demandStart(record, `its document is ${context.state}`, check);
      byClient.delete(context);
    }
  },
});

export const deferredOnce = defineInvariant({
  id: "deferred-once",
  summary:
    "A deferred request starts at most once, never before it is due and never after it is aborted. `activated` becomes true once, after the request has started.",
  spec: "https://fetch.spec.whatwg.org/#process-a-deferred-fetch",
  state: () => new Set<number>(),
  on: {
    "fetch-started"({ source, record: id, url }, check) {
      if (source !== "deferred") return;
      const { quota, now } = check.books;
      const record = quota.deferred.get(id);
      const fail = (how: string): void => check.fail(`the deferred request to ${url.href} was sent ${how}`);
      if (record === undefined) fail("without being queued");
      else if (record.starts > 1) fail("twice");
      else if (record.isAborted) fail("after it was aborted");
      else if (record.client.state === "active" && now < record.due) fail("before it was due");
    },
    "deferred-activated"({ deferred }, check) {
      const record = check.books.quota.deferred.get(deferred);
      const how = check.state.has(deferred) ? "twice" : record?.starts ? null : "before it was sent";
      if (how !== null) check.fail(`the deferred request to ${record?.queued.url.href} was activated ${how}`);
      check.state.add(deferred);
    },
  },
});
