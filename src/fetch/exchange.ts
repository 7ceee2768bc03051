import type { Connection, ResponseHead, WireError, WireListener } from "../agent/network.ts";
import type { Signal } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import { ByteStream, type StreamFailure } from "./body.ts";
import type { Request } from "./request.ts";
import type { Refusal } from "./response.ts";

export interface ExchangeHooks {
  uploaded(): void;
  interim(head: ResponseHead): void;
}

/** The browser's end of one request on the wire. */
export class Exchange implements WireListener {
  /** Its wire request's number. */
  readonly id: number;
  readonly request: Request;
  readonly stream = new ByteStream();
  head: ResponseHead | null = null;
  /** Set when the wire failed before the response's head. */
  failure: WireError | null = null;
  /** Why the browser itself broke it off, if it did. */
  refusal: Refusal | null = null;
  /** Null once either side has finished with it. */
  connection: Connection | null = null;
  readonly #changed: Signal;
  readonly #hooks: ExchangeHooks;
  #backlog: (() => void)[] | null = null;

  constructor(id: number, request: Request, changed: Signal, hooks: ExchangeHooks) {
    this.id = id;
    this.request = request;
    this.#changed = changed;
    this.#hooks = hooks;
  }

  uploaded(): void {
    this.#hooks.uploaded();
  }

  interim(head: ResponseHead): void {
    this.#hooks.interim(head);
  }

  response(head: ResponseHead): void {
    this.head = head;
    this.#changed.fire();
  }

  data(chunk: Bytes): void {
    this.#deliver(() => this.stream.enqueue(chunk));
  }

  end(): void {
    this.connection = null;
    this.#deliver(() => this.stream.close());
  }

  error(reason: WireError): void {
    this.connection = null;
    if (this.head === null) {
      this.failure = reason;
      this.#changed.fire();
    } else {
      this.#deliver(() =>
        this.stream.fail({ reason: reason === "connection-failed" ? "body-broken" : reason }),
      );
    }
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
    this.connection = null;
    connection?.cancel();
  }

  #deliver(step: () => void): void {
    if (this.#backlog === null) step();
    else this.#backlog.push(step);
  }
}
