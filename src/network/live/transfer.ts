import type { LookupFunction, Socket } from "node:net";
import { addAbortSignal } from "node:stream";
import { buildConnector, Client } from "undici";
import type { Frame, ResponseHead, WireError } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { formatDuration } from "../../scenario/units.ts";
import { speakFrames } from "../framing.ts";
import { isEndless, isSocketHandshake } from "../response-head.ts";
import { DecodingError, decodeContent } from "./decoding.ts";
import { headersOf, relayBody } from "./message.ts";
import type { LiveEvent, LiveHead, LiveRequest } from "./protocol.ts";
import { disguise, mendRequestHead } from "./request-head.ts";
import { readResponseHeads } from "./response-heads.ts";

type Emit = (event: LiveEvent) => void;

/** https://www.rfc-editor.org/rfc/rfc6761#section-6.3 */
const loopback = [
  { address: "::1", family: 6 },
  { address: "127.0.0.1", family: 4 },
];

/** Tries both loopback addresses, whatever the hosts file has. */
const toLoopback: { autoSelectFamily: boolean; lookup: LookupFunction } = {
  autoSelectFamily: true,
  lookup: (_name, _options, done) => process.nextTick(done, null, loopback),
};

const socketFaults: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the server reset the connection",
  ENOTFOUND: "the host name was not found",
  EAI_AGAIN: "the host name could not be looked up",
  UND_ERR_SOCKET: "the server closed the connection",
  ERR_SSL_WRONG_VERSION_NUMBER: "the server does not speak TLS on that port",
};

function describeFault(error: unknown): string {
  // Of several addresses, the first may be of a family that the machine lacks.
  const last = error instanceof AggregateError ? error.errors.at(-1) : error;
  const { code = "", message } = last as NodeJS.ErrnoException;
  const hint = /CERT|SIGNATURE/.test(code) ? "; NODE_EXTRA_CA_CERTS names further certificates to trust" : "";
  return socketFaults[code] ?? message.trim() + hint;
}

/** Each request has a connection of its own, so none is ever lost to, or repeated for, a stale one. */
function openClient(
  live: LiveRequest,
  signal: AbortSignal,
  given: Socket | undefined,
  onSocket: (socket: Socket) => void,
): Client {
  const connect: buildConnector.connector = given
    ? (_, done) => void Promise.resolve().then(() => done(null, given))
    : buildConnector({
        timeout: 0,
        rejectUnauthorized: live.checksCertificate,
        signal,
        ...(live.address === "localhost" && toLoopback),
      });
  return new Client(live.origin, {
    headersTimeout: 0,
    bodyTimeout: 0,
    connect: (options, done) =>
      connect({ ...options, hostname: live.address }, (...result) => {
        if (result[0] === null) onSocket(result[1]);
        done(...result);
      }),
  });
}

/** One real request, which follows no redirect. Whatever goes wrong is an event. */
export class Transfer {
  readonly #live: LiveRequest;
  readonly #emit: Emit;
  readonly #headers: HeaderList;
  readonly #controller: AbortController;
  #timer: NodeJS.Timeout | undefined;
  #head: ResponseHead | undefined;
  #encodedSize = 0;
  #sendFrame: ((frame: Frame) => void) | undefined;
  /** The page hears of the handshake's end before this thread has the socket. */
  readonly #earlyFrames: Frame[] = [];

  constructor(live: LiveRequest, emit: Emit, controller = new AbortController()) {
    this.#controller = controller;
    this.#live = live;
    this.#emit = emit;
    this.#headers = headersOf(live);
  }

  /** With `given`, it connects to nothing. */
  async run(given?: Socket): Promise<void> {
    const { signal } = this.#controller;
    const isSocket = isSocketHandshake(this.#headers);
    const length = this.#live.body?.length
      ? String(this.#live.body.length)
      : this.#headers.get("content-length");
    let client: Client | undefined;
    this.#startTimeout();
    try {
      client = openClient(this.#live, signal, given, (socket) => {
        mendRequestHead(socket, length);
        readResponseHeads(socket, (head, isFinal) => this.#noteHead(head, isFinal), isSocket);
        this.#emit({ type: "connected" });
      });
      await (isSocket ? this.#upgrade(client) : this.#request(client));
      this.#emit({ type: "end", encodedSize: this.#encodedSize });
    } catch (error) {
      const detail = describeFault(signal.aborted ? signal.reason : error);
      this.#emit({ type: "error", reason: this.#reasonFor(error), detail });
    } finally {
      this.liftTimeout();
      await client?.destroy();
    }
  }

  send(frame: Frame): void {
    if (this.#sendFrame) this.#sendFrame(frame);
    else this.#earlyFrames.push(frame);
    if (frame.type === "close") this.#startTimeout();
  }

  liftTimeout(): void {
    clearTimeout(this.#timer);
  }

  hangUp(): void {
    this.#controller.abort();
  }

  #startTimeout(): void {
    const { timeout } = this.#live;
    const overdue = () => this.#controller.abort(new Error(`it took more than ${formatDuration(timeout)}`));
    if (Number.isFinite(timeout)) this.#timer = setTimeout(overdue, timeout);
  }

  #noteHead(head: LiveHead, isFinal: boolean): void {
    this.#emit({ type: isFinal ? "head" : "interim", ...head });
    if (!isFinal) return;
    this.#head = { ...head, headers: HeaderList.from(head.headers) };
    if (isEndless(this.#head)) this.liftTimeout();
  }

  #reasonFor(error: unknown): WireError {
    if (error instanceof DecodingError) return "body-decoding";
    return this.#head === undefined || this.#head.status === 101 ? "connection-failed" : "body-broken";
  }

  /** Given a URL, undici would parse the path again, and not as the model did. */
  #options(headers: HeaderList): { path: string; method: string; headers: string[]; signal: AbortSignal } {
    const { path, method } = this.#live;
    const lines = headers.all.flatMap(({ name, value }) => [name, disguise(value)]);
    return { path, method, headers: lines, signal: this.#controller.signal };
  }

  async #request(client: Client): Promise<void> {
    const { body } = await client.request({ ...this.#options(this.#headers), body: this.#live.body });
    const codings = this.#head?.headers.members("content-encoding") ?? [];
    await relayBody(decodeContent(this.#counting(body), codings), this.#live.bodyBytes, this.#emit);
  }

  async *#counting(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    for await (const chunk of body) {
      this.#encodedSize += chunk.length;
      yield chunk;
    }
  }

  async #upgrade(client: Client): Promise<void> {
    const headers = this.#headers.filter(({ key }) => key !== "upgrade" && key !== "connection");
    const upgraded = await client
      .upgrade({ ...this.#options(headers), protocol: "websocket" })
      .catch((error) => {
        // The head of a refusal is all that a WebSocket reads of it.
        if (this.#head === undefined) throw error;
      });
    if (!upgraded) return;
    const socket = addAbortSignal(this.#controller.signal, upgraded.socket);
    const { send, ended } = speakFrames(socket, {
      isServer: false,
      extensions: this.#head?.headers.get("sec-websocket-extensions") ?? null,
      maxPayload: this.#live.bodyBytes,
      onFrame: (frame) => this.#emit({ type: "frame", frame }),
    });
    this.#sendFrame = send;
    for (const frame of this.#earlyFrames.splice(0)) send(frame);
    await ended;
  }
}
