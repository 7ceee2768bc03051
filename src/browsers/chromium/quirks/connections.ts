import type { ResponseHead } from "../../../agent/network.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { Exchange } from "../../../fetch/exchange.ts";
import type { FetchController } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { isNullBodyStatus, isOkStatus, isRedirectStatus, refusal } from "../../../fetch/response.ts";
import { sliceBytes } from "../../../infra/bytes.ts";
import { isPreflight } from "./preflights.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, whether this hop has had a 421. */
    wasMisdirected?: boolean;
  }
}

/** Stops listening to a response. The rest is read in the background, to save the connection, and is not stored. */
export function letGo({ exchange }: FetchController): void {
  if (exchange === null) return;
  exchange.shared?.leave(exchange, false);
  exchange.connection = null;
}

/** Values of these that disagree could come from a split response. A comma outside quotes parts values, except in a URL. */
function ambiguousHeader({ headers }: ResponseHead): string | undefined {
  return ["Content-Disposition", "Content-Length", "Location"].find((name) => {
    const key = name.toLowerCase();
    const lines = headers.lines(key);
    return new Set(key === "location" ? lines : headers.members(key)?.filter(Boolean)).size > 1;
  });
}

export function isRedirect({ status, headers }: ResponseHead): boolean {
  return isRedirectStatus(status) && !!headers.get("location");
}

function promisedLength({ head, request }: Exchange): number {
  if (request.method === "HEAD" || isNullBodyStatus(head?.status ?? 0)) return 0;
  const isEncoded = (head?.headers.get("content-encoding") ?? "identity") !== "identity";
  return isEncoded ? Number.NaN : Number(head?.headers.get("content-length") ?? Number.NaN);
}

/** An ambiguous head is refused. Once the promised bytes are in, what the server does next makes no difference. */
function parseStrictly(exchange: Exchange): void {
  const [response, data] = [exchange.response.bind(exchange), exchange.data.bind(exchange)];
  let left = Number.NaN;
  exchange.response = (head) => {
    const ambiguous = ambiguousHeader(head);
    if (ambiguous !== undefined) {
      exchange.hangUp();
      exchange.refusal = refusal("header-ambiguous", ambiguous);
      return exchange.error("connection-failed");
    }
    response(head);
    // Nothing reads a redirect's body, so nothing can hang up on it.
    if (isRedirect(head)) exchange.connection = null;
    left = promisedLength(exchange);
    if (left === 0) exchange.end();
  };
  exchange.data = (chunk) => {
    data(chunk.length > left ? sliceBytes(chunk, 0, Math.max(0, left)) : chunk);
    left -= chunk.length;
    if (left <= 0) exchange.end();
  };
}

export const connections: Replacements = (base) => ({
  makeHttpRequest(ua, params, request, includeCredentials) {
    const exchange = base.makeHttpRequest(ua, params, request, includeCredentials);
    parseStrictly(exchange);
    return exchange;
  },

  dropConnection(ua, controller) {
    const { exchange } = controller;
    const status = exchange?.head?.status ?? 0;
    const isGrant = exchange !== null && isPreflight(exchange.request) && isOkStatus(status);
    if (isGrant || isRedirectStatus(status) || status === 407) letGo(controller);
    base.dropConnection(ua, controller);
  },

  /** The network service refuses a response before it reads any of the body, so the cache gets none. */
  fetchResponseHandover(ua, params, response) {
    const reason = response.error?.reason;
    if (reason === "corp") params.controller.exchange?.hangUp();
    else if (reason?.startsWith("cors-")) letGo(params.controller);
    base.fetchResponseHandover(ua, params, response);
  },

  /** A 421 is tried again beneath the cache and the cookies, so neither hears of it. */
  httpNetworkOrCacheFetch: (ua, params) => base.httpNetworkOrCacheFetch(ua, params, true),

  *httpNetworkFetch(ua, params, request, includeCredentials) {
    const response = yield* base.httpNetworkFetch(ua, params, request, includeCredentials);
    if (response.status !== 421 || request.body?.source === null) return response;
    ua.dropConnection(params.controller);
    const again: Request = { ...request, wasMisdirected: true };
    return yield* base.httpNetworkFetch(ua, params, again, includeCredentials);
  },

  /** A 407 fails down there too, since there is no proxy. */
  processResponseHeaders(ua, request, response, includeCredentials) {
    if (response.status !== 407 && (response.status !== 421 || request.wasMisdirected))
      base.processResponseHeaders(ua, request, response, includeCredentials);
  },
});
