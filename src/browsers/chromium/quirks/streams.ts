import { refusal } from "../../../fetch/response.ts";
import { queueStreamTask } from "../../../fetch/streams/tasks.ts";
import { topLevelDocument } from "../../../navigables/records.ts";
import { mixedSocketThrows, socketLostQuietly } from "../../common/requests.ts";
import { judgingSocketUrls } from "../../common/socket-csp.ts";
import type { Quirk } from "../../quirk.ts";

const handshakeHeaders: Quirk = {
  id: "socket-handshake-headers",
  summary: "A WebSocket's handshake has no `Accept` header and no `Sec-Fetch-*` headers.",
  source: "observed",
  breaks: { "metadata-trust": "It sends no Sec-Fetch-* with a WebSocket's handshake" },
  algorithms: (base) => ({
    appendFetchMetadataHeaders(ua, request) {
      if (request.mode === "websocket") request.headerList.delete("accept");
      else base.appendFetchMetadataHeaders(ua, request);
    },
  }),
};

const failsOnReturn: Quirk = {
  id: "socket-fails-on-return",
  summary:
    "A page with a WebSocket goes into the back/forward cache. The socket stays connected but silent, and fails when the page comes back.",
  source: "observed",
  algorithms: (base) => ({
    leaveWebSockets() {},

    dispatchWebSocketMessage(ua, socket, message) {
      if (topLevelDocument(socket.client)?.state !== "cached")
        base.dispatchWebSocketMessage(ua, socket, message);
    },

    reactivateDocument(ua, root) {
      const sockets = ua.openStreams.size > 0 ? ua.webSocketsOfPage(root) : [];
      base.reactivateDocument(ua, root);
      const why = refusal("stream-page-left", "the page has been in the back/forward cache");
      for (const socket of sockets) {
        queueStreamTask(ua, socket, "close", () => {
          socket.failure ??= why;
          ua.makeWebSocketDisappear(socket, why);
        });
      }
    },
  }),
};

const noStorePage: Quirk = {
  id: "socket-spoils-no-store-page",
  summary: "A `no-store` page that has ever made a WebSocket is kept out of the back/forward cache.",
  source: "observed",
  settings: { bfcacheNoStoreRules: true },
  algorithms: (base) => ({
    establishWebSocketConnection(ua, socket, protocols) {
      const page = topLevelDocument(socket.client);
      if (page && ua.settings.bfcacheNoStoreRules && ua.isNoStorePage(page))
        ua.keepOutOfBfcache(page, refusal("bfcache-no-store", `it made a WebSocket to ${socket.url.href}`));
      base.establishWebSocketConnection(ua, socket, protocols);
    },
  }),
};

const cspSeesSocketUrl: Quirk = {
  id: "csp-sees-socket-url",
  summary:
    "CSP judges a WebSocket by its `ws:` or `wss:` URL, which an `https:` source or a bare host does not match. A socket that it blocks gets no `close` event.",
  source: "observed",
  algorithms: (base) => ({
    ...judgingSocketUrls(base),

    announceWebSocketClosed(ua, socket) {
      if (socket.failure?.reason !== "csp") return base.announceWebSocketClosed(ua, socket);
      socket.readyState = "closed";
      queueStreamTask(ua, socket, "close", () => socket.listener.error());
    },
  }),
};

const waitsForActivation: Quirk = {
  id: "socket-waits-for-activation",
  summary: "A prerendered page's WebSocket connects only once the page is activated.",
  source: "observed",
  after: [noStorePage.id],
  algorithms: (base) => ({
    establishWebSocketConnection(ua, socket, protocols) {
      const { document } = socket.client;
      const connect = () =>
        socket.connection === "connecting" && base.establishWebSocketConnection(ua, socket, protocols);
      if (document === null) connect();
      else ua.runWhenNotPrerendering(document, connect);
    },
  }),
};

const refusalSetsNoCookies: Quirk = {
  id: "refused-socket-sets-no-cookies",
  summary: "The cookies of a response that refuses a WebSocket are ignored, unless it is a 401.",
  source: "observed",
  algorithms: (base) => ({
    processResponseHeaders(ua, request, response, includeCredentials) {
      if (request.mode !== "websocket" || response.status === 101 || response.status === 401)
        base.processResponseHeaders(ua, request, response, includeCredentials);
    },
  }),
};

const streamCharset: Quirk = {
  id: "event-stream-charset",
  summary: "An `EventSource` fails if its response names a charset other than UTF-8.",
  source: "observed",
  algorithms: (base) => ({
    checkEventStreamResponse(ua, response) {
      const charset = ua.extractMimeType(response.headerList)?.charset || "utf-8";
      const isOther = charset.toLowerCase() !== "utf-8";
      return (
        base.checkEventStreamResponse(ua, response) ??
        (isOther ? refusal("event-stream-refused", `its charset is ${charset}`) : null)
      );
    },
  }),
};

export const streams = [
  handshakeHeaders,
  failsOnReturn,
  noStorePage,
  mixedSocketThrows,
  cspSeesSocketUrl,
  waitsForActivation,
  refusalSetsNoCookies,
  socketLostQuietly,
  streamCharset,
];
