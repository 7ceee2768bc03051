import type { EventOf, ModelEvent } from "../../agent/events.ts";
import type { WireRequest } from "../../agent/network.ts";
import { unusedPreloads } from "../../log/explanations.ts";
import type { DeferredStory, FetchStory, Traffic } from "../../log/traffic.ts";
import type { RequestKey } from "../../runner/snapshots/subject.ts";
import type { Hop, Outcome, Phase, RequestRow, Tick } from "./data.ts";
import { bodySize, factsOfDeferred, factsOfFetch, kindOf, previewOf, Tables } from "./describe.ts";
import { outcomeOfDeferred, outcomeOfFetch, outcomeOfRefusal } from "./outcome.ts";
import { Speculations } from "./speculations.ts";

/** A row while the log is still being read. */
export interface Draft {
  readonly index: number;
  readonly row: Omit<RequestRow, "group" | "outcome" | "outlives">;
  /** Its client, or the navigation or prefetch record that it serves. */
  readonly owner: number;
  readonly isInFetchGroup: boolean;
  readonly outcome: () => Outcome;
  status?: number;
  /** Whether it was aborted or terminated. */
  isCutOff?: boolean;
}

type Opening = Pick<RequestRow, "kind" | "method" | "url" | "facts" | "start"> &
  Pick<Draft, "owner" | "outcome">;

