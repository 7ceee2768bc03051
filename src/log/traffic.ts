import type { EventOf } from "../agent/events.ts";
import type { Log, LogEntry } from "../agent/log.ts";
import type { ResponseHead, WireRequest } from "../agent/network.ts";
import type { Url } from "../infra/url.ts";
import type { RequestOutcome } from "../network/exchange.ts";
import { UrlIndex } from "../network/url-index.ts";
import { matchesMethod, type UrlPattern } from "../scenario/url-pattern.ts";
import { PageEnds } from "./page-ends.ts";
import { Relays } from "./relays.ts";

/** A request that reached the server. */
export interface ServedRequest {
  readonly seq: number;
  readonly time: number;
  readonly request: WireRequest;
  /** The key of the route that answers it. */
  readonly route: string | null;
  response: ResponseHead | null;
  outcome: RequestOutcome;
}

/** A request that left the browser: a preflight, or a hop of a fetch. */
export interface SentRequest {
  readonly seq: number;
  readonly request: WireRequest;
  served: ServedRequest | null;
  /** Where the browser got its response. */
  responseSeq: number | null;
}

/** All that the log says of one fetch. */
export interface FetchStory {
  readonly seq: number;
  readonly started: EventOf<"fetch-started">;
  /** Every URL that it has had. */
  urls: readonly Url[];
  sent: readonly SentRequest[];
  served: readonly ServedRequest[];
  readonly cacheUses: EventOf<"cache-used">[];
  upgraded: EventOf<"url-upgraded"> | null;
  failed: EventOf<"fetch-failed"> | null;
  isDone: boolean;
  /** That of the response that it gave its caller. */
  status: number | null;
  /** Where it first failed or was done. */
  endSeq: number | null;
  /** Where its controller was first aborted or terminated. */
  cutOffSeq: number | null;
}

export interface DeferredStory {
  readonly seq: number;
  readonly queued: EventOf<"deferred-queued">;
  /** Where its page aborted it. */
  abortSeq: number | null;
  fetch: FetchStory | null;
}

function update<Story extends object>(story: Story | null | undefined, fields: Partial<Story>): void {
  if (story) Object.assign(story, fields);
}

/** Most of these lists have one item, and `push` would make room for seventeen. */
function append<Key extends "urls" | "sent" | "served">(
  story: FetchStory | undefined,
  key: Key,
  item: FetchStory[Key][number],
): void {
  if (story) story[key] = (story[key] as unknown[]).concat([item]) as never;
}

/**
 * The history of every request, gathered from the log by fetch and by URL. It reads each entry once. Expectations and
 * reports all go by it. A `seq` is a place in the log.
 */
export class Traffic {
  readonly served: ServedRequest[] = [];
  readonly fetches = new Map<number, FetchStory>();
  readonly deferred = new Map<number, DeferredStory>();
  readonly refusals: LogEntry<EventOf<"call-refused">>[] = [];
  readonly warnings: LogEntry<EventOf<"warning">>[] = [];
  /** The places in the log of the warnings that a later event has made untrue. */
  readonly withdrawn = new Set<number>();
  readonly pageEnds = new PageEnds();
  readonly relays = new Relays();
  quitSeq: number | null = null;
  /** By the number of the request. */
  readonly sent = new Map<number, SentRequest>();
  readonly #servedByUrl = new UrlIndex<ServedRequest>();
  readonly #fetchesByUrl = new UrlIndex<FetchStory>();
  readonly #refusalsByUrl = new UrlIndex<EventOf<"call-refused">>();
  #read = 0;

  get hasQuit(): boolean {
    return this.quitSeq !== null;
  }

