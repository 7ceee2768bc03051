import type { EventOf } from "../../agent/events.ts";
import type { ResponseHead, WireRequest } from "../../agent/network.ts";
import type { ReasonCode } from "../../agent/reasons.ts";
import { type ReferrerPolicy, referrerPolicies } from "../../fetch/request.ts";
import { isOneOf } from "../../infra/lists.ts";
import { isSameOrigin, isSameSite } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import { waitsInAgent } from "./agent-choices.ts";
import type { CheckerState } from "./checker-state.ts";
import { SentHeaders } from "./sent-headers.ts";
import type { TrackedRecord } from "./speculation.ts";
import type { TrackedContext, TrackedNavigation } from "./tree.ts";

/** One request on the wire. */
export class TrackedHop {
  readonly request: WireRequest;
  readonly fetch: TrackedFetch;
  readonly sent: SentHeaders;
  readonly includesCredentials: boolean;
  /** Whether it repeats a request that was answered with 421. */
  readonly isRetry: boolean;
  /** The hop that it sends again because of a stale connection. */
  readonly repeated: TrackedHop | null;
  /** Whether it waited for a cache entry or a connection, and so has the headers of an earlier time. */
  readonly hasWaited: boolean;
  /** `open` while the server has it and has not finished. One that is dropped before it arrives stays `sent`. */
  state: "sent" | "open" | "completed" | "canceled" = "sent";
  /** What the server answered. */
  head: ResponseHead | null = null;
  /** The entry and the time at which the server finished. */
  closed: { readonly seq: number; readonly time: number } | null = null;

  constructor({ request, includesCredentials }: EventOf<"request-sent">, fetch: TrackedFetch) {
    this.includesCredentials = includesCredentials;
    this.request = request;
    this.fetch = fetch;
    this.repeated = fetch.repeatsHop ? fetch.hop : null;
    this.isRetry = fetch.hop?.head?.status === 421 || fetch.repeatsHop;
    this.hasWaited = fetch.awaitsCacheSince !== null || fetch.awaitsConnection !== null || fetch.repeatsHop;
    this.sent = new SentHeaders(request.headers);
  }

  get label(): string {
    return `${this.request.method} ${this.request.url.href}`;
  }
}

export class TrackedFetch {
  readonly started: EventOf<"fetch-started">;
  readonly client: TrackedContext | null;
  navigation: TrackedNavigation | null = null;
  record: TrackedRecord | null = null;
  /** The navigation's fetch whose request it sends on for a service worker. */
  original: TrackedFetch | null = null;
  /** Whether a service worker has it now, and whether one gave the response for the present URL. */
  isWithWorker = false;
  isAnsweredByWorker = false;
  /** Its present URL, and those that redirected it. */
  url: Url;
  earlier: readonly Url[] = [];
  /** The present URL as it was before HSTS upgraded it. */
  beforeHsts: Url | null = null;
  /** Whether a redirect has named another origin than its own. */
  hasChangedOrigin = false;
  /** Empty while nothing has set one. */
  referrerPolicy: ReferrerPolicy;
  /** Its latest request on the wire, which may be a preflight. */
  hop: TrackedHop | null = null;
  controller: "ongoing" | "terminated" | "aborted" = "ongoing";
  /** What was handed over for the present URL. A body that breaks gives both. */
  response: EventOf<"fetch-responded"> | null = null;
  failure: ReasonCode | null = null;
  isDone = false;
  /** Whether it is a `bareFetch`, whose headers no guard has seen. */
  isBare = false;
  /** Whether a preload, or a load in the memory cache, stands in for it. */
  isPreloaded = false;
  /** When it began to wait for a cache entry that another request is using, if it has not gone on since. */
  /** Whether its next hop is its last one again, because a connection was stale. */
  repeatsHop = false;
  /** Whether the user has been asked to log in for it, and has not answered. */
  awaitsLogin = false;
  /** What its next hop is waiting for: a free connection, or a new one. */
  awaitsConnection: "free" | "new" | null = null;
  awaitsCacheSince: number | null = null;
  /** Whether its caller has been given the response, or for an element, the body. */
  hasAnswered = false;
  /** How many requests it has put on the wire, preflights aside. */
  attempts = 0;
  timingEntries = 0;
  isTouched = false;
  readonly #books: CheckerState;

