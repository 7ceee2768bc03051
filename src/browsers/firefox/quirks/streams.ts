import { WebException } from "../../../agent/errors.ts";
import { isCanceled } from "../../../fetch/records.ts";
import { createRequest } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import { withScheme } from "../../../infra/url.ts";
import { judgingSocketUrls } from "../../common/socket-csp.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** For `handshake-is-not-cut-off`: it is a WebSocket's. */
    isHandshake?: boolean;
  }
}

const handshakeGoesOn: Quirk = {
  id: "handshake-is-not-cut-off",
  summary:
    "When a WebSocket that is still connecting is closed or loses its page, its handshake waits for the server's answer.",
  source: "observed",
  breaks: { "no-orphans": "A WebSocket's handshake outlasts its page" },
  algorithms: (base) => ({
    addFetchRecord(ua, params) {
      if (params.request.mode === "websocket") params.controller.isHandshake = true;
      base.addFetchRecord(ua, params);
    },

    cancelTransfer(ua, controller) {
      if (controller.isHandshake && !controller.exchange?.head) controller.exchange = null;
      base.cancelTransfer(ua, controller);
    },

    receiveResponseHead(ua, params, exchange, head) {
      if (params.controller.isHandshake && isCanceled(params)) exchange.hangUp();
      else base.receiveResponseHead(ua, params, exchange, head);
    },
  }),
};

const navigationCloses: Quirk = {
  id: "navigation-closes-sockets",
  summary:
    "A page's WebSockets close with 1001 as soon as a navigation starts, even one that ends in a download. So `pagehide` is too late to send on one, or to keep the page in the back/forward cache by closing it.",
  source: "observed",
  algorithms: (base) => ({
    abortDocument(ua, document) {
      for (const socket of document.state === "active" ? ua.webSocketsOfPage(document) : []) {
        if (socket.client !== document.environment || socket.connection !== "established") continue;
        ua.makeDocumentUnsalvageable(document, refusal("bfcache-websocket", socket.url.href));
        ua.makeWebSocketDisappear(socket, refusal("stream-page-left"));
      }
      base.abortDocument(ua, document);
    },
  }),
};

const cspThrows: Quirk = {
  id: "csp-blocked-socket-throws",
  summary:
    "`new WebSocket()` throws if CSP forbids its `ws:` or `wss:` URL, which an `https:` source or a bare host does not match.",
  source: "observed",
  after: ["mixed-socket-throws"],
  algorithms: (base) => ({
    ...judgingSocketUrls(base),

    checkWebSocketArguments(ua, client, input, protocols) {
      const url = base.checkWebSocketArguments(ua, client, input, protocols);
      const request = createRequest(withScheme(url, url.scheme === "ws" ? "http" : "https"), client, {
        mode: "websocket",
      });
      const blocked = ua.blockRequestByCsp(request);
      if (blocked === null) return url;
      ua.reportCspViolationsForRequest(request);
      throw new WebException("NS_ERROR_CONTENT_BLOCKED", blocked.reason, `CSP forbids ${url.href}`);
    },
  }),
};

const reconnectionTime: Quirk = {
  id: "event-source-waits-longer",
  summary: "An `EventSource` waits 5 s to reconnect, unless its stream has given a `retry` time.",
  source: "observed",
  constants: { eventSourceReconnectionTime: 5000 },
};

const startsOver: Quirk = {
  id: "event-source-starts-over",
  summary: "An `EventSource` reconnects to its own URL, and not to where that was redirected.",
  source: "observed",
  algorithms: (base) => ({
    reestablishEventSource: (ua, source) => base.reestablishEventSource(ua, source, source.url),
  }),
};

const givesUp: Quirk = {
  id: "event-source-gives-up",
  summary: "An `EventSource` stops for good if its request gets a broken answer in place of a response.",
  source: "observed",
  algorithms: (base) => ({
    isWorthReconnecting: (ua, reason) =>
      reason !== "connection-failed" && base.isWorthReconnecting(ua, reason),
  }),
};

export const streams = [startsOver, givesUp, navigationCloses, cspThrows, reconnectionTime, handshakeGoesOn];
