import type { Agent } from "../agent/agent.ts";
import type { WireRequest } from "../agent/network.ts";
import type { Route } from "../scenario/types.ts";
import { isSafeMethod } from "../storage/cache-policy.ts";
import type { Exchange } from "./exchange.ts";
import { CORS_ERROR } from "./har/preflights.ts";
import { Replay } from "./har/replay.ts";
import { type RoutedRequest, RouteTable } from "./route-table.ts";
import type { Site } from "./site.ts";

/** Such as `*` or `https://*`: it spells out no part of a host or a path. */
function isCatchAll({ url }: Route): boolean {
  return /^([a-z][a-z\d+.-]*:|\*:)?[/*:]*$/i.test(url);
}

/** `DELETE *` is a catch-all, but whoever writes it does not want a real server to delete anything. */
function winsOverLive(route: Route): boolean {
  return !isCatchAll(route) || (route.method !== undefined && !isSafeMethod(route.method.toUpperCase()));
}

/** A site's live servers and recording, which get the requests that a scenario's routes leave to them. */
export class SiteServers {
  readonly #site: Site;
  readonly #own: RouteTable;
  readonly #overLive: RouteTable;
  readonly #overRecording: RouteTable;
  readonly #replay: Replay | undefined;

  constructor(site: Site, own: readonly Route[]) {
    this.#site = site;
    this.#own = new RouteTable(own);
    this.#overLive = new RouteTable(own.filter(winsOverLive));
    this.#overRecording = new RouteTable(own.filter((route) => !isCatchAll(route)));
    this.#replay = site.recording && new Replay(site.recording);
  }

  /** Takes an exchange over, if it is the site's to answer. */
  take(ua: Agent, exchange: Exchange, asked: RoutedRequest): boolean {
    if (this.#takeLive(ua, exchange, asked) || this.#takeRecorded(ua, exchange, asked)) return true;
    this.#site.log?.push({ ua, exchange, by: this.#own.peek(asked) ? "route" : "none" });
    return false;
  }

  /** The preflight of a request that a route will answer is for the routes too, even for a catch-all. */
  #isMocked(winners: RouteTable, { isPreflight }: WireRequest, asked: RoutedRequest): boolean {
    if (winners.peek(asked)) return true;
    const method = isPreflight ? asked.header("access-control-request-method") : null;
    return method !== null && !!winners.peek({ ...asked, method }) && !!this.#own.peek(asked);
  }

  #takeLive(ua: Agent, exchange: Exchange, asked: RoutedRequest): boolean {
    const { live, forced, log } = this.#site;
    const isForced = forced?.includes(exchange.request.url.origin.serialized);
    if (!live || (!isForced && this.#isMocked(this.#overLive, exchange.request, asked))) return false;
    if (!live.take(ua, exchange)) return false;
    log?.push({ ua, exchange, by: "live" });
    return true;
  }

  #takeRecorded(ua: Agent, exchange: Exchange, asked: RoutedRequest): boolean {
    const answer = this.#replay?.find(ua, exchange.request);
    if (!answer || this.#isMocked(this.#overRecording, exchange.request, asked)) return false;
    exchange.after(0, "arrive", () => {
      const { key, files, response } = answer();
      const { lacksBody, error } = response;
      this.#site.log?.push({ ua, exchange, by: "recording", files, lacksBody });
      exchange.serve(response, key);
      if (lacksBody) ua.warn("body-not-recorded", asked.url);
      if (error !== CORS_ERROR) return;
      const guess = `a guess for ${asked.url}: the recording has only ${error}, as for any CORS failure`;
      ua.warn(exchange.request.isPreflight ? "preflight-cors" : "connection-failed", guess);
    });
    return true;
  }
}
