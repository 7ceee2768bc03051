import { HeaderList } from "../../infra/header-list.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { HeaderMap, RouteResponse } from "../../scenario/types.ts";
import type { HeaderPairs, LiveEvent, LiveHead } from "../live/protocol.ts";

function headerMap(pairs: HeaderPairs): HeaderMap {
  const lines = new Map<string, string[]>();
  for (const [name, value] of pairs) getOrCreate(lines, name, () => []).push(decodeHeader(value));
  // An empty list keeps a route's default type out.
  return { "Content-Type": [], ...Object.fromEntries(lines) };
}

/** What a handler has sent so far in answer to one request. */
export class Reply {
  /** Resolves when all has come, or the head of an event stream, which need never end. */
  readonly ready: Promise<void>;
  /** Tells the handler that the browser has hung up. */
  readonly controller = new AbortController();
  head: LiveHead | undefined;
  end: Extract<LiveEvent, { type: "end" | "error" }> | undefined;
  /** What the handler threw. */
  thrown: { readonly error: unknown } | undefined;
  #spelled: RouteResponse | undefined;
  readonly #hints: HeaderMap[] = [];
  readonly #chunks: Uint8Array[] = [];
  #resolve = (): void => {};

  constructor() {
    this.ready = new Promise((resolve) => (this.#resolve = resolve));
  }

  get isStreaming(): boolean {
    return this.head !== undefined && this.end === undefined && this.thrown === undefined;
  }

  add(event: LiveEvent): void {
    if (event.type === "interim" && event.status === 103) this.#hints.push(headerMap(event.headers));
    if (event.type === "data") this.#chunks.push(event.chunk);
    if (event.type === "end" || event.type === "error") this.end ??= event;
    if (event.type === "head") this.head = event;
    const type = event.type === "head" && HeaderList.from(event.headers).get("content-type");
    if (this.end || /^text\/event-stream\b/i.test(type || "")) this.#resolve();
  }

  /** The whole answer, as a route spells it. */
  spell(response: RouteResponse): void {
    this.#spelled = response;
    this.#resolve();
  }

  fail(error: unknown): void {
    this.thrown ??= { error };
    this.#resolve();
  }

  /** The part of the body that has come since the last call. */
  takeBody(): Buffer {
    return Buffer.concat(this.#chunks.splice(0));
  }

  /** What has come, as the response of a route. */
  takeResponse(): RouteResponse {
    if (this.thrown) return { status: 500, headers: { "Content-Type": [] } };
    if (this.#spelled || !this.head) return this.#spelled ?? { fail: true };
    const { status, statusText, headers } = this.head;
    const body = this.takeBody();
    return {
      status,
      ...(statusText && { statusText }),
      headers: headerMap(headers),
      earlyHints: this.#hints,
      body: { base64: body.toString("base64") },
      ...(this.end === undefined && { holdAfter: body.length }),
      ...(this.end?.type === "error" && { failAfter: body.length }),
    };
  }
}
