import type { Agent } from "../../agent/agent.ts";
import type { Frame, ResponseHead } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import type { Exchange } from "../exchange.ts";
import { isEndless } from "../response-head.ts";
import type { Channel } from "./channel.ts";
import { GRACE, type Patience } from "./long-polls.ts";
import { type LiveEvent, type LiveRequest, type Report, realTime } from "./protocol.ts";

/** What a server does within this many real milliseconds takes no time on the agent's clock. */
export const PROMPT = 250;
/** How far the agent's clock moves at a time while it keeps pace with a slow server. */
const TICK = 25;
/** The thread keeps the time-out. This much longer without a word means that it is not running. */
const STARTUP = 30_000;

function hasBody(method: string, { status, headers }: ResponseHead): boolean {
  const isRedirect = status >= 300 && status < 400;
  if (status === 101) return true;
  return method !== "HEAD" && status !== 204 && !isRedirect && headers.get("content-length") !== "0";
}

/** Plays one real request's events on the simulated wire, each at its time on the agent's clock. */
export class Relay {
  patience: Patience;
  /** Is told of each event just before it is played. */
  onEvent: ((event: LiveEvent) => void) | undefined;
  readonly #ua: Agent;
  readonly #exchange: Exchange;
  readonly #channel: Channel;
  readonly #id: number;
  readonly #sentAt: number;
  #reallySentAt = 0;
  #graceEnd: number | undefined;
  /** A report that has been read, and whose time has yet to come on the agent's clock. */
  #early: Report | undefined;
  /** Counts the plans for what to do next. Only the latest is carried out. */
  #plans = 0;

  constructor(ua: Agent, exchange: Exchange, channel: Channel, request: LiveRequest, patience: Patience) {
    this.patience = patience;
    this.#ua = ua;
    this.#exchange = exchange;
    this.#channel = channel;
    this.#sentAt = ua.now;
    this.#id = channel.open(request);
    exchange.onClose(() => channel.close(this.#id));
    if (patience === "none") this.leaveOpen();
  }

  /** Blocks until there is a connection, so that servers get requests in the order of the log. */
  start(timeout: number): void {
    this.#withNext(realTime() + timeout + STARTUP, (report) => {
      if (!report) throw new Error("The thread that makes live requests does not answer");
      this.#reallySentAt = report.time;
      this.#play(report.event);
    });
  }

  /** The real time until which a step waits for news of a request that may be a long poll. */
  get graceEnd(): number {
    return (this.#graceEnd ??= realTime() + GRACE - (this.#ua.now - this.#sentAt));
  }

  /** Whether the step must let the clock run for it. */
  get holdsStep(): boolean {
    return this.patience === "full" || (this.patience === "grace" && this.hasNewsBy(this.graceEnd));
  }

  hasNewsBy(time: number): boolean {
    return ((this.#early ?? this.#channel.peek(this.#id))?.time ?? Number.POSITIVE_INFINITY) <= time;
  }

  /** Plays its next report at the present time. */
  hurry(): void {
    const report = this.#early ?? this.#channel.next(this.#id, 0);
    if (report) this.#plan(0, "respond", () => this.#play(report.event));
  }

  /** From now on no step waits for it, and it has no time-out. */
  leaveOpen(): void {
    this.patience = "none";
    this.#channel.order(this.#id, { type: "lift-timeout" });
  }

  send(frame: Frame): void {
    this.#exchange.noteFrame(frame);
    this.#channel.order(this.#id, { type: "frame", frame });
  }

  /** What comes on a stream or a long poll takes its real time, or a busy one would keep the clock from moving. */
  get #prompt(): number {
    return this.patience === "none" ? 0 : PROMPT;
  }

  #plan(delay: number, kind: string, next: () => void): void {
    const plan = ++this.#plans;
    this.#exchange.after(delay, kind, () => plan === this.#plans && next());
  }

  #listen(): void {
    const age = this.#ua.now - this.#sentAt;
    const horizon = Math.max(this.#prompt, age + TICK);
    if (age > 0 && !this.#channel.peek(this.#id)) this.beginWaiting();
    this.#withNext(this.#reallySentAt + horizon, (report) => this.#hear(report, age, horizon));
  }

  #hear(report: Report | undefined, age: number, horizon: number): void {
    if (!report) return this.#plan(horizon - age, "listen", () => this.#listen());
    const took = Math.round(report.time - this.#reallySentAt);
    if (took <= Math.max(this.#prompt, age)) return this.#play(report.event);
    this.#early = report;
    this.#plan(took - age, "respond", () => this.#play(report.event));
  }

  /** Real time that went on other work is not charged to a server that has yet to answer. */
  beginWaiting(): void {
    const age = Math.max(this.#prompt, this.#ua.now - this.#sentAt);
    if (!this.hasNewsBy(realTime()))
      this.#reallySentAt = Math.max(this.#reallySentAt, realTime() - age - 2 * TICK);
  }

  /** Waits until `deadline` for the next report. Nothing else happens in the agent meanwhile. */
  #withNext(deadline: number, use: (report: Report | undefined) => void): void {
    const next = () => use(this.#channel.next(this.#id, deadline));
    if (!this.#channel.pauseFor(this.#ua, () => this.#channel.peek(this.#id), deadline, next)) next();
  }

  #play(event: LiveEvent): void {
    const exchange = this.#exchange;
    const { url } = exchange.request;
    this.#early = undefined;
    this.onEvent?.(event);
    if (event.type === "end") return exchange.end(null, event.encodedSize);
    if (event.type === "error") {
      this.#ua.warn(event.reason, `${url.href}: ${event.detail}`);
      return exchange.end(event.reason);
    }
    if (event.type === "connected") exchange.arrive(`live ${url.origin.serialized}`);
    else if (event.type === "data") exchange.send(event.chunk);
    else if (event.type === "frame") exchange.push(event.frame);
    else {
      const head = {
        status: event.status,
        statusText: event.statusText,
        headers: HeaderList.from(event.headers),
      };
      if (event.type === "head") this.#respond(head);
      else exchange.interim(head);
    }
    this.#plan(0, "listen", () => this.#listen());
  }

  #respond(head: ResponseHead): void {
    if (isEndless(head)) this.patience = "none";
    else if (this.patience === "grace" && head.headers.has("content-length")) this.patience = "full";
    this.#exchange.respond(head, !hasBody(this.#exchange.request.method, head));
  }
}
