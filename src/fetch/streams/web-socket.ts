import type { Agent } from "../../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Message } from "../../agent/network.ts";
import { utf8Encode } from "../../infra/bytes.ts";
import { isToken } from "../../infra/http-syntax.ts";
import { isHttpUrl, parseUrl, type Url, withScheme } from "../../infra/url.ts";
import { loggingRefusal } from "../refused-call.ts";
import { refusal } from "../response.ts";
import type { WebSocketListener, WebSocketRecord } from "./records.ts";
import { noteClosed, noteCreated, queueStreamTask } from "./tasks.ts";

const MOST_REASON_BYTES = 123;

function syntaxError(message: string): WebException {
  return new WebException("SyntaxError", "invalid-request", message);
}

createWebSocket.spec = "https://websockets.spec.whatwg.org/#dom-websocket-websocket";
export function createWebSocket(
  ua: Agent,
  client: Environment,
  input: string,
  protocols: readonly string[],
  listener: WebSocketListener,
): WebSocketRecord {
  const call = { api: "WebSocket", client, input, init: {} } as const;
  const url = loggingRefusal(ua, call, () => ua.checkWebSocketArguments(client, input, protocols));
  const socket: WebSocketRecord = {
    kind: "WebSocket",
    id: ua.nextId(),
    client,
    url,
    listener,
    controller: null,
    readyState: "connecting",
    protocol: "",
    extensions: "",
    bufferedAmount: 0,
    connection: "connecting",
    closeFrame: null,
    failure: null,
  };
  noteCreated(ua, socket); // Ours
  ua.establishWebSocketConnection(socket, protocols);
  return socket;
}

/** Gives the socket's URL, or throws. */
checkWebSocketArguments.spec = "https://websockets.spec.whatwg.org/#dom-websocket-websocket";
export function checkWebSocketArguments(
  _ua: Agent,
  client: Environment,
  input: string,
  protocols: readonly string[],
): Url {
  let url = parseUrl(input, apiBaseUrl(client));
  if (url === null) throw syntaxError(`The URL '${input}' is invalid.`);
  if (isHttpUrl(url)) url = withScheme(url, url.scheme === "http" ? "ws" : "wss");
  if (url.scheme !== "ws" && url.scheme !== "wss")
    throw syntaxError(
      `The URL's scheme must be either 'http', 'https', 'ws', or 'wss'. '${url.scheme}' is not allowed.`,
    );
  if (url.fragment !== null)
    throw syntaxError(
      `The URL contains a fragment identifier ('${url.fragment}'). Fragment identifiers are not allowed in WebSocket URLs.`,
    );
  const seen = new Set<string>();
  for (const protocol of protocols) {
    if (!isToken(protocol)) throw syntaxError(`The subprotocol '${protocol}' is invalid.`);
    if (seen.has(protocol)) throw syntaxError(`The subprotocol '${protocol}' is duplicated.`);
    seen.add(protocol);
  }
  return url;
}

sendOnWebSocket.spec = "https://websockets.spec.whatwg.org/#dom-websocket-send";
sendOnWebSocket.omits = "The buffer is never full.";
export function sendOnWebSocket(ua: Agent, socket: WebSocketRecord, message: Message): void {
  if (socket.readyState === "connecting")
    throw new WebException("InvalidStateError", "socket-not-open", "Still in CONNECTING state.");
  const { length } = message.data;
  socket.bufferedAmount += length;
  if (socket.connection !== "established") return ua.warn("socket-not-open", socket.url.href);
  ua.sendWebSocketFrame(socket, message);
  queueStreamTask(ua, socket, "sent", () => (socket.bufferedAmount -= length));
}

closeWebSocket.spec = "https://websockets.spec.whatwg.org/#dom-websocket-close";
export function closeWebSocket(ua: Agent, socket: WebSocketRecord, code?: number, reason = ""): void {
  if (code !== undefined && code !== 1000 && !(code >= 3000 && code <= 4999)) {
    const message = `The close code must be either 1000, or between 3000 and 4999. ${code} is neither.`;
    throw new WebException("InvalidAccessError", "invalid-request", message);
  }
  if (utf8Encode(reason).length > MOST_REASON_BYTES)
    throw syntaxError(`The close reason must not be greater than ${MOST_REASON_BYTES} UTF-8 bytes.`);
  if (socket.readyState === "closing" || socket.readyState === "closed") return;
  socket.readyState = "closing";
  if (socket.connection === "connecting") {
    ua.failWebSocketConnection(socket, refusal("socket-closed-early"));
  } else if (socket.connection === "established") {
    noteClosed(ua, socket, null); // Ours
    // A Close message has no room for a reason without a code.
    ua.startWebSocketClosingHandshake(socket, code ?? (reason === "" ? null : 1000), reason);
  }
}

announceWebSocket.spec = "https://websockets.spec.whatwg.org/#feedback-from-the-protocol";
export function announceWebSocket(
  ua: Agent,
  socket: WebSocketRecord,
  protocol: string,
  extensions: string,
): void {
  queueStreamTask(ua, socket, "open", () => {
    // Ours: the text would open again a socket that the page has closed while this task waited.
    if (socket.readyState !== "connecting") return;
    Object.assign(socket, { readyState: "open", protocol, extensions });
    ua.emit({ type: "stream-opened", stream: socket.id }); // Ours
    socket.listener.open();
  });
}

dispatchWebSocketMessage.spec = "https://websockets.spec.whatwg.org/#feedback-from-the-protocol";
export function dispatchWebSocketMessage(ua: Agent, socket: WebSocketRecord, message: Message): void {
  queueStreamTask(ua, socket, "message", () => {
    if (socket.readyState !== "open") return;
    ua.emit({ type: "stream-message", stream: socket.id, name: message.type }); // Ours
    socket.listener.message(message);
  });
}

announceWebSocketClosing.spec = "https://websockets.spec.whatwg.org/#feedback-from-the-protocol";
export function announceWebSocketClosing(ua: Agent, socket: WebSocketRecord): void {
  queueStreamTask(ua, socket, "closing", () => (socket.readyState = "closing"));
}

announceWebSocketClosed.spec = "https://websockets.spec.whatwg.org/#closeWebSocket";
export function announceWebSocketClosed(ua: Agent, socket: WebSocketRecord): void {
  const { failure, closeFrame, listener } = socket;
  queueStreamTask(ua, socket, "close", () => {
    socket.readyState = "closed";
    if (failure !== null) listener.error();
    if (failure !== null || closeFrame === null) listener.close({ wasClean: false, code: 1006, reason: "" });
    else listener.close({ wasClean: true, code: closeFrame.code ?? 1005, reason: closeFrame.reason });
  });
}