  catchUp({ entries }: Pick<Log, "entries">): this {
    while (this.#read < entries.length) this.#add(entries[this.#read++] as LogEntry);
    return this;
  }

  servedTo(pattern: UrlPattern, method?: string): readonly ServedRequest[] {
    const served = this.#servedByUrl.matching(pattern);
    return method === undefined
      ? served
      : served.filter(({ request }) => matchesMethod(method, request.method));
  }

  /** The fetches that have had a matching URL at any hop. */
  fetchesOf(pattern: UrlPattern): FetchStory[] {
    return [...new Set(this.#fetchesByUrl.matching(pattern))];
  }

  refusalsOf(pattern: UrlPattern): readonly EventOf<"call-refused">[] {
    return this.#refusalsByUrl.matching(pattern);
  }

  #add(entry: LogEntry): void {
    const { event, seq } = entry;
    switch (event.type) {
      case "fetch-started":
        return this.#start(seq, event);
      case "server-received":
        return this.#receive(entry, event);
      case "server-responded":
        return update(this.sent.get(event.request)?.served, { response: event.head });
      case "server-finished":
        return update(this.sent.get(event.request)?.served, { outcome: event.outcome });
      case "transition":
        return this.#move(seq, event);
      case "response-received":
        return update(this.sent.get(event.request), { responseSeq: seq });
      case "request-sent":
        return void this.#send(seq, event.request);
      case "deferred-queued":
        this.deferred.set(event.deferred, { seq, queued: event, abortSeq: null, fetch: null });
        return;
      case "call-refused":
        this.refusals.push({ ...entry, event });
        return this.#refusalsByUrl.add(event.url?.hrefWithoutFragment ?? "", event);
      case "warning":
        this.warnings.push({ ...entry, event });
        return;
      case "login-answered":
        return this.#withdrawWarning("http-authentication", event.url.href);
      case "quit":
        this.quitSeq = seq;
        return;
      case "worker-created":
        if (event.kind === "service-worker") this.relays.addWorker(event.worker);
        return this.pageEnds.add(entry);
      default:
        this.pageEnds.add(entry);
        return this.#advance(entry);
    }
  }

  #withdrawWarning(reason: string, detail: string): void {
    const index = this.warnings.findLastIndex(
      ({ event }) => event.reason === reason && event.detail === detail,
    );
    if (index >= 0) for (const { seq } of this.warnings.splice(index, 1)) this.withdrawn.add(seq);
  }

  #moveTo(story: FetchStory, url: Url): void {
    append(story, "urls", url);
    this.#fetchesByUrl.add(url.hrefWithoutFragment, story);
  }

  #start(seq: number, started: EventOf<"fetch-started">): void {
    const story = {
      seq,
      started,
      urls: [],
      sent: [],
      served: [],
      cacheUses: [],
      upgraded: null,
      failed: null,
      isDone: false,
      status: null,
      endSeq: null,
      cutOffSeq: null,
    };
    this.fetches.set(started.fetch, story);
    this.#moveTo(story, started.url);
    this.relays.start(story);
    update(this.deferred.get(started.record), { fetch: story });
  }

  #move(seq: number, { machine, subject, to }: EventOf<"transition">): void {
    const story = this.fetches.get(subject);
    if (story && machine === "fetch controller") story.cutOffSeq ??= seq;
    update(this.deferred.get(subject), { abortSeq: to === "aborted" ? seq : null });
  }

  #send(seq: number, request: WireRequest): SentRequest {
    const sent: SentRequest = { seq, request, served: null, responseSeq: null };
    this.sent.set(request.id, sent);
    append(this.fetches.get(request.fetch), "sent", sent);
    return sent;
  }

  #receive({ seq, time }: LogEntry, { request, route }: EventOf<"server-received">): void {
    const served: ServedRequest = { seq, time, request, route, response: null, outcome: "pending" };
    this.served.push(served);
    // A request from a real browser reaches the server with no event for its leaving.
    (this.sent.get(request.id) ?? this.#send(seq, request)).served = served;
    this.#servedByUrl.add(request.url.href, served);
    append(this.fetches.get(request.fetch), "served", served);
  }

  #advance({ event, seq }: LogEntry): void {
    const story = "fetch" in event && typeof event.fetch === "number" && this.fetches.get(event.fetch);
    if (!story) return;
    if (event.type === "fetch-redirected" || event.type === "url-upgraded") this.#moveTo(story, event.url);
    if (event.type === "fetch-failed" || event.type === "fetch-done") story.endSeq ??= seq;
    if (event.type === "url-upgraded") story.upgraded = event;
    else if (event.type === "cache-used") story.cacheUses.push(event);
    else if (event.type === "fetch-responded") story.status = event.status;
    else if (event.type === "fetch-failed") story.failed ??= event;
    else if (event.type === "fetch-done") story.isDone = true;
    else if (event.type === "fetch-intercepted") this.relays.intercept(story, event.url);
    else if (event.type === "fetch-handled") this.relays.answer(story);
    else if (event.type === "fetch-not-handled") this.relays.handBack(story);
  }
}
