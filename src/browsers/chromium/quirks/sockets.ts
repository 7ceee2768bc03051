import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { Signal } from "../../../agent/threads.ts";
import type { Exchange } from "../../../fetch/exchange.ts";
import { isCanceled } from "../../../fetch/records.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../../../fetch/request.ts";
import { getOrCreate } from "../../../infra/lists.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { storesFor } from "../../../storage/stores.ts";

interface Pool {
  readonly busy: Set<Exchange>;
  readonly freed: Signal;
}

declare module "../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, the connections to each server. */
    socketPools?: Map<string, Pool>;
  }
}

/** Over HTTP/1.1, which is what routes are served with. */
const SOCKETS_PER_POOL = 6;

/** Connections are not shared between top-level sites, with another site's frames, or with requests that have no credentials. */
function poolOf(ua: Agent, request: Request, includeCredentials: boolean): Pool {
  const { origin } = currentUrl(request);
  const top = embeddingEnvironment(request)?.topLevelOrigin ?? origin;
  const frame = request.reservedClient === null ? request.origin : origin;
  const key = [
    origin.serialized,
    top.isOpaque ? top.key : top.site,
    isSameSite(frame, top),
    includeCredentials,
  ].join();
  const pools = (storesFor(ua, request).socketPools ??= new Map<string, Pool>());
  return getOrCreate(pools, key, () => ({ busy: new Set(), freed: new Signal() }));
}

/** A connection is busy until its response ends or the browser hangs up, even if nobody is listening. */
function occupy({ busy, freed }: Pool, exchange: Exchange): void {
  const [end, error, hangUp] = [
    exchange.end.bind(exchange),
    exchange.error.bind(exchange),
    exchange.hangUp.bind(exchange),
  ];
  const free = () => busy.delete(exchange) && freed.fire();
  busy.add(exchange);
  exchange.end = () => {
    end();
    free();
  };
  exchange.error = (reason) => {
    error(reason);
    free();
  };
  exchange.hangUp = () => {
    if (exchange.connection !== null) free();
    hangUp();
  };
}

export const sockets: Replacements = (base) => ({
  *httpNetworkFetch(ua, params, request, includeCredentials) {
    const { busy, freed } = poolOf(ua, request, includeCredentials);
    const { changed } = params.controller;
    while (busy.size >= SOCKETS_PER_POOL && !isCanceled(params)) {
      freed.onNextFire(() => changed.fire());
      yield changed;
    }
    return yield* base.httpNetworkFetch(ua, params, request, includeCredentials);
  },

  makeHttpRequest(ua, params, request, includeCredentials) {
    const exchange = base.makeHttpRequest(ua, params, request, includeCredentials);
    occupy(poolOf(ua, request, includeCredentials), exchange);
    return exchange;
  },
});
