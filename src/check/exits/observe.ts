// Reads from one run's log all that `exits` judges, as plain data.
import { LimitExceeded } from "../../agent/errors.ts";
import type { EventOf } from "../../agent/events.ts";
import type { LogEntry } from "../../agent/log.ts";
import { type Bytes, noBytes, toUint8Array } from "../../infra/bytes.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { isHttpUrl, type Url } from "../../infra/url.ts";
import { fateInRace, fateOfFetch } from "../../log/ledger.ts";
import { because, type Note } from "../../log/notes.ts";
import type { FetchStory } from "../../log/traffic.ts";
import type { Transcript } from "../../log/transcript.ts";
import { matchesKey } from "../../network/conditions.ts";
import { decodedBody } from "../../network/request-body.ts";
import { RouteTable } from "../../network/route-table.ts";
import { kindOf } from "../../report/visit.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type Payload, payloadsOf } from "./events.ts";

/** One try at sending something: a fetch, or a call that an API refused. */
export interface Attempt {
  readonly method: string;
  readonly url: string;
  /** What made it, such as `beacon`, `image` or `service worker`. */
  readonly kind: string;
  /** Whether its means of sending say that it is for the server's sake, and not for the response's. */
  readonly isReport: boolean;
  readonly step: number;
  readonly time: number;
  /** The step that set it going, perhaps through timers and other requests. */
  readonly originStep: number;
  /** The step during which its top-level page began to load. */
  readonly pageStep: number;
  readonly payloads: readonly Payload[];
  /** How often its server got it and did not turn it down. */
  readonly arrivals: number;
  /** Whether a real browser may or may not get it out before its page ends. */
  readonly isRacy: boolean;
  /** Whether the page learnt that it had arrived. */
  readonly isAnswered: boolean;
  readonly status: number | null;
  /** The key of the route that answered. */
  readonly route: string | null;
  readonly why: Note;
}

/** A page that the tab showed. */
export interface Showing {
  readonly step: number;
  readonly url: string;
  /** Why it is an error page, if it is one. */
  readonly error: Note | null;
}

export interface Observation {
  readonly attempts: readonly Attempt[];
  /** When each step began, in milliseconds since the start. */
  readonly stepTimes: readonly number[];
  /** The Unix time of the start. */
  readonly epoch: number;
  /** Whether it ran into a limit, such as the budget of real requests. */
  readonly hitLimit: boolean;
  /** The tab that the last `open` step made. It is gone if it has closed or lost its page. */
  readonly tab: {
    readonly name: string;
    readonly isGone: boolean;
    readonly pages: readonly Showing[];
  } | null;
}

/** With these a server says that it has not taken the request, and that the sender should try again. */
const isRefusal = (status: number): boolean => status >= 500 || status === 408 || status === 429;

/** By document and worker, the step during which its top-level page began to load. */
function pageSteps(entries: readonly LogEntry[]): Map<number | null, number> {
  const steps = new Map<number | null, number>();
  const parents = new Map<number, number | null>();
  for (const { event, step } of entries) {
    if (event.type === "navigable-created") parents.set(event.navigable, event.parent);
    else if (event.type === "worker-created") steps.set(event.worker, steps.get(event.owner) ?? step);
    else if (event.type === "document-created")
      steps.set(event.document, steps.get(parents.get(event.navigable) ?? null) ?? step);
  }
  return steps;
}

function tabOf({ entries, steps }: Transcript): Observation["tab"] {
  const opening = steps.findLastIndex(({ verb }) => verb === "open") + 1;
  const tab = entries.find(
    ({ step, event }) => step === opening && event.type === "navigable-created",
  )?.event;
  if (tab?.type !== "navigable-created") return null;
  const errors = new Map<number, Note | null>();
  const pages: Showing[] = [];
  let isGone = false;
  for (const { step, event } of entries) {
    if (event.type === "quit") isGone = true;
    if (!("navigable" in event) || event.navigable !== tab.navigable) continue;
    if (event.type === "navigable-destroyed" || event.type === "tab-discarded") isGone = true;
    else if (event.type === "document-created" && !event.isInitialAboutBlank)
      errors.set(event.document, event.error && because("", event.error, event.detail));
    else if (event.type === "document-activated" && errors.has(event.document)) {
      pages.push({ step, url: event.url.href, error: errors.get(event.document) ?? null });
      isGone = false;
    }
  }
  return { name: tab.name, isGone, pages };
}

function isReport({ source, keepalive, method, mode, destination, url }: EventOf<"fetch-started">): boolean {
  if (source === "other") return false;
  if (keepalive || source === "deferred" || !["GET", "HEAD", "OPTIONS"].includes(method)) return true;
  if (source === "fetch" && mode === "no-cors") return true;
  const looksLikePixel =
    /\b(pixel|px|collect|track(ing)?|beacon|event|log|hit|ping|i|tr|p)(\.\w+)?\/?$/i.test(url.path);
  return destination === "image" && looksLikePixel;
}

function payloads(url: Url, body: Bytes | null, headers = new HeaderList()): Payload[] {
  return payloadsOf(url, toUint8Array(decodedBody({ headers, body: body ?? noBytes })));
}

class Observer {
  readonly #transcript: Transcript;
  readonly #routes: RouteTable;
  readonly #pageSteps: Map<number | null, number>;
  /** For each entry of the log, the step of its first cause. */
  readonly #originSteps: number[] = [];
  /** For each entry of the log, the client of the nearest request among its causes that a service worker got. */
  readonly #askers: (number | null | undefined)[] = [];

