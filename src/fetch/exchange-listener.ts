import type { Agent } from "../agent/agent.ts";
import type { Frame, ResponseHead, WireError, WireListener } from "../agent/network.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Exchange } from "./exchange.ts";
import type { FetchParams } from "./records.ts";

/** Passes what the network says about one request to the steps of HTTP-network fetch that deal with it. */
export class ExchangeListener implements WireListener {
  readonly #ua: Agent;
  readonly #fetchParams: FetchParams;
  readonly #exchange: Exchange;

  constructor(ua: Agent, fetchParams: FetchParams, exchange: Exchange) {
    this.#ua = ua;
    this.#fetchParams = fetchParams;
    this.#exchange = exchange;
  }

  uploaded(): void {
    this.#ua.processRequestBodySent(this.#fetchParams, this.#exchange.request.body?.stream.bytes.length ?? 0);
  }

  interim(head: ResponseHead): void {
    this.#ua.processInterimResponse(this.#fetchParams, head);
  }

  response(head: ResponseHead): void {
    this.#ua.receiveResponseHead(this.#fetchParams, this.#exchange, head);
  }

  data(chunk: Bytes): void {
    this.#ua.receiveBodyBytes(this.#fetchParams, this.#exchange, chunk);
  }

  frame(frame: Frame): void {
    this.#exchange.frame(frame);
  }

  /** https://fetch.spec.whatwg.org/#concept-http-network-fetch */
  end(encodedSize?: number): void {
    const { response } = this.#exchange;
    if (response !== null && encodedSize !== undefined) response.bodyInfo.encodedSize = encodedSize;
    this.#exchange.end(); // 18.1.1.2
  }

  error(reason: WireError): void {
    this.#exchange.error(reason);
  }
}
