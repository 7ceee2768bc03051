import type { EventOf } from "../../agent/events.ts";
import type { LogEntry } from "../../agent/log.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { unusedPreloads } from "../../log/explanations.ts";
import type { DeferredStory, FetchStory, SentRequest, Traffic } from "../../log/traffic.ts";
import type { RequestKey } from "../../runner/snapshots/subject.ts";
import { badgeOfDeferred, badgeOfFetch, badgeOfRefusal } from "./badges.ts";
import { type Bar, barOf } from "./bars.ts";
import type { Badge, Hop, RequestRow } from "./data.ts";
import { bodySize, factsOfDeferred, factsOfFetch, kindOf, previewOf, Tables } from "./describe.ts";
import type { Speculations } from "./speculations.ts";

/** A row before it has its group and its ticks. */
export interface Draft extends Pick<RequestRow, "kind" | "method" | "url" | "facts" | "hops" | "outcome"> {
  /** What stands for it in the log. */
  readonly keys: readonly RequestKey[];
  readonly bar: Bar;
  /** Its client, or the navigation or prefetch record that it serves. */
  readonly owner: number;
  readonly isInFetchGroup: boolean;
}

const kindsByApi = {
  fetch: "fetch",
  fetchLater: "deferred",
  sendBeacon: "beacon",
  EventSource: "eventsource",
  WebSocket: "websocket",
  XMLHttpRequest: "fetch",
};

/** Makes the rows of a waterfall from the history of requests. */
export class Requests {
  readonly drafts: readonly Draft[];
  readonly tables = new Tables();
  readonly #traffic: Traffic;
  readonly #speculations: Speculations;
  readonly #unusedPreloads: Map<FetchStory, Badge["why"]>;
  /** By prefetch record: its fetches. */
  readonly #prefetches = new Map<number, FetchStory[]>();
  readonly #indexes: Map<RequestKey, number>;

  constructor(traffic: Traffic, speculations: Speculations) {
    this.#traffic = traffic;
    this.#speculations = speculations;
    this.#unusedPreloads = new Map(unusedPreloads(traffic).map(({ story, why }) => [story, why]));
    const fetches = [...traffic.fetches.values()];
    for (const story of fetches.filter(({ started }) => started.source === "speculation"))
      getOrCreate(this.#prefetches, story.started.record, () => []).push(story);
    const hasOwnRow = (story: FetchStory) => traffic.deferred.get(story.started.record)?.fetch !== story;
    this.drafts = [
      ...fetches.filter(hasOwnRow).map((story) => this.#ofFetch(story)),
      ...[...traffic.deferred.values()].map((story) => this.#ofDeferred(story)),
      ...traffic.refusals.map((entry) => this.#ofRefusal(entry)),
    ].sort((a, b) => a.bar.start - b.bar.start);
    this.#indexes = new Map(this.drafts.flatMap(({ keys }, index) => keys.map((key) => [key, index])));
  }

  indexOf(key: RequestKey | undefined): number | undefined {
    return key === undefined ? undefined : this.#indexes.get(key);
  }

  /** The row that an entry of the log is about, if any. */
  indexAt(entry: LogEntry): number | undefined {
    return this.indexOf(this.#keyAt(entry));
  }

  #keyAt({ event, seq }: LogEntry): RequestKey | undefined {
    if (event.type === "call-refused") return event;
    if (event.type === "deferred-queued") return event.deferred;
    if (event.type === "transition") return event.subject;
    if (event.type === "request-sent" || event.type === "server-received") return event.request.fetch;
    if ("fetch" in event) return event.fetch;
    if ("request" in event) return this.#traffic.sent.get(event.request)?.request.fetch;
    const fetches = this.#prefetches.get(this.#speculations.recordOf(event) ?? 0);
    return fetches?.findLast((story) => story.seq < seq)?.started.fetch;
  }

  #ofFetch(story: FetchStory): Draft {
    const { started } = story;
    const isInFetchGroup = started.source !== "navigation" && started.source !== "speculation";
    const bar = barOf(story, null, this.#traffic.quitSeq);
    return {
      keys: [started.fetch],
      kind: kindOf(started),
      method: started.method,
      url: started.url.href,
      facts: this.tables.facts(factsOfFetch(started)),
      hops: story.sent.map((sent) => this.#hopOf(sent)),
      outcome: this.#badgeOf(story, bar),
      bar,
      owner: isInFetchGroup ? (started.client ?? 0) : started.record,
      isInFetchGroup,
    };
  }

  #badgeOf(story: FetchStory, { isCutOff }: Bar): Badge {
    const own = badgeOfFetch(this.#traffic, story);
    const why = this.#unusedPreloads.get(story);
    if (why && own.tone === "plain") return { label: "unused", tone: "doubtful", why };
    const { record } = story.started;
    const isLatest = this.#prefetches.get(record)?.at(-1) === story;
    const hasFailed = own.tone === "bad" && !isCutOff;
    return (isLatest && !hasFailed && this.#speculations.badgeOf(record)) || own;
  }

  #ofDeferred(story: DeferredStory): Draft {
    const { queued, fetch } = story;
    return {
      keys: fetch ? [queued.deferred, fetch.started.fetch] : [queued.deferred],
      kind: "deferred",
      method: queued.method,
      url: queued.url.href,
      facts: this.tables.facts({ ...(fetch && factsOfFetch(fetch.started)), ...factsOfDeferred(queued) }),
      hops: fetch?.sent.map((sent) => this.#hopOf(sent)) ?? [],
      outcome: badgeOfDeferred(this.#traffic, story),
      bar: barOf(fetch, story, this.#traffic.quitSeq),
      owner: queued.client,
      isInFetchGroup: true,
    };
  }

  #ofRefusal({ seq, event }: LogEntry<EventOf<"call-refused">>): Draft {
    return {
      keys: [event],
      kind: kindsByApi[event.api],
      method: "",
      url: event.url?.href ?? "",
      facts: this.tables.facts({ body: bodySize(event.bodyLength) }),
      hops: [],
      outcome: badgeOfRefusal(event),
      bar: { start: seq, end: seq, phases: [], arrivals: [], isCutOff: false },
      owner: event.client,
      isInFetchGroup: true,
    };
  }

  #hopOf({ request: { method, url, isPreflight, headers, body }, served }: SentRequest): Hop {
    const head = served?.response;
    return {
      method,
      url: url.href,
      isPreflight,
      headers: this.tables.headers(headers),
      bodyBytes: body?.length ?? 0,
      body: previewOf(body),
      hasArrived: served !== null,
      ...(head && { response: { status: head.status, headers: this.tables.headers(head.headers) } }),
    };
  }
}
