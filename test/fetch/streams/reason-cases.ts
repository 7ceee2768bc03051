import { letters } from "../../../src/infra/bytes.ts";
import { T } from "../../support/sites.ts";

const deaf = { open() {}, message() {}, error() {}, close() {} };

/** Opens a WebSocket to a route, and does more once that has settled. */
function withSocket(response, more = (_ua, _socket, _document) => {}) {
  return {
    routes: `${T}/live: ${response}`,
    act: (ua, client, document) => {
      const socket = ua.createWebSocket(client, "/live", [], deaf);
      ua.runtime.settle();
      more(ua, socket, document);
    },
  };
}

export const streamCases = {
  "event-stream-refused": { act: (ua, client) => ua.createEventSource(client, "/feed", false, deaf) },
  "socket-handshake": withSocket("{}"),
  "socket-closed-early": withSocket("{ hold: true }", (ua, socket) => ua.closeWebSocket(socket)),
  "socket-closed-by-server": withSocket("{ socket: { end: true } }"),
  "socket-not-open": withSocket("{}", (ua, socket) =>
    ua.sendOnWebSocket(socket, { type: "text", data: letters(1) }),
  ),
  "stream-page-left": withSocket("{ socket: true }", (ua, _, { navigable }) => ua.closeTab(navigable.tab)),
  "bfcache-websocket": withSocket("{ socket: true }", (ua, _, document) =>
    ua.unloadDocumentAndDescendants(document, true),
  ),
};
