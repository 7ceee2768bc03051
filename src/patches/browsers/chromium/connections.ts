import type { Replacements } from "../../../agent/patch.ts";
import type { Exchange } from "../../../fetch/exchange.ts";
import type { FetchController } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { isNullBodyStatus, isRedirectStatus, type Response } from "../../../fetch/response.ts";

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

/** Once the promised bytes are in, what the server does next makes no difference. */
function endAtLength(exchange: Exchange, { headers }: Response): void {
  if (!headers.has("content-length") || (headers.get("content-encoding") ?? "identity") !== "identity")
    return;
  let left = Number(headers.get("content-length"));
  const count = ({ length }: { length: number }) => {
    left -= length;
    if (left === 0) exchange.end();
  };
  count({ length: 0 });
  exchange.stream.observe({ chunk: count });
}

export const connections: Replacements = (base) => ({
  dropConnection(ua, controller) {
    const { exchange } = controller;
    const status = exchange?.head?.status ?? 0;
    const isPreflight = exchange?.head && exchange.request.headers.has("access-control-request-method");
    if (isPreflight || isRedirectStatus(status) || isNullBodyStatus(status) || [401, 407].includes(status))
      letGo(controller);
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
    let response = yield* base.httpNetworkFetch(ua, params, request, includeCredentials);
    if (response.status === 421 && request.body?.source !== null) {
      ua.dropConnection(params.controller);
      const again: Request = { ...request, wasMisdirected: true };
      response = yield* base.httpNetworkFetch(ua, params, again, includeCredentials);
    }
    if (response.error === null && params.controller.exchange)
      endAtLength(params.controller.exchange, response);
    return response;
  },

  processResponseHeaders(ua, request, response, includeCredentials) {
    if (response.status !== 421 || request.wasMisdirected)
      base.processResponseHeaders(ua, request, response, includeCredentials);
  },
});
