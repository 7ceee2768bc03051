import type { EventOf, ModelEvent } from "../agent/events.ts";
import { isRoutine } from "../log/explanations.ts";
import { documentNarration } from "./narration/documents.ts";
import { about, Cast, type Line, type Narration, trouble } from "./narration/line.ts";
import { requestNarration } from "./narration/requests.ts";
import { serviceWorkerNarration, serviceWorkerTransitions } from "./narration/service-workers.ts";
import { speculationNarration } from "./narration/speculation.ts";
import { storageNarration } from "./narration/storage.ts";
import { streamNarration } from "./narration/streams.ts";

/** The transitions that no other event tells, by life cycle and trigger. */
const transitions: Record<string, (what: string) => string> = {
  ...serviceWorkerTransitions,
  "document cache": (what) => `puts ${what} in the back/forward cache`,
  "document evict": (what) => `evicts ${what} from the back/forward cache`,
  "document destroy": (what) => `destroys ${what} and terminates its fetch group`,
  "deferred fetch record abort": (what) => `aborts the deferred fetch ${what}`,
  "prefetch record complete": (what) => `completes the prefetch of ${what}`,
};

function transition({ machine, trigger, subject }: EventOf<"transition">, cast: Cast): Line | null {
  const text = transitions[`${machine} ${trigger}`];
  return text && cast.get(subject).what !== "" ? about(cast.get(subject), text) : null;
}

const narration: Narration<ModelEvent["type"]> = {
  ...requestNarration,
  ...streamNarration,
  ...documentNarration,
  ...storageNarration,
  ...speculationNarration,
  ...serviceWorkerNarration,
  step: null,
  transition,
  warning: ({ reason, detail }) => trouble("warning", "", reason, detail),
  "spec-violation": ({ message, spec }) => ({
    who: "spec",
    tone: "red",
    text: `an assertion fails: ${message}`,
    spec,
  }),
  call: ({ algorithm }) => ({ tone: "dim", text: `${algorithm}()` }),
  "worker-created": ({ worker, owner, kind, name, url }, cast) =>
    about(cast.introduce(worker, name || "worker", url.href), (what) =>
      kind === "service-worker" ? "starts" : `is a new worker of ${cast.get(owner).who}, from ${what}`,
    ),
  "worker-terminated": ({ worker }, cast) => about(cast.get(worker), () => "is terminated"),
  console: ({ environment, level, text }, cast) =>
    about(cast.get(environment), () => `console.${level}: ${text}`),
  "uncaught-error": ({ environment, text, stack }, cast) => ({
    who: cast.get(environment).who,
    tone: "yellow",
    text: `throws ${text}`,
    details: stack?.map((frame) => `at ${frame}`),
  }),
  exception: ({ environment, name, detail }, cast) =>
    about(cast.get(environment), () => `gets a ${name}: ${detail}`),
  connectivity: ({ online }) => ({ who: "browser", text: online ? "is online" : "is offline" }),
  quit: () => ({ who: "browser", text: "quits" }),
};

/** Tells a log's events in words, in their order. */
export class Narrator {
  readonly #cast = new Cast();
  readonly #explains: "all" | "unrepeated" | "none";
  readonly #told = new Set<string>();

  /** By default, a routine explanation is told only the first time that it applies. */
  constructor(explains: "all" | "unrepeated" | "none" = "unrepeated") {
    this.#explains = explains;
  }

  tell(event: ModelEvent): Line | null {
    if (event.type === "explanation" && !this.#wants(event)) return null;
    if (event.type === "cache-used" && this.#explains === "none" && event.reason !== undefined)
      return this.tell({ type: event.type, fetch: event.fetch, url: event.url, how: event.how });
    const tell = narration[event.type] as ((event: ModelEvent, cast: Cast) => Line | null) | null | undefined;
    // A patch may log events of its own.
    if (tell === undefined) return { text: event.type };
    return tell?.(event, this.#cast) ?? null;
  }

  #wants(event: EventOf<"explanation">): boolean {
    if (this.#explains !== "unrepeated" || !isRoutine(event)) return this.#explains !== "none";
    const { what, fetch, url, reason, detail, cookies } = event;
    const isOneOfMany = this.#cast.elementLoads.has(fetch) && !what.startsWith("cache-");
    const place = isOneOfMany ? url.origin.serialized : url.href;
    const key = [this.#cast.get(fetch).who, what, place, reason, detail, cookies].join("\n");
    return this.#told.size < this.#told.add(key).size;
  }
}
