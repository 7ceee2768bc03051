import type { WireRequest } from "../agent/network.ts";
import type { RouteResponse } from "../scenario/types.ts";

// Tests pass messages between windows through queues on the server, which each window polls twenty times a
// second. Every message comes from our own browser, so most polls need not leave the process.

const PATH = "/common/dispatcher/dispatcher.py";

/** A poll goes out this often regardless, in case a handler on the server has written to its queue. */
const LONGEST_SILENCE = 5_000;

export const emptyQueue: RouteResponse = {
  body: "not ready",
  headers: { "Cache-Control": "no-store", "Access-Control-Allow-Credentials": "true" },
  echo: { "Access-Control-Allow-Origin": "Origin" },
};

export function isDispatcher(path: string): boolean {
  return path === PATH;
}

function readRequest({ method, url }: WireRequest): { queue: string; isPoll: boolean } | null {
  if (!isDispatcher(url.path) || method === "OPTIONS") return null;
  const query = new URLSearchParams(url.query ?? "");
  return { queue: query.get("uuid") ?? "", isPoll: method === "GET" && query.size === 1 };
}

/** What one test's queues hold. */
export class Queues {
  readonly #waiting = new Map<string, number>();
  readonly #lastAsked = new Map<string, number>();

  /** The server is done with a request. */
  noteFinished(request: WireRequest): void {
    const { queue, isPoll = true } = readRequest(request) ?? { queue: "" };
    if (!isPoll) this.#waiting.set(queue, (this.#waiting.get(queue) ?? 0) + 1);
  }

  /** Whether a request is a poll that would find nothing. If not, it is taken to be on its way. */
  isIdlePoll(request: WireRequest, now: number): boolean {
    const { queue, isPoll = false } = readRequest(request) ?? { queue: "" };
    if (!isPoll) return false;
    const [waiting, lastAsked] = [this.#waiting.get(queue) ?? 0, this.#lastAsked.get(queue)];
    if (waiting === 0 && lastAsked === undefined) this.#lastAsked.set(queue, now);
    if (waiting === 0 && now - (lastAsked ?? now) < LONGEST_SILENCE) return true;
    this.#waiting.set(queue, Math.max(0, waiting - 1));
    this.#lastAsked.set(queue, now);
    return false;
  }
}
