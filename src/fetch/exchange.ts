import type { Connection, Frame, ResponseHead, WireError } from "../agent/network.ts";
import type { Signal } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { SharedBody } from "../storage/transactions/shared-body.ts";
import { ByteStream, type StreamFailure } from "./body.ts";
import type { Request } from "./request.ts";
import { type Refusal, type Response, refusal } from "./response.ts";

/**
 * The browser's end of one request on the wire. What comes off the wire reaches it by way of the algorithms
 * `receiveResponseHead` and `receiveBodyBytes`, which a patch can replace.
 */
export class Exchange {
  /** Its wire request's number. */
  readonly id: number;
  readonly request: Request;
  readonly stream = new ByteStream();
  /** The response's head as it came, which nothing changes. */
  head: ResponseHead | null = null;
  response: Response | null = null;
  /** Why it ended before the response's head, or why its WebSocket broke. */
  failure: Refusal | null = null;
  /** Whether its response came to a proper end while the browser was still on the line. */
  isWhole = false;
  /** Null once either side has finished with it. */
  connection: Connection | null = null;
  /** The body that it has a share in, if it is fed from the cache and not from the wire. */
  shared: SharedBody | null = null;
  readonly #changed: Signal;
  #backlog: (() => void)[] | null = null;
  #onClose: (() => void)[] | null = null;
  #frames: Frame[] | null = null;

  constructor(id: number, request: Request, changed: Signal) {
    this.id = id;
    this.request = request;
    this.#changed = changed;
  }

  /** Calls `listener` once, when the response has ended or failed, or the browser has hung up. */
  onClose(listener: () => void): void {
    (this.#onClose ??= []).push(listener);
  }

  respond(head: ResponseHead, response: Response): void {
    this.head = head;
    this.response = response;
    this.#changed.fire();
  }

  data(chunk: Bytes): void {
    this.#deliver(() => this.stream.enqueue(chunk));
  }

  frame(frame: Frame): void {
    (this.#frames ??= []).push(frame);
    this.#changed.fire();
  }

  /** The frames that have come since the last call. */
  takeFrames(): Frame[] {
    return this.#frames?.splice(0) ?? [];
  }

  /** Whether the connection now carries a WebSocket, which outlasts its fetch. */
  get isUpgraded(): boolean {
    return this.head?.status === 101;
  }

  end(): void {
    this.connection = null;
    this.isWhole = true;
    this.#deliver(() => this.stream.close());
    this.#close();
  }

  error(reason: WireError): void {
    this.connection = null;
    if (this.head === null || this.isUpgraded) {
      this.#fail(refusal(reason));
    } else {
      this.#deliver(() =>
        this.stream.fail({ reason: reason === "connection-failed" ? "body-broken" : reason }),
      );
    }
    this.#close();
  }

  /** The browser will not have the head that has come, and hangs up. */
  refuse(why: Refusal): void {
    this.hangUp();
    this.#fail(why);
  }

  /** Holds back the rest of the body. */
  suspend(): void {
    this.#backlog ??= [];
  }

  resume(): void {
    const backlog = this.#backlog ?? [];
    this.#backlog = null;
    for (const deliver of backlog) deliver();
  }

  /** Stops listening, without telling the server. */
  abandon(failure: StreamFailure): void {
    this.stream.fail(failure);
    this.#backlog = null;
  }

  hangUp(): void {
    const { connection } = this;
    if (connection === null) return;
    this.connection = null;
    this.#close();
    connection.cancel();
  }

  #deliver(step: () => void): void {
    if (this.#backlog === null) step();
    else this.#backlog.push(step);
  }

  #fail(why: Refusal): void {
    this.failure = why;
    this.#changed.fire();
  }

  #close(): void {
    if (this.isUpgraded) this.#changed.fire();
    const listeners = this.#onClose;
    this.#onClose = null;
    if (listeners !== null) for (const listener of listeners) listener();
  }
}
