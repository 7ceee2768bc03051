import type { Agent } from "../agent/agent.ts";
import type { Connection, Network, ServerTraits, WireListener, WireRequest } from "../agent/network.ts";
import { headerKey } from "../infra/header-list.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { decodeHeader } from "../scenario/bodies.ts";
import type { Route, RouteResponse } from "../scenario/types.ts";
import { matchesUrl, routeKey, type UrlPattern, withoutQuery } from "../scenario/url-pattern.ts";
import { Exchange } from "./exchange.ts";
import type { HandlerCalls } from "./handlers/calls.ts";
import type { OpenResponse } from "./open-response.ts";
import { awaitsRelease } from "./response-head.ts";
import { type RoutedRequest, type RouteSource, RouteTable } from "./route-table.ts";
import { describesServer, plainServer, traitsAt } from "./server-traits.ts";
import type { Site } from "./site.ts";
import { SiteServers } from "./site-servers.ts";

function routed({ method, url, headers }: WireRequest): RoutedRequest {
  return { method, url: url.href, header: (name) => decodeHeader(headers.get(headerKey(name))) };
}

/** A web of servers that answer from a scenario's routes, on the agent's clock, and of a site's live and recorded ones. */
export class RoutedNetwork implements Network {
  readonly #routes: RouteSource;
  readonly #hasSlowUploads: boolean;
  /** The routes that say something of their servers. */
  readonly #described: readonly Route[];
  readonly #open = new Set<Exchange>();
  /** The open exchanges that a `release` can bear on, by their URLs with and without the query. */
  readonly #held = new Map<string, Set<Exchange>>();
  readonly #site: Site;
  readonly #calls: HandlerCalls | undefined;
  readonly #servers: SiteServers | undefined;

  constructor(routes: readonly Route[] | RouteSource = [], site: Site = {}, calls?: HandlerCalls) {
    this.#calls = calls;
    if (site.live) site.live.calls = calls;
    this.#site = site;
    this.#routes = "take" in routes ? routes : new RouteTable(routes);
    if (site.live || site.recording) this.#servers = new SiteServers(site, "take" in routes ? [] : routes);
    this.#described =
      "take" in routes ? [] : routes.filter(({ responses }) => responses.some(describesServer));
    this.#hasSlowUploads =
      "take" in routes || routes.some(({ responses }) => responses.some(({ uploadDelay }) => uploadDelay));
  }

  /** How far the clock may move in one step, where live requests make it keep pace with real time. */
  get longestStep(): number {
    return this.#site.live?.longestStep ?? Number.POSITIVE_INFINITY;
  }

  serverAt(url: Url): ServerTraits {
    return this.#described.length === 0 ? plainServer : traitsAt(this.#described, url);
  }

  send(ua: Agent, request: WireRequest, listener: WireListener): Connection {
    const exchange = new Exchange(ua, request, listener, this.#site);
    this.#open.add(exchange);
    exchange.onClose(() => this.#open.delete(exchange));
    const asked = routed(request);
    if (this.#servers?.take(ua, exchange, asked)) return exchange;
    const uploadDelay = this.#hasSlowUploads ? this.#routes.peek(asked)?.response.uploadDelay : 0;
    exchange.after(uploadDelay ?? 0, "arrive", () => {
      const match = this.#routes.take(asked);
      if (match) this.#serve(ua, exchange, match.response, routeKey(match.route));
      else exchange.serve({}, null);
    });
    return exchange;
  }

  /** Lets the held responses and bodies for a URL go on, and says whether there were any. */
  release(pattern: UrlPattern): boolean {
    let hasFreed = false;
    for (const exchange of pattern.prefix ? this.#open : (this.#held.get(pattern.url) ?? [])) {
      if (matchesUrl(pattern, exchange.request.url.href) && exchange.release()) hasFreed = true;
    }
    return hasFreed;
  }

  /** The routes' streams and WebSockets for a URL that neither side has closed. */
  openResponses(pattern: UrlPattern): OpenResponse[] {
    return [...this.#open].flatMap(({ request, openResponse }) =>
      openResponse?.takesPushes && matchesUrl(pattern, request.url.href) ? openResponse : [],
    );
  }

  /** Breaks every open connection, as losing the network does. */
  goOffline(): void {
    for (const exchange of [...this.#open]) exchange.sever("offline");
  }

  /** Drops every open connection, as the end of the browser's process does. */
  hangUp(): void {
    for (const exchange of this.#open) exchange.cancel();
  }

  #serve(ua: Agent, exchange: Exchange, response: RouteResponse, key: string): void {
    const { handler } = response;
    if (handler) {
      if (!this.#calls) throw new Error("A route has a handler, and this run cannot wait for one");
      const serve = (answer: RouteResponse) => this.#serve(ua, exchange, answer, key);
      return this.#calls.ask(ua, exchange, { ...response, handler }, key, serve);
    }
    if (awaitsRelease(response)) this.#noteHeld(exchange);
    exchange.serve(response, key);
  }

  #noteHeld(exchange: Exchange): void {
    const { href } = exchange.request.url;
    for (const key of [href, withoutQuery(href)]) {
      const held = getOrCreate(this.#held, key, () => new Set()).add(exchange);
      exchange.onClose(() => held.delete(exchange));
    }
  }
}