  constructor(transcript: Transcript, { routes = [] }: Scenario) {
    this.#transcript = transcript;
    this.#routes = new RouteTable(routes);
    this.#pageSteps = pageSteps(transcript.entries);
    for (const { cause, step, event } of transcript.entries) {
      this.#originSteps.push(this.#originSteps[cause] ?? step);
      const asked =
        event.type === "fetch-intercepted" && transcript.traffic.fetches.get(event.fetch)?.started;
      this.#askers.push(asked && asked.mode !== "navigate" ? asked.client : this.#askers[cause]);
    }
  }

  attempts(): Attempt[] {
    const { traffic } = this.#transcript;
    // What a service worker sends on takes the place of the request that it answered.
    const stories = [...traffic.fetches.values()].filter((story) => !traffic.relays.copiesOf(story)?.length);
    const all = [
      ...stories.map((story) => [story.seq, this.#ofFetch(story)] as const),
      ...traffic.refusals.map((entry) => [entry.seq, this.#ofRefusal(entry)] as const),
    ];
    return all.sort(([a], [b]) => a - b).flatMap(([, attempt]) => attempt ?? []);
  }

  #when(
    { seq, step, time }: LogEntry,
    client: number | null,
  ): Pick<Attempt, "step" | "time" | "originStep" | "pageStep"> {
    return {
      step,
      time,
      originStep: this.#originSteps[seq] ?? step,
      pageStep: this.#pageSteps.get(client) ?? step,
    };
  }

  /** What a service worker sends on is still its page's. Anything else is for the page that set it going, or the first. */
  #sender(
    story: FetchStory,
    entry: LogEntry,
  ): Pick<Attempt, "kind" | "isReport" | "step" | "time" | "originStep" | "pageStep"> {
    const { relays } = this.#transcript.traffic;
    const original = relays.originalOf(story) ?? story;
    const sender = { isReport: isReport(original.started), ...this.#when(entry, original.started.client) };
    return relays.isByWorker(original)
      ? {
          ...sender,
          kind: "service worker",
          pageStep: this.#pageSteps.get(this.#askers[story.seq] ?? null) ?? 0,
        }
      : { ...sender, kind: kindOf(original) };
  }

  #ofFetch(story: FetchStory): Attempt | undefined {
    const { entries, traffic } = this.#transcript;
    const { started, served, sent, failed, urls } = story;
    const { url, method, client, source, body } = started;
    if (!isHttpUrl(url) || source === "speculation" || source === "revalidation") return undefined;
    const target = urls.at(-1)?.hrefWithoutFragment;
    const hops = served.filter(({ request }) => !request.isPreflight);
    // A server that answers with a redirect has taken the request, unless it asks to have it sent on.
    const taken = hops.find(({ response }) => response !== null && [301, 302, 303].includes(response.status));
    const reached = taken ? [taken] : hops.filter(({ request }) => request.url.href === target);
    const status = reached.at(-1)?.response?.status ?? null;
    const arrivals = reached.filter(({ response }) => !isRefusal(response?.status ?? 200)).length;
    const race = fateInRace(traffic, story);
    const entry = entries[story.seq] as LogEntry;
    const wire = sent.find(({ request }) => !request.isPreflight)?.request;
    const pageEnd = traffic.pageEnds.after(client, story.seq)?.seq ?? entries.length;
    const refused = { text: `the server answered ${status}`, reason: "refused-by-server" };
    return {
      method,
      url: url.hrefWithoutFragment,
      ...this.#sender(story, entry),
      payloads: payloads(url, wire?.body ?? body, wire?.headers),
      arrivals,
      isRacy: race !== null && (race.fate === "delivered" || this.#couldHaveArrived(story, entry)),
      isAnswered: failed === null && (sent.at(-1)?.responseSeq ?? Number.POSITIVE_INFINITY) < pageEnd,
      status,
      route: hops.at(-1)?.route ?? null,
      why: reached.length > 0 && arrivals === 0 ? refused : (race ?? fateOfFetch(traffic, story)).why,
    };
  }

  /** Whether it began at the very moment that its page ended, on a network that takes no time. */
  #couldHaveArrived(
    { started: { client, method, url }, seq }: FetchStory,
    { time, step }: LogEntry,
  ): boolean {
    const route = this.#routes.peek({ method, url: url.hrefWithoutFragment, header: () => null });
    const condition = this.#transcript.steps
      .slice(0, step)
      .filter((one) => one.verb === "network")
      .findLast((one) => matchesKey(one.url, method, url.hrefWithoutFragment));
    if (condition?.uploadDelay || route?.response.uploadDelay) return false;
    return this.#transcript.traffic.pageEnds.after(client, seq)?.time === time;
  }

  #ofRefusal(entry: LogEntry<EventOf<"call-refused">>): Attempt | undefined {
    const { api, url, client, body, reason, detail } = entry.event;
    if (url === null || !isHttpUrl(url)) return undefined;
    return {
      method: api === "sendBeacon" || body ? "POST" : "GET",
      url: url.hrefWithoutFragment,
      kind: api,
      isReport: api !== "fetch" || body !== null,
      ...this.#when(entry, client),
      payloads: payloads(url, body),
      arrivals: 0,
      isRacy: false,
      isAnswered: false,
      status: null,
      route: null,
      why: because(`${api} refused it`, reason, detail),
    };
  }
}

export function observe(transcript: Transcript, scenario: Scenario): Observation {
  return {
    attempts: new Observer(transcript, scenario).attempts(),
    stepTimes: [
      ...transcript.entries.flatMap(({ event, time }) => (event.type === "step" ? time : [])),
      transcript.endTime,
    ],
    epoch: transcript.epoch,
    hitLimit: transcript.stop?.cause instanceof LimitExceeded,
    tab: tabOf(transcript),
  };
}
