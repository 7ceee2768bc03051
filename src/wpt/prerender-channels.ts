import type { WireRequest } from "../agent/network.ts";
import { noBytes, utf8Decode } from "../infra/bytes.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { RouteResponse } from "../scenario/types.ts";

// Tests of prerendering talk through channels on the server. They poll with no pause, and count on the handler to sleep.
// A server that is so prompt takes no time on our clock, so no timer would ever fire. We keep the channels ourselves.

const PATH = "/speculation-rules/prerender/resources/deprecated-broadcast-channel.py";
/** How long the handler sleeps. */
const DELAY = 100;

/** One test's channels. */
export class PrerenderChannels {
  readonly #messages = new Map<string, string[]>();

  /** Whether a request is for a channel. It keeps the message of one that is posted. */
  accepts({ method, url, body }: WireRequest): boolean {
    if (url.path !== PATH) return false;
    if (method === "POST") this.#channel(url.query ?? "").push(utf8Decode(body ?? noBytes));
    return true;
  }

  /** A poll gets every message so far. */
  answer(method: string, { pathname, search }: URL): RouteResponse | null {
    if (pathname !== PATH) return null;
    if (method === "POST") return { status: 204, delay: DELAY };
    const body = `[${this.#channel(search.slice(1)).join()}]`;
    return { body, headers: { "Content-Type": "application/json" }, delay: DELAY };
  }

  #channel(query: string): string[] {
    return getOrCreate(this.#messages, query, () => []);
  }
}
