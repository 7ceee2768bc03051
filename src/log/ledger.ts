import type { EventOf } from "../agent/events.ts";
import { because, type Note } from "./notes.ts";
import type { DeferredStory, FetchStory, Traffic } from "./traffic.ts";

/** What became of a request. `withdrawn` is a deferred one that its page aborted. */
export interface Fate {
  fate: "delivered" | "lost" | "pending" | "withdrawn";
  why: Note;
}

export interface LedgerEntry extends Fate {
  /** An `ordinary` request is listed only if it raced with the end of its page, or was refused for that. */
  kind: "beacon" | "keepalive" | "deferred" | "ordinary";
  url: string;
  bodyBytes: number;
}

function unfinished(traffic: Traffic, state: string): Fate {
  if (traffic.hasQuit)
    return { fate: "lost", why: { text: `the browser quit while it was ${state}`, reason: "quit" } };
  return { fate: "pending", why: { text: `it is still ${state}` } };
}

const KEPT = { text: "a service worker answered it, and did not send it on", reason: "kept-by-worker" };

/** The service worker's fetch that decides a request's fate: the first to arrive, or else the latest. */
function decidingCopy(traffic: Traffic, story: FetchStory): FetchStory | undefined {
  const copies = traffic.relays.copiesOf(story);
  return copies?.find((copy) => fateOfFetch(traffic, copy).fate === "delivered") ?? copies?.at(-1);
}

/** Why the latest hop of a fetch has not itself reached a server. */
export function whyNotServed(traffic: Traffic, story: FetchStory): Fate {
  const { failed, cacheUses, sent, served, isDone } = story;
  const copy = decidingCopy(traffic, story);
  if (copy) {
    const { fate, why } = fateOfFetch(traffic, copy);
    return { fate, why: { ...why, text: `a service worker sent it on: ${why.text}` } };
  }
  if (failed) return { fate: "lost", why: because("", failed.reason, failed.detail) };
  const use = cacheUses.findLast(({ how }) => how !== "preflight");
  const cached = "the browser's cache answered it";
  if (use)
    return { fate: "lost", why: use.reason ? because(cached, use.reason, use.detail) : { text: cached } };
  if (isDone && traffic.relays.copiesOf(story)) return { fate: "lost", why: KEPT };
  if (isDone) return { fate: "lost", why: { text: "it was answered without the network" } };
  if (sent.at(-1)?.request.isPreflight) return unfinished(traffic, "waiting for its preflight");
  return unfinished(traffic, sent.length > served.length ? "on its way to the server" : "about to leave");
}

export function fateOfFetch(traffic: Traffic, story: FetchStory): Fate {
  const hops = story.served.filter(({ request }) => !request.isPreflight);
  const last = hops.at(-1);
  if (!last) return whyNotServed(traffic, story);
  const { url } = last.request;
  const target = story.urls.at(-1)?.hrefWithoutFragment;
  if (target !== url.href) {
    const { fate, why } = whyNotServed(traffic, story);
    return { fate, why: { ...why, text: `redirected to ${target}: ${why.text}` } };
  }
  const arrival = `reached ${hops.length > 1 ? url.href : "the server"} at ${last.time} ms`;
  if (story.failed) return { fate: "delivered", why: because(`${arrival}, and then`, story.failed.reason) };
  return {
    fate: "delivered",
    why: { text: last.response === null ? arrival : `${arrival}, which answered ${last.response.status}` },
  };
}

/** The fate of an ordinary request that had not reached a server when its page began to go. Null for any other. */
export function fateInRace(traffic: Traffic, story: FetchStory): Fate | null {
  const { client, keepalive, source, onParallelQueue } = story.started;
  if (keepalive || onParallelQueue || (source !== "fetch" && source !== "element")) return null;
  const end = traffic.pageEnds.after(client, story.seq);
  if (end === undefined) return null;
  const copy = decidingCopy(traffic, story);
  if (copy && fateOfFetch(traffic, copy).fate !== "lost") return null;
  const arrival = story.served.find(({ request }) => !request.isPreflight);
  if (arrival === undefined)
    return story.failed?.reason === "terminated"
      ? { fate: "lost", why: because("", "cut-off-by-leaving") }
      : null;
  const isRacy = arrival.seq > end.since && arrival.time === end.time;
  return isRacy ? { fate: "delivered", why: because("", "instant-network") } : null;
}

export function fateOfDeferred(traffic: Traffic, { fetch, abortSeq, queued }: DeferredStory): Fate {
  if (fetch) return fateOfFetch(traffic, fetch);
  if (abortSeq !== null)
    return { fate: "withdrawn", why: { text: "its page aborted it", reason: "aborted" } };
  const timer = queued.activateAfter === null ? "" : `, or for its ${queued.activateAfter} ms to pass`;
  return unfinished(traffic, `deferred, waiting for its document to go${timer}`);
}

function refusedEntry({ api, url, bodyLength, reason, detail }: EventOf<"call-refused">): LedgerEntry {
  const kind = api === "sendBeacon" ? "beacon" : api === "fetchLater" ? "deferred" : "ordinary";
  return {
    kind,
    url: url?.href ?? "",
    bodyBytes: bodyLength ?? 0,
    fate: "lost",
    why: because(`${api} refused it`, reason, detail),
  };
}

/** Every request that was meant to outlive its page or raced with its end, in the order of the calls. */
export function ledgerOf(traffic: Traffic): LedgerEntry[] {
  const rows: [seq: number, LedgerEntry][] = [];
  for (const story of traffic.fetches.values()) {
    const { keepalive, source, url, bodyLength } = story.started;
    const raced = fateInRace(traffic, story);
    if (raced)
      rows.push([story.seq, { kind: "ordinary", url: url.href, bodyBytes: bodyLength ?? 0, ...raced }]);
    if (!keepalive || source === "deferred") continue;
    const original = traffic.relays.originalOf(story);
    if (original?.started.keepalive && decidingCopy(traffic, original) === story) continue;
    const kind = source === "beacon" ? "beacon" : "keepalive";
    rows.push([
      story.seq,
      { kind, url: url.href, bodyBytes: bodyLength ?? 0, ...fateOfFetch(traffic, story) },
    ]);
  }
  for (const story of traffic.deferred.values()) {
    const { url, bodyLength } = story.queued;
    rows.push([
      story.seq,
      { kind: "deferred", url: url.href, bodyBytes: bodyLength ?? 0, ...fateOfDeferred(traffic, story) },
    ]);
  }
  for (const { seq, event } of traffic.refusals)
    if (event.api !== "fetch") rows.push([seq, refusedEntry(event)]);
  return rows.sort(([a], [b]) => a - b).map(([, entry]) => entry);
}