/** Gathers a log's requests into the rows of a waterfall. */
export class Requests {
  readonly drafts: Draft[] = [];
  readonly tables = new Tables();
  readonly #traffic: Traffic;
  readonly #byId = new Map<RequestKey, Draft>();
  readonly #speculations = new Speculations();
  /** By prefetch record: its latest fetch. */
  readonly #prefetches = new Map<number, Draft>();
  readonly #hops = new Map<number, { draft: Draft; hop: Hop }>();
  #unusedPreloads: Map<number, Outcome["why"]> | undefined;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
  }

  /** Gives the row that the event is about, if any. `now` is called only for events that are drawn. */
  read(event: ModelEvent, now: () => Tick): Draft | undefined {
    switch (event.type) {
      case "fetch-started":
        return this.#start(event, now());
      case "deferred-queued":
        return this.#defer(event, now());
      case "call-refused":
        return this.#refuse(event, now());
      case "request-sent":
        return this.#send(event.request, now);
      case "server-received":
      case "server-responded":
      case "server-finished":
      case "response-received":
        return this.#advanceHop(event, now);
      case "transition":
        return this.#cutOff(event, now);
      case "quit":
        for (const { row } of this.drafts) row.end ??= now();
        return undefined;
      default:
        return "fetch" in event
          ? this.#advance(event, now)
          : this.#prefetches.get(this.#speculations.read(event) ?? 0);
    }
  }

  indexOf(key: RequestKey): number | undefined {
    return this.#byId.get(key)?.index;
  }

  #open({ owner, outcome, ...fields }: Opening, isInFetchGroup = true): Draft {
    const row = { ...fields, end: null, phases: [], arrivals: [], hops: [] };
    const draft = { index: this.drafts.length, row, owner, isInFetchGroup, outcome };
    this.drafts.push(draft);
    return draft;
  }

  #start(started: EventOf<"fetch-started">, start: Tick): Draft {
    const { fetch, source, record, client, method, url } = started;
    const queued = this.#traffic.deferred.get(record)?.queued;
    const facts = this.tables.facts({ ...factsOfFetch(started), ...(queued && factsOfDeferred(queued)) });
    const isInFetchGroup = source !== "navigation" && source !== "speculation";
    const owner = isInFetchGroup ? (client ?? 0) : record;
    const outcome = () => this.#outcomeOf(started, draft);
    const draft: Draft =
      this.#byId.get(record) ??
      this.#open(
        { kind: kindOf(started), method, url: url.href, facts, start, owner, outcome },
        isInFetchGroup,
      );
    draft.row.facts = facts;
    draft.row.phases.push(["browser", start]);
    this.#byId.set(fetch, draft);
    if (source === "speculation") this.#prefetches.set(record, draft);
    return draft;
  }

  #outcomeOf({ fetch, record }: EventOf<"fetch-started">, draft: Draft): Outcome {
    const own = outcomeOfFetch(this.#traffic, this.#traffic.fetches.get(fetch) as FetchStory, draft.status);
    const isLatest = this.#prefetches.get(record) === draft;
    const hasFailed = own.tone === "bad" && !draft.isCutOff;
    this.#unusedPreloads ??= new Map(
      unusedPreloads(this.#traffic).map(({ story, why }) => [story.started.fetch, why]),
    );
    const why = this.#unusedPreloads.get(fetch);
    if (why && own.tone === "plain") return { label: "unused", tone: "doubtful", why };
    return (isLatest && !hasFailed && this.#speculations.outcomeOf(record)) || own;
  }

  #defer(queued: EventOf<"deferred-queued">, start: Tick): Draft {
    const { deferred, client, method, url } = queued;
    const facts = this.tables.facts(factsOfDeferred(queued));
    const outcome = () =>
      outcomeOfDeferred(this.#traffic, this.#traffic.deferred.get(deferred) as DeferredStory);
    const draft = this.#open({
      kind: "deferred",
      method,
      url: url.href,
      facts,
      start,
      owner: client,
      outcome,
    });
    draft.row.phases.push(["deferred", start]);
    this.#byId.set(deferred, draft);
    return draft;
  }

  #refuse(refusal: EventOf<"call-refused">, start: Tick): Draft {
    const draft = this.#open({
      kind: { fetch: "fetch", fetchLater: "deferred", sendBeacon: "beacon", XMLHttpRequest: "fetch" }[
        refusal.api
      ],
      method: "",
      url: refusal.url?.href ?? "",
      facts: this.tables.facts({ body: bodySize(refusal.bodyLength) }),
      start,
      owner: refusal.client,
      outcome: () => outcomeOfRefusal(refusal),
    });
    draft.row.end = start;
    this.#byId.set(refusal, draft);
    return draft;
  }

  /** Aborting a deferred fetch record that has been sent leaves its fetch alone. */
  #cutOff({ machine, subject, to }: EventOf<"transition">, now: () => Tick): Draft | undefined {
    const draft = this.#byId.get(subject);
    const isWithdrawn = to === "aborted" && draft?.row.phases.at(-1)?.[0] === "deferred";
    if (draft?.row.end === null && (isWithdrawn || machine === "fetch controller")) {
      draft.row.end = now();
      draft.isCutOff = true;
    }
    return draft;
  }

  #send(
    { id, fetch, method, url, isPreflight, headers, body }: WireRequest,
    now: () => Tick,
  ): Draft | undefined {
    const draft = this.#byId.get(fetch);
    if (!draft) return undefined;
    const hop: Hop = {
      method,
      url: url.href,
      isPreflight,
      headers: this.tables.headers(headers),
      bodyBytes: body?.length ?? 0,
      body: previewOf(body),
      hasArrived: false,
    };
    draft.row.hops.push(hop);
    this.#hops.set(id, { draft, hop });
    enter(draft, isPreflight ? "preflight" : "sending", now);
    return draft;
  }

  #advanceHop(event: Extract<ModelEvent, { request: unknown }>, now: () => Tick): Draft | undefined {
    const { draft, hop } =
      this.#hops.get(typeof event.request === "number" ? event.request : event.request.id) ?? {};
    if (!draft || !hop) return undefined;
    if (event.type === "server-received") hop.hasArrived = true;
    if (event.type === "server-responded")
      hop.response = { status: event.head.status, headers: this.tables.headers(event.head.headers) };
    if (hop.isPreflight) return draft;
    if (event.type === "response-received") enter(draft, "receiving", now);
    if (event.type === "server-received") {
      draft.row.arrivals.push(now());
      enter(draft, "waiting", now);
    }
    return draft;
  }

  #advance(event: Extract<ModelEvent, { fetch: number }>, now: () => Tick): Draft | undefined {
    const draft = this.#byId.get(event.fetch);
    if (!draft) return undefined;
    if (event.type === "fetch-responded") draft.status = event.status;
    if (event.type === "fetch-failed" || event.type === "fetch-done") draft.row.end ??= now();
    return draft;
  }
}

/** A server may still get a request that the browser has given up on, which does not lengthen its bar. */
function enter({ row }: Draft, phase: Phase, now: () => Tick): void {
  if (row.end === null) row.phases.push([phase, now()]);
}
