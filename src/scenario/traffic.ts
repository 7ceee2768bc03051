import type { EventOf } from "../agent/events.ts";
import type { Log, LogEntry } from "../agent/log.ts";
import type { WireRequest } from "../agent/network.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { matchesMethod, matchesUrl, type UrlPattern, withoutQuery } from "../network/url-pattern.ts";

/** A request that reached the server. */
export interface ServedRequest {
  readonly seq: number;
  readonly time: number;
  readonly request: WireRequest;
  /** The key of the route that answers it. */
  readonly route: string | null;
  status: number | null;
  outcome: "pending" | "completed" | "canceled";
}

/** All that the log says of one fetch. */
export interface FetchStory {
  readonly seq: number;
  readonly started: EventOf<"fetch-started">;
  /** Every URL that it has had. */
  readonly urls: Url[];
  readonly sent: WireRequest[];
  readonly served: ServedRequest[];
  readonly cacheUses: EventOf<"cache-used">[];
  upgraded: EventOf<"url-upgraded"> | null;
  failed: EventOf<"fetch-failed"> | null;
  isDone: boolean;
}

export interface DeferredStory {
  readonly seq: number;
  readonly queued: EventOf<"deferred-queued">;
  isAborted: boolean;
  fetch: FetchStory | null;
}

/** The log's requests, gathered by fetch and by URL. It reads each entry once. */
export class Traffic {
  readonly served: ServedRequest[] = [];
  readonly fetches = new Map<number, FetchStory>();
  readonly deferred = new Map<number, DeferredStory>();
  readonly refusals: LogEntry<EventOf<"call-refused">>[] = [];
  readonly warnings: LogEntry<EventOf<"warning">>[] = [];
  hasQuit = false;
  readonly #servedById = new Map<number, ServedRequest>();
  readonly #servedByUrl = new Map<string, ServedRequest[]>();
  #read = 0;

  catchUp({ entries }: Pick<Log, "entries">): this {
    while (this.#read < entries.length) this.#add(entries[this.#read++] as LogEntry);
    return this;
  }

  servedTo(pattern: UrlPattern, method?: string): ServedRequest[] {
    const candidates = pattern.prefix
      ? this.served
      : (this.#servedByUrl.get(withoutQuery(pattern.url)) ?? []);
    return candidates.filter(
      ({ request }) => matchesUrl(pattern, request.url.href) && matchesMethod(method, request.method),
    );
  }

  fetchesOf(pattern: UrlPattern): FetchStory[] {
    return [...this.fetches.values()].filter(({ urls }) =>
      urls.some((url) => matchesUrl(pattern, url.hrefWithoutFragment)),
    );
  }

  #add(entry: LogEntry): void {
    const { event, seq } = entry;
    if (event.type === "fetch-started") this.#start(seq, event);
    else if (event.type === "request-sent") this.fetches.get(event.request.fetch)?.sent.push(event.request);
    else if (event.type === "server-received") this.#receive(entry, event);
    else if (event.type === "server-responded")
      Object.assign(this.#servedById.get(event.request) ?? {}, { status: event.head.status });
    else if (event.type === "server-finished")
      Object.assign(this.#servedById.get(event.request) ?? {}, { outcome: event.outcome });
    else if (event.type === "deferred-queued")
      this.deferred.set(event.deferred, { seq, queued: event, isAborted: false, fetch: null });
    else if (event.type === "transition" && event.to === "aborted")
      Object.assign(this.deferred.get(event.subject) ?? {}, { isAborted: true });
    else if (event.type === "call-refused") this.refusals.push({ ...entry, event });
    else if (event.type === "warning") this.warnings.push({ ...entry, event });
    else if (event.type === "quit") this.hasQuit = true;
    else this.#advance(entry);
  }

  #start(seq: number, started: EventOf<"fetch-started">): void {
    const story = {
      seq,
      started,
      urls: [started.url],
      sent: [],
      served: [],
      cacheUses: [],
      upgraded: null,
      failed: null,
      isDone: false,
    };
    this.fetches.set(started.fetch, story);
    const deferred = this.deferred.get(started.record);
    if (deferred) deferred.fetch = story;
  }

  #receive({ seq, time }: LogEntry, { request, route }: EventOf<"server-received">): void {
    const served: ServedRequest = { seq, time, request, route, status: null, outcome: "pending" };
    this.served.push(served);
    this.#servedById.set(request.id, served);
    getOrCreate(this.#servedByUrl, withoutQuery(request.url.href), () => []).push(served);
    this.fetches.get(request.fetch)?.served.push(served);
  }

  #advance({ event }: LogEntry): void {
    const story = "fetch" in event && typeof event.fetch === "number" && this.fetches.get(event.fetch);
    if (!story) return;
    if (event.type === "fetch-redirected" || event.type === "url-upgraded") story.urls.push(event.url);
    if (event.type === "url-upgraded") story.upgraded = event;
    else if (event.type === "cache-used") story.cacheUses.push(event);
    else if (event.type === "fetch-failed") story.failed ??= event;
    else if (event.type === "fetch-done") story.isDone = true;
  }
}
