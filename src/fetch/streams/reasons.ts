const sse = "https://html.spec.whatwg.org/multipage/server-sent-events.html#";
const sockets = "https://websockets.spec.whatwg.org/#";

export const streamReasons = {
  "event-stream-refused": [
    "an event stream needs the status 200 and the type text/event-stream",
    `${sse}dom-eventsource`,
  ],
  "socket-handshake": [
    "the server did not accept the WebSocket handshake",
    `${sockets}concept-websocket-establish`,
  ],
  "socket-closed-early": ["it was closed before its handshake had ended", `${sockets}dom-websocket-close`],
  "socket-closed-by-server": ["the server closed it", `${sockets}closeWebSocket`],
  "socket-not-open": [
    "the WebSocket is not open, so the message was not sent",
    `${sockets}dom-websocket-send`,
  ],
  "stream-page-left": ["its page was left, or its worker ended", `${sockets}make-disappear`],
  "bfcache-websocket": [
    "the page had a WebSocket open when it was left",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps",
  ],
} as const;
