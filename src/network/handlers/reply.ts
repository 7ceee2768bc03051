import type { Frame } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { HeaderMap, RouteResponse } from "../../scenario/types.ts";
import type { HeaderPairs, LiveEvent, LiveHead } from "../live/protocol.ts";
import { isEndless } from "../response-head.ts";

function headerMap(pairs: HeaderPairs): HeaderMap {
  const lines = new Map<string, string[]>();
  for (const [name, value] of pairs) getOrCreate(lines, name, () => []).push(decodeHeader(value));
  // An empty list keeps a route's default type out.
  return { "Content-Type": [], ...Object.fromEntries(lines) };
}

/** What a handler has sent so far in answer to one request. */
export class Reply {
  /** Resolves when all has come, or the head of a WebSocket or an event stream, which need never end. */
  readonly ready: Promise<void>;
  /** Tells the handler that the browser has hung up. */
  readonly controller = new AbortController();
  isReady = false;
  eventCount = 0;
  /** Gives the handler a frame of the page's. */
  sendFrame: (frame: Frame) => void = () => {};
  head: LiveHead | undefined;
  end: Extract<LiveEvent, { type: "end" | "error" }> | undefined;
  /** What the handler threw. */
  thrown: { readonly error: unknown } | undefined;
  #spelled: RouteResponse | undefined;
  readonly #hints: HeaderMap[] = [];
  readonly #chunks: Uint8Array[] = [];
  readonly #frames: Frame[] = [];
  readonly #mayStayOpen: boolean;
  #resolve = (): void => {};

  /** A stream that answers a POST, as a chat's does, is expected to end. */
  constructor(method: string) {
    this.#mayStayOpen = method === "GET";
    this.ready = new Promise((resolve) => {
      this.#resolve = () => {
        this.isReady = true;
        resolve();
      };
    });
  }

  get isStreaming(): boolean {
    return this.head !== undefined && this.end === undefined && this.thrown === undefined;
  }

  add(event: LiveEvent): void {
    this.eventCount++;
    if (event.type === "frame") this.#frames.push(event.frame);
    if (event.type === "interim" && event.status === 103) this.#hints.push(headerMap(event.headers));
    if (event.type === "data") this.#chunks.push(event.chunk);
    if (event.type === "end" || event.type === "error") this.end ??= event;
    if (event.type === "head") this.head = event;
    const staysOpen =
      event.type === "head" &&
      this.#mayStayOpen &&
      isEndless({ ...event, headers: HeaderList.from(event.headers) });
    if (this.end || staysOpen) this.#resolve();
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

  takeFrames(): Frame[] {
    return this.#frames.splice(0);
  }

  /** What has come, as the response of a route. */
  takeResponse(): RouteResponse {
    if (this.thrown) return { status: 500, headers: { "Content-Type": [] } };
    if (this.#spelled || !this.head) return this.#spelled ?? { fail: true };
    const { status, statusText, headers } = this.head;
    if (status === 101)
      return { socket: [], headers: { "Sec-WebSocket-Protocol": [], ...headerMap(headers) } };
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
