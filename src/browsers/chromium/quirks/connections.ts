import type { ResponseHead } from "../../../agent/network.ts";
import type { FetchController } from "../../../fetch/records.ts";
import { currentUrl, embeddingEnvironment, requestWith } from "../../../fetch/request.ts";
import { isOkStatus, isRedirectStatus, refusal } from "../../../fetch/response.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { contentLengthEndsBody as commonContentLengthEndsBody } from "../../common/responses.ts";
import type { Quirk } from "../../quirk.ts";
import { isPreflight } from "./preflights.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Whether this hop has had a 421. */
    wasMisdirected?: boolean;
  }
}

/** Over HTTP/1.1, which is what routes are served with. */
export const CONNECTIONS_PER_ORIGIN = 6;

/** Stops listening to a response. The rest is read in the background, to save the connection, and is not stored. */
export function letGo({ exchange }: FetchController): void {
  if (exchange === null) return;
  exchange.shared?.leave(exchange, false);
  exchange.connection = null;
}

export function isRedirect({ status, headers }: ResponseHead): boolean {
  return isRedirectStatus(status) && !!headers.get("location");
}

const connectionPartitions: Quirk = {
  id: "connection-partitions",
  summary: "A page does not share its six connections to a server with its cross-site frames.",
  source: "observed",
  settings: { connectionsPerOrigin: CONNECTIONS_PER_ORIGIN },
  algorithms: () => ({
    connectionPartitionKey(_ua, request) {
      const { origin } = currentUrl(request);
      const top = embeddingEnvironment(request)?.topLevelOrigin ?? origin;
      const frame = request.reservedClient === null ? request.origin : origin;
      return `${top.isOpaque ? top.key : top.site} ${isSameSite(frame, top)}`;
    },
  }),
};

const backgroundReads: Quirk = {
  id: "bodies-read-in-background",
  summary:
    "The body of a redirect, a successful preflight, a 407 or a response that fails CORS is read to its end, so that the connection can be used again.",
  source: "observed",
  after: ["preload-serves-on-head", "worker-script-outlives-page"],
  breaks: {
    "discard-stops-traffic": "It reads the bodies of discarded redirects to their end",
    "no-orphans": "It reads the bodies of redirects and preflights to their end",
  },
  algorithms: (base) => ({
    receiveResponseHead(ua, fetchParams, exchange, head) {
      base.receiveResponseHead(ua, fetchParams, exchange, head);
      // Nothing reads a redirect's body, so nothing can hang up on it.
      if (isRedirect(head)) exchange.connection = null;
    },

    dropConnection(ua, controller) {
      const { exchange } = controller;
      const status = exchange?.head?.status ?? 0;
      const isGrant = exchange !== null && isPreflight(exchange.request) && isOkStatus(status);
      if (isGrant || isRedirectStatus(status) || status === 407) letGo(controller);
      base.dropConnection(ua, controller);
    },

    /** The network service refuses a response before it reads any of the body, so the cache gets none. */
    fetchResponseHandover(ua, fetchParams, response) {
      const reason = response.error?.reason;
      if (reason === "corp") fetchParams.controller.exchange?.hangUp();
      else if (reason?.startsWith("cors-")) letGo(fetchParams.controller);
      base.fetchResponseHandover(ua, fetchParams, response);
    },
  }),
};

const contentLengthEndsBody: Quirk = {
  ...commonContentLengthEndsBody,
  source: "net/http/http_stream_parser.cc: HttpStreamParser::IsResponseBodyComplete",
};

/** A comma outside quotes parts values, except in a URL. */
function hasDifferentValues({ headers }: ResponseHead, key: string): boolean {
  return new Set(key === "location" ? headers.lines(key) : headers.members(key)?.filter(Boolean)).size > 1;
}

const ambiguousHeaders: Quirk = {
  id: "ambiguous-headers",
  summary:
    "A response fails if it has two different values of `Content-Disposition`, `Content-Length` or `Location`.",
  source: "net/http/http_stream_parser.cc: HttpStreamParser::ParseResponseHeaders",
  after: ["bodies-read-in-background", "content-length-ends-body"],
  algorithms: (base) => ({
    receiveResponseHead(ua, fetchParams, exchange, head) {
      const ambiguous = ["Content-Disposition", "Content-Length", "Location"].find((name) =>
        hasDifferentValues(head, name.toLowerCase()),
      );
      if (ambiguous) exchange.refuse(refusal("header-ambiguous", ambiguous));
      else base.receiveResponseHead(ua, fetchParams, exchange, head);
    },
  }),
};

const misdirectedRetry: Quirk = {
  id: "misdirected-retried-early",
  summary:
    "A request that gets a 421 is sent again before the cookie jar or the cache hears of that response.",
  source: "observed",
  algorithms: (base) => ({
    /** Says that it is a retry already, so that the model makes none of its own. */
    httpNetworkOrCacheFetch: (ua, fetchParams, isAuthenticationFetch) =>
      base.httpNetworkOrCacheFetch(ua, fetchParams, isAuthenticationFetch, true),

    *httpNetworkFetch(ua, fetchParams, includeCredentials) {
      const { request, controller } = fetchParams;
      const response = yield* base.httpNetworkFetch(ua, fetchParams, includeCredentials, false);
      if (response.status !== 421 || request.body?.source === null) return response;
      ua.dropConnection(controller);
      const again = { ...fetchParams, request: requestWith(request, { wasMisdirected: true }) };
      return yield* base.httpNetworkFetch(ua, again, includeCredentials, true);
    },

    processResponseHeaders(ua, request, response, includeCredentials) {
      if (response.status !== 421 || request.wasMisdirected)
        base.processResponseHeaders(ua, request, response, includeCredentials);
    },
  }),
};

export const connections = [
  connectionPartitions,
  backgroundReads,
  contentLengthEndsBody,
  ambiguousHeaders,
  misdirectedRetry,
];
