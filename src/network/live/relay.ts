import type { Agent } from "../../agent/agent.ts";
import type { ResponseHead } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import type { Exchange } from "../exchange.ts";
import type { Channel } from "./channel.ts";
import { type LiveEvent, type LiveRequest, type Report, realTime } from "./protocol.ts";

/** What a server does within this many real milliseconds takes no time on the agent's clock. */
const PROMPT = 250;
/** How far the agent's clock moves at a time while it keeps pace with a slow server. */
const TICK = 25;
/** The thread keeps the time-out. This much longer without a word means that it is not running. */
const STARTUP = 30_000;

function hasBody(method: string, { status, headers }: ResponseHead): boolean {
  const isRedirect = status >= 300 && status < 400;
  return method !== "HEAD" && status !== 204 && !isRedirect && headers.get("content-length") !== "0";
}

/** Plays one real request's events on the simulated wire, each at its time on the agent's clock. */
export class Relay {
  readonly #ua: Agent;
  readonly #exchange: Exchange;
  readonly #channel: Channel;
  readonly #id: number;
  readonly #sentAt: number;
  #reallySentAt = 0;

  constructor(ua: Agent, exchange: Exchange, channel: Channel, request: LiveRequest) {
    this.#ua = ua;
    this.#exchange = exchange;
    this.#channel = channel;
    this.#sentAt = ua.now;
    this.#id = channel.open(request);
    exchange.onClose(() => channel.close(this.#id));
  }

  /** Blocks until there is a connection, so that servers get requests in the order of the log. */
  start(timeout: number): void {
    const report = this.#channel.next(this.#id, realTime() + timeout + STARTUP);
    if (!report) throw new Error("The thread that makes live requests does not answer");
    this.#reallySentAt = report.time;
    this.#play(report.event);
  }

  #listen(): void {
    const age = this.#ua.now - this.#sentAt;
    const horizon = Math.max(PROMPT, age + TICK);
    const report = this.#channel.next(this.#id, 0) ?? this.#await(age, horizon);
    if (!report) return this.#exchange.after(horizon - age, "listen", () => this.#listen());
    const took = Math.round(report.time - this.#reallySentAt);
    if (took <= Math.max(PROMPT, age)) this.#play(report.event);
    else this.#exchange.after(took - age, "respond", () => this.#play(report.event));
  }

  /** Real time that went on other work is not charged to a server that has yet to answer. */
  #await(age: number, horizon: number): Report | undefined {
    if (age > 0) this.#reallySentAt = Math.max(this.#reallySentAt, realTime() - age - 2 * TICK);
    return this.#channel.next(this.#id, this.#reallySentAt + horizon);
  }

  #play(event: LiveEvent): void {
    const exchange = this.#exchange;
    const { url } = exchange.request;
    if (event.type === "end") return exchange.end(null);
    if (event.type === "error") {
      this.#ua.warn(event.reason, `${url.href}: ${event.detail}`);
      return exchange.end(event.reason);
    }
    if (event.type === "connected") exchange.arrive(`live ${url.origin.serialized}`);
    else if (event.type === "data") exchange.send(event.chunk);
    else {
      const head = {
        status: event.status,
        statusText: event.statusText,
        headers: HeaderList.from(event.headers),
      };
      if (event.type === "head") exchange.respond(head, !hasBody(exchange.request.method, head));
      else exchange.interim(head);
    }
    exchange.after(0, "listen", () => this.#listen());
  }
}
