import type { Agent } from "../../agent/agent.ts";
import { Signal } from "../../agent/threads.ts";
import { type Body, bodyFromStream } from "../../fetch/body.ts";
import { Exchange } from "../../fetch/exchange.ts";
import type { FetchController } from "../../fetch/records.ts";

/** A body on its way into the cache. Any number of fetches read it, and it is given up when the last one leaves. */
export class SharedBody {
  readonly ended = new Signal();
  readonly #source: Exchange;
  readonly #readers = new Set<Exchange>();

  constructor(source: Exchange) {
    this.#source = source;
    source.stream.observe({ end: () => this.ended.fire(), fail: () => this.ended.fire() });
  }

  get isArriving(): boolean {
    return this.#source.stream.state === "readable";
  }

  get isWhole(): boolean {
    return this.#source.stream.state === "closed";
  }

  /** Gives the fetch an exchange of its own, fed from the one on the wire. */
  join(ua: Agent, controller: FetchController): Body {
    const source = this.#source;
    const reader = new Exchange(source.id, source.request, controller.changed);
    reader.head = source.head;
    reader.shared = this;
    reader.connection = { drain: () => source.connection?.drain(), cancel: () => this.leave(reader, true) };
    reader.stream.onCancel = (reason) => ua.abortFetchController(controller, reason);
    if (controller.isSuspended) reader.suspend();
    controller.exchange = reader;
    this.#readers.add(reader);
    source.stream.observe({
      chunk: (chunk) => reader.data(chunk),
      end: () => reader.end(),
      fail: ({ reason }) =>
        this.#readers.has(reader) &&
        reader.error(reason === "body-decoding" || reason === "offline" ? reason : "body-broken"),
    });
    return bodyFromStream(reader.stream);
  }

  /** The last reader to leave stops listening to the server, and may hang up on it too. */
  leave(reader: Exchange, hangsUp: boolean): void {
    this.#readers.delete(reader);
    if (this.#readers.size > 0) return;
    if (hangsUp) this.#source.hangUp();
    this.#source.abandon({ reason: "terminated" });
  }
}
