import type { EventOf } from "../agent/events.ts";
import type { Log, LogEntry } from "../agent/log.ts";
import type { WireRequest } from "../agent/network.ts";
import type { Url } from "../infra/url.ts";
import { UrlIndex } from "../network/url-index.ts";
import { matchesMethod, type UrlPattern } from "../scenario/url-pattern.ts";
import { PageEnds } from "./page-ends.ts";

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
  urls: readonly Url[];
  sent: readonly WireRequest[];
  served: readonly ServedRequest[];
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

function update<Story extends object>(story: Story | undefined, fields: Partial<Story>): void {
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

/** The log's requests, gathered by fetch and by URL. It reads each entry once. */
export class Traffic {
  readonly served: ServedRequest[] = [];
  readonly fetches = new Map<number, FetchStory>();
  readonly deferred = new Map<number, DeferredStory>();
  readonly refusals: LogEntry<EventOf<"call-refused">>[] = [];
  readonly warnings: LogEntry<EventOf<"warning">>[] = [];
  readonly pageEnds = new PageEnds();
  hasQuit = false;
  readonly #servedById = new Map<number, ServedRequest>();
  readonly #servedByUrl = new UrlIndex<ServedRequest>();
  readonly #fetchesByUrl = new UrlIndex<FetchStory>();
  readonly #refusalsByUrl = new UrlIndex<EventOf<"call-refused">>();
  #read = 0;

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
        return update(this.#servedById.get(event.request), { status: event.head.status });
      case "server-finished":
        return update(this.#servedById.get(event.request), { outcome: event.outcome });
      case "transition":
        return update(this.deferred.get(event.subject), { isAborted: event.to === "aborted" });
      case "request-sent":
        return append(this.fetches.get(event.request.fetch), "sent", event.request);
      case "deferred-queued":
        this.deferred.set(event.deferred, { seq, queued: event, isAborted: false, fetch: null });
        return;
      case "call-refused":
        this.refusals.push({ ...entry, event });
        return this.#refusalsByUrl.add(event.url?.hrefWithoutFragment ?? "", event);
      case "warning":
        this.warnings.push({ ...entry, event });
        return;
      case "quit":
        this.hasQuit = true;
        return;
      default:
        this.pageEnds.add(entry);
        return this.#advance(entry);
    }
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
    };
    this.fetches.set(started.fetch, story);
    this.#moveTo(story, started.url);
    update(this.deferred.get(started.record), { fetch: story });
  }

  #receive({ seq, time }: LogEntry, { request, route }: EventOf<"server-received">): void {
    const served: ServedRequest = { seq, time, request, route, status: null, outcome: "pending" };
    this.served.push(served);
    this.#servedById.set(request.id, served);
    this.#servedByUrl.add(request.url.href, served);
    append(this.fetches.get(request.fetch), "served", served);
  }

  #advance({ event }: LogEntry): void {
    const story = "fetch" in event && typeof event.fetch === "number" && this.fetches.get(event.fetch);
    if (!story) return;
    if (event.type === "fetch-redirected" || event.type === "url-upgraded") this.#moveTo(story, event.url);
    if (event.type === "url-upgraded") story.upgraded = event;
    else if (event.type === "cache-used") story.cacheUses.push(event);
    else if (event.type === "fetch-failed") story.failed ??= event;
    else if (event.type === "fetch-done") story.isDone = true;
  }
}
