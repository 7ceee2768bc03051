import type { Agent } from "../agent/agent.ts";
import type { Frame, WireRequest } from "../agent/network.ts";
import { isSameOrigin, isWithinDomain, type Origin } from "../infra/origin.ts";
import { limits } from "../scenario/limits.ts";
import type { Exchange } from "./exchange.ts";
import type { HandlerCalls } from "./handlers/calls.ts";
import { KeptAssets } from "./live/assets.ts";
import { type Budget, Spending } from "./live/budget.ts";
import { Channel } from "./live/channel.ts";
import { GRACE, LongPolls } from "./live/long-polls.ts";
import { messageOf } from "./live/message.ts";
import { type Endpoint, type LiveLimits, realTime } from "./live/protocol.ts";
import { PROMPT, Relay } from "./live/relay.ts";

/** Where a request goes, or null if it must not leave the process. */
export type Reach = (request: WireRequest) => Endpoint | null;

/** Reaches exactly these origins. Like a browser, it never asks DNS about a name under `localhost`. */
export function reachOrigins(origins: readonly Origin[]): Reach {
  return ({ url }) => {
    const { host } = url.origin;
    if (!origins.some((origin) => isSameOrigin(origin, url.origin))) return null;
    const address = isWithinDomain(host.replace(/\.$/, ""), "localhost")
      ? "localhost"
      : host.replace(/^\[|\]$/g, "");
    return { address, checksCertificate: true };
  };
}

/** Real servers. The thread that talks to them starts with the first request, and serves one run after another. */
export class LiveServers {
  /** Set for a run that can pause. It then does so to wait, and leaves the thread free. */
  calls: HandlerCalls | undefined;
  readonly #reach: Reach;
  readonly #limits: LiveLimits;
  /** Each has its relay once it has been sent. */
  readonly #open = new Map<Exchange, Relay | null>();
  readonly #budget: Budget | undefined;
  /** Runs that share a budget would spend it on loading the same files. */
  readonly #assets: KeptAssets | undefined;
  #spending: Spending | undefined;
  #channel: Channel | undefined;
  #longPolls = new LongPolls();
  /** The real time at which the browser last sent something that a stream or a long poll may answer. */
  #lastSent = 0;
  /** When the `settle` that a pause has interrupted is to end, and when it really began. */
  #settling: [end: number, began: number] | undefined;

  constructor(
    reach: Reach,
    { timeout = 30_000, bodyBytes = limits.bodyBytes, budget }: Partial<LiveLimits & { budget: Budget }> = {},
  ) {
    this.#budget = budget;
    this.#assets = budget?.isShared ? new KeptAssets() : undefined;
    this.#reach = reach;
    this.#limits = { timeout, bodyBytes };
  }

  /** Takes an exchange over, if its origin is within reach. */
  take(ua: Agent, exchange: Exchange): boolean {
    const endpoint = this.#reach(exchange.request);
    if (endpoint === null) return false;
    this.#open.set(exchange, null);
    exchange.onClose(() => this.#open.delete(exchange));
    exchange.after(0, "arrive", () => this.#serve(ua, exchange, endpoint));
    return true;
  }

  /** How far the agent's clock may move in one step. While a real request is open, that takes as much real time. */
  get longestStep(): number {
    return this.#open.size === 0 ? Number.POSITIVE_INFINITY : this.#limits.timeout + 1000;
  }

  /**
   * Runs the agent until no real request is open but streams and long polls. A page that always has another open gets
   * one time-out's worth.
   */
  settle(ua: Agent): void {
    if (ua.runtime.isPaused) return;
    const [end, began] = this.#settling ?? [ua.now + this.longestStep, realTime()];
    this.#settling = undefined;
    if (this.#open.size === 0) return;
    const isQuiet = () => ![...this.#open.values()].some((relay) => relay?.holdsStep);
    do ua.runtime.advance(end - ua.now, isQuiet);
    while (
      ua.now < end &&
      !ua.runtime.isPaused &&
      this.#awaitNews(ua, Math.min(this.#lastSent + PROMPT, began + GRACE))
    );
    if (ua.runtime.isPaused) this.#settling = [end, began];
    for (const [{ request }, relay] of this.#open) {
      if (relay?.patience !== "grace" || realTime() < relay.graceEnd) continue;
      this.#longPolls.add(ua, request);
      relay.leaveOpen();
    }
  }

  /**
   * Stops the agent's clock, and waits in real time for an answer to a script's request. Until `promptEnd` it also
   * waits for what comes on streams and long polls. It says whether anything came.
   */
  #awaitNews(ua: Agent, promptEnd: number): boolean {
    const relays = [...this.#open.values()].filter((relay) => relay !== null);
    for (const relay of relays) relay.beginWaiting();
    const deadlineOf = (relay: Relay) => (relay.patience === "none" ? promptEnd : relay.graceEnd);
    const find = () => relays.find((one) => one.hasNewsBy(deadlineOf(one)));
    const deadline = Math.max(0, ...relays.map(deadlineOf));
    if (this.#channel?.pauseFor(ua, find, deadline)) return false;
    const relay = this.#channel?.waitFor(find, deadline);
    if (relay?.patience === "none") relay.hurry();
    return relay !== undefined;
  }

  /** Drops what a run has left open. The next run has a budget of its own, unless that is shared. */
  hangUp(): void {
    if (!this.#budget?.isShared) this.#spending = undefined;
    this.#longPolls = new LongPolls();
    this.#settling = undefined;
    for (const exchange of this.#open.keys()) exchange.cancel();
  }

  #charge(request: WireRequest, what?: string): void {
    if (this.#budget) (this.#spending ??= new Spending(this.#budget)).charge(request, what);
  }

  #serve(ua: Agent, exchange: Exchange, endpoint: Endpoint): void {
    const { request } = exchange;
    if (this.#assets?.replay(exchange)) return;
    this.#charge(request);
    const { patience, isChained } = this.#longPolls.judge(ua, request);
    const live = { ...endpoint, ...this.#limits, ...messageOf(ua, request) };
    const channel = (this.#channel ??= new Channel());
    channel.calls = this.calls;
    const relay = new Relay(ua, exchange, channel, live, patience);
    this.#open.set(exchange, relay);
    relay.onEvent = this.#assets?.recorder(exchange);
    if (patience !== "full") exchange.onClose(() => this.#longPolls.noteEnd(ua, request));
    exchange.onFrame = (frame) => this.#sendFrame(relay, request, frame);
    relay.start(this.#limits.timeout);
    if (patience !== "none" || !isChained) this.#lastSent = realTime();
  }

  #sendFrame(relay: Relay, request: WireRequest, frame: Frame): void {
    if (frame.type !== "close") this.#charge(request, "a message to");
    relay.send(frame);
    this.#lastSent = realTime();
  }

  async close(): Promise<void> {
    await this.#channel?.stop();
    this.#channel = undefined;
  }
}
