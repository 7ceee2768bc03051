import type { Agent } from "../agent/agent.ts";
import type { Timer } from "../agent/clock.ts";
import type { Frame, ResponseHead, WireError, WireListener, WireRequest } from "../agent/network.ts";
import { type Bytes, noBytes, sliceBytes } from "../infra/bytes.ts";
import { bytesOf } from "../scenario/bodies.ts";
import type { RouteResponse } from "../scenario/types.ts";
import { OpenResponse } from "./open-response.ts";
import { earlyHintsHead, isSocketHandshake, responseHead, switchingHead } from "./response-head.ts";
import { editHead, type Site } from "./site.ts";

export type RequestOutcome = "pending" | "completed" | "canceled";

const statusesWithoutBody = new Set([204, 205, 304]);

/** One request on the simulated wire, from its upload to the end of its response. */
export class Exchange {
  readonly request: WireRequest;
  /** When it reached the server, if it has. */
  arrivedAt: number | null = null;
  outcome: RequestOutcome = "pending";
  /** The head of its response, once there is one. */
  head: ResponseHead | undefined;
  /** Set while a route keeps the response open, for pushes. */
  openResponse: OpenResponse | undefined;
  /** Set by whoever takes the frames that the page sends. */
  onFrame: ((frame: Frame) => void) | undefined;
  /** The server's end of a WebSocket that is accepted, in place of the route's own plan. */
  peer: { opened(): void; receive(frame: Frame): void } | undefined;
  readonly #ua: Agent;
  readonly #listener: WireListener;
  readonly #site: Site;
  readonly #onClose: (() => void)[] = [];
  #isOpen = true;
  #turns: (() => void)[] | undefined;
  #timer: Timer | null = null;
  #onRelease: (() => void) | null = null;
  #onDrain: (() => void) | null = null;

  constructor(ua: Agent, request: WireRequest, listener: WireListener, site: Site) {
    this.#ua = ua;
    this.request = request;
    this.#listener = listener;
    this.#site = site;
  }

  onClose(listener: () => void): void {
    this.#onClose.push(listener);
  }