  constructor(started: EventOf<"fetch-started">, client: TrackedContext | null, books: CheckerState) {
    this.#books = books;
    this.started = started;
    this.client = client;
    this.url = started.url;
    this.referrerPolicy = started.referrerPolicy;
  }

  /** Whether every URL so far is same origin with the request's origin. */
  get isSameOrigin(): boolean {
    const { origin } = this.started;
    return (
      isSameOrigin(this.url.origin, origin) && this.earlier.every((url) => isSameOrigin(url.origin, origin))
    );
  }

  /** The document or worker that the response ends up inside. Null for a top-level navigation. */
  get embedder(): TrackedContext | null {
    if (this.started.source === "speculation") return null;
    if (this.original && this.started.source === "navigation") return this.original.embedder;
    return this.navigation === null ? this.client : this.navigation.navigable.parent;
  }

  /** The top-level site. */
  get partition(): string {
    return (this.embedder?.top ?? this.url).origin.site;
  }

  get isThirdParty(): boolean {
    const { embedder } = this;
    return (
      embedder !== null &&
      (embedder.hasCrossSiteAncestor || !isSameSite(this.url.origin, embedder.top.origin))
    );
  }

  /** The prefetch record in whose own partition the present hop runs, if it does. */
  get isolatedIn(): TrackedRecord | null {
    return this.record && !isSameSite(this.url.origin, this.record.owner.origin) ? this.record : null;
  }

  /** A reload or a traversal repeats the request of its entry, which may have come from the address bar. */
  get mayBeUsersOwn(): boolean {
    if (this.original) return this.original.mayBeUsersOwn;
    const handling = this.navigation?.started.historyHandling;
    return this.navigation?.source === null || handling === "reload" || handling === "traverse";
  }

  /** Whether the network owes it something, or the agent is holding it back. */
  get isWaiting(): boolean {
    return this.#waitsForWorker() || this.#waitsForNetwork() || waitsInAgent(this, this.#books);
  }

  #waitsForWorker(): boolean {
    return this.isWithWorker || (this.isAnsweredByWorker && this.response !== null && !this.isDone);
  }

  #waitsForNetwork(): boolean {
    const { hop } = this;
    if (hop?.state !== "sent") return hop?.state === "open";
    return this.failure === null && (this.controller === "ongoing" || hop.request.isPreflight);
  }

  /** Its request that is open at the server, other than a preflight, which nothing can cancel. */
  get openHop(): TrackedHop | null {
    return this.hop?.state === "open" && !this.hop.request.isPreflight ? this.hop : null;
  }

  redirect({ url, headers }: EventOf<"fetch-redirected">): void {
    this.hasChangedOrigin ||= !isSameOrigin(this.url.origin, url.origin);
    this.earlier = [...this.earlier, this.url];
    this.url = url;
    this.beforeHsts = null;
    this.isAnsweredByWorker = false;
    this.response = null;
    this.failure = null;
    this.isDone = false;
    this.hasAnswered = false;
    const tokens = headers.members("referrer-policy") ?? [];
    for (const token of tokens.every((word) => /^[a-z-]*$/i.test(word)) ? tokens : []) {
      if (token !== "" && isOneOf(referrerPolicies, token)) this.referrerPolicy = token;
    }
  }

  /** A background revalidation is a copy of the request that found the stale response, redirects and all. */
  copyChain(original: TrackedFetch): void {
    this.earlier = original.earlier;
    this.url = original.url;
    this.hasChangedOrigin = original.hasChangedOrigin;
    this.isBare = original.isBare;
  }

  upgrade({ url, by }: EventOf<"url-upgraded">): void {
    if (by === "hsts") this.beforeHsts = this.url;
    this.url = url;
  }

  get label(): string {
    return `${this.started.method} ${this.started.url.href}`;
  }
}
