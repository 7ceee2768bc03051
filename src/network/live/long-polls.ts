import type { Agent } from "../../agent/agent.ts";
import type { WireRequest } from "../../agent/network.ts";
import { realTime } from "./protocol.ts";

/** The real milliseconds for which a step waits for a script's own request, before it takes that for a long poll. */
export const GRACE = 3000;
/** A request that is made within so many milliseconds of the end of one like it goes on from that one. */
const AT_ONCE = 25;

/** How long steps wait for a request: to its end, for the grace period, or not at all. */
export type Patience = "full" | "grace" | "none";

function keyOf({ method, url }: WireRequest): string {
  return `${method} ${url.origin.serialized}${url.path}`;
}

/** Whether a script chose to make the request. That of a `fetch` step, or one that outlives its page, is always awaited. */
function isScriptsOwn({ log: { entries } }: Agent, { fetch }: WireRequest): boolean {
  const index = entries.findLastIndex(({ event }) => event.type === "fetch-started" && event.fetch === fetch);
  const started = entries[index]?.event;
  if (started?.type !== "fetch-started" || started.keepalive) return false;
  if (started.source !== "fetch") return started.source === "eventsource" || started.source === "websocket";
  const before = entries.findLast(
    ({ seq, event }) => seq < index && (event.type === "step" || event.type === "fetch-started"),
  )?.event;
  return !(before?.type === "step" && before.verb === "fetch");
}

/**
 * Tells one run's long polls from its other requests. Nothing marks a long poll, so it is known by its path: a request
 * for that path has outlasted the grace period, or a chain of them has.
 */
export class LongPolls {
  readonly #known = new Set<string>();
  readonly #chains = new Map<string, { began: number; ended: number }>();

  /** `isChained` says that the request only renews one that has just ended. */
  judge(ua: Agent, request: WireRequest): { patience: Patience; isChained: boolean } {
    if (!isScriptsOwn(ua, request)) return { patience: "full", isChained: false };
    const key = keyOf(request);
    const chain = this.#chains.get(key);
    const isChained = chain !== undefined && ua.now - chain.ended <= AT_ONCE;
    const began = isChained ? chain.began : realTime();
    this.#chains.set(key, { began, ended: Number.NEGATIVE_INFINITY });
    if (realTime() - began > GRACE) this.add(ua, request);
    return { patience: this.#known.has(key) ? "none" : "grace", isChained };
  }

  add(ua: Agent, request: WireRequest): void {
    const key = keyOf(request);
    if (!this.#known.has(key)) ua.warn("long-poll", key);
    this.#known.add(key);
  }

  noteEnd(ua: Agent, request: WireRequest): void {
    const chain = this.#chains.get(keyOf(request));
    if (chain) chain.ended = ua.now;
  }
}