  /** Runs `next` as a job of its own after `delay`, unless the connection has closed by then. */
  after(delay: number, kind: string, next: () => void): void {
    if (!this.#isOpen) return;
    if (delay > 0) this.#timer = this.#ua.runtime.startTimer(delay, () => this.after(0, kind, next));
    else this.#ua.runtime.soon(this.request.url.href, kind, () => this.#isOpen && next());
  }

  /** Runs `next` as a job of its own, after all that was given here before it. */
  inTurn(next: () => void): void {
    // The scheduler may run jobs in any order, so each takes the oldest.
    const turns = (this.#turns ??= []);
    turns.push(next);
    this.after(0, "push", () => turns.shift()?.());
  }

  /** The request has arrived, and `response` is what the server will do about it. */
  serve(response: RouteResponse, route: string | null): void {
    const due = this.#ua.now + (response.delay ?? 0);
    if (this.arrivedAt === null) this.arrive(route);
    if (response.earlyHints) for (const hints of response.earlyHints) this.interim(earlyHintsHead(hints));
    if (response.hold) this.#onRelease = () => this.#answerAt(due, response);
    else this.#answerAt(due, response);
  }

  arrive(route: string | null): void {
    this.arrivedAt = this.#ua.now;
    this.#ua.emit({ type: "server-received", request: this.request, route });
    this.#listener.uploaded();
  }

  interim(head: ResponseHead): void {
    if (this.#isOpen) this.#listener.interim(head);
  }

  /** `isComplete` says that the server has no more to decide, so a later hang-up cancels nothing. */
  respond(served: ResponseHead, isComplete: boolean): void {
    const head = editHead(served, this.request.url.href, this.#site);
    this.head = head;
    this.#ua.emit({ type: "server-responded", request: this.request.id, head });
    if (isComplete) this.#finish("completed");
    this.#listener.response(head);
  }

  /** Says whether anything was held. */
  release(): boolean {
    const next = this.#onRelease;
    this.#onRelease = null;
    next?.();
    return next !== null;
  }

  drain(): void {
    if (this.#isOpen) this.#onDrain?.();
  }

  transmit(frame: Frame): void {
    this.inTurn(() => this.onFrame?.(frame));
  }

  /** A frame of the page's has reached the server. */
  noteFrame(frame: Frame): void {
    this.#ua.emit({ type: "server-got-frame", request: this.request.id, frame });
  }

  /** Sends a WebSocket's frame, or more of a stream's body. */
  push(frame: Frame): void {
    if (!this.#isOpen) return;
    this.#ua.emit({ type: "server-pushed", request: this.request.id, frame });
    if (this.head?.status === 101) this.#listener.frame(frame);
    else if (frame.type !== "close") this.send(frame.data);
  }

  /** The client hangs up. */
  cancel(): void {
    if (!this.#isOpen) return;
    this.#finish("canceled");
    this.#close();
  }

  /** The connection is lost on the client's side, and the client finds out. */
  sever(reason: WireError): void {
    this.cancel();
    this.#listener.error(reason);
  }

  #answerAt(due: number, response: RouteResponse): void {
    this.after(due - this.#ua.now, "respond", () => this.#answer(response));
  }

  #answer(response: RouteResponse): void {
    if (response.fail) return this.end("connection-failed");
    if (response.drop === true || (response.drop && this.request.isReused))
      return this.end("connection-dropped");
    if (response.socket && isSocketHandshake(this.request.headers)) return this.#acceptSocket(response);
    const head = responseHead(response, this.request.headers);
    const hasBody = this.request.method !== "HEAD" && !statusesWithoutBody.has(head.status);
    const whole = hasBody && response.body !== undefined ? bytesOf(response.body) : noBytes;
    const { holdAfter, failAfter } = response;
    const body = failAfter === undefined ? whole : sliceBytes(whole, 0, failAfter);
    const stream = hasBody && failAfter === undefined ? response.stream : undefined;
    const finish = () => {
      if (!stream) this.#finish("completed");
      this.send(holdAfter === undefined ? body : sliceBytes(body, holdAfter));
      if (stream) this.openResponse = new OpenResponse(this.#ua, this, "stream", stream);
      else this.end(failAfter === undefined ? null : "body-broken");
    };
    const isComplete = holdAfter === undefined && !stream;
    if (isComplete) this.#onDrain = finish;
    this.respond(head, isComplete);
    if (holdAfter === undefined) return this.after(0, "body", finish);
    this.send(sliceBytes(body, 0, holdAfter));
    this.#onRelease = () => this.after(0, "body", finish);
  }

  #acceptSocket(response: RouteResponse): void {
    const { peer } = this;
    if (!peer) this.openResponse = new OpenResponse(this.#ua, this, "socket", response.socket ?? []);
    this.onFrame = (frame) => (peer ?? this.openResponse)?.receive(frame);
    this.respond(switchingHead(response, this.request.headers), false);
    peer?.opened();
  }

  send(chunk: Bytes): void {
    if (this.#isOpen && chunk.length > 0) this.#listener.data(chunk);
  }

  end(error: WireError | null, encodedSize?: number): void {
    if (!this.#isOpen) return;
    this.#finish("completed");
    this.#close();
    if (error) this.#listener.error(error);
    else this.#listener.end(encodedSize);
  }

  #finish(outcome: "completed" | "canceled"): void {
    if (this.outcome !== "pending") return;
    this.outcome = outcome;
    if (this.arrivedAt !== null)
      this.#ua.emit({ type: "server-finished", request: this.request.id, outcome });
  }

  #close(): void {
    this.#isOpen = false;
    if (this.#timer) this.#timer.fire = null;
    for (const listener of this.#onClose) listener();
  }
}
