import type { Agent } from "../agent/agent.ts";
import type { WireRequest } from "../agent/network.ts";
import { isSameOrigin, isWithinDomain, type Origin } from "../infra/origin.ts";
import { limits } from "../scenario/limits.ts";
import type { Exchange } from "./exchange.ts";
import { type Budget, Spending } from "./live/budget.ts";
import { Channel } from "./live/channel.ts";
import { messageOf } from "./live/message.ts";
import type { Endpoint, LiveLimits } from "./live/protocol.ts";
import { Relay } from "./live/relay.ts";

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
  readonly #reach: Reach;
  readonly #limits: LiveLimits;
  readonly #open = new Set<Exchange>();
  readonly #budget: Budget | undefined;
  #spending: Spending | undefined;
  #channel: Channel | undefined;

  constructor(
    reach: Reach,
    { timeout = 30_000, bodyBytes = limits.bodyBytes, budget }: Partial<LiveLimits & { budget: Budget }> = {},
  ) {
    this.#budget = budget;
    this.#reach = reach;
    this.#limits = { timeout, bodyBytes };
  }

  /** Takes an exchange over, if its origin is within reach. */
  take(ua: Agent, exchange: Exchange): boolean {
    const endpoint = this.#reach(exchange.request);
    if (endpoint === null) return false;
    this.#open.add(exchange);
    exchange.onClose(() => this.#open.delete(exchange));
    exchange.after(0, "arrive", () => this.#serve(ua, exchange, endpoint));
    return true;
  }

  /** Runs the agent until no real request is open. A page that always has one open gets one time-out's worth. */
  settle(ua: Agent): void {
    const isQuiet = () => this.#open.size === 0;
    if (!isQuiet()) ua.runtime.advance(this.#limits.timeout + 1000, isQuiet);
  }

  /** Drops what a run has left open. The next run has a budget of its own, unless that is shared. */
  hangUp(): void {
    if (!this.#budget?.isShared) this.#spending = undefined;
    for (const exchange of this.#open) exchange.cancel();
  }

  #serve(ua: Agent, exchange: Exchange, endpoint: Endpoint): void {
    if (this.#budget) (this.#spending ??= new Spending(this.#budget)).charge(exchange.request);
    const relay = new Relay(ua, exchange, (this.#channel ??= new Channel()), {
      ...endpoint,
      ...this.#limits,
      ...messageOf(ua, exchange.request),
    });
    relay.start(this.#limits.timeout);
  }

  async close(): Promise<void> {
    await this.#channel?.stop();
    this.#channel = undefined;
  }
}
