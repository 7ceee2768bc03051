import type { Agent } from "../../agent/agent.ts";
import type { Frame } from "../../agent/network.ts";
import type { Steps } from "../../agent/threads.ts";
import { type Refusal, refusal } from "../response.ts";
import type { WebSocketRecord } from "./records.ts";
import { noteClosed } from "./tasks.ts";

sendWebSocketFrame.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-6.1";
sendWebSocketFrame.omits = "Framing, masking, compression and pings, which the network sees to.";
export function sendWebSocketFrame(_ua: Agent, { controller }: WebSocketRecord, frame: Frame): void {
  controller?.exchange?.connection?.transmit?.(frame);
}

/** Runs from the end of the handshake until the connection closes. */
readWebSocketFrames.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-6.2";
export function* readWebSocketFrames(ua: Agent, socket: WebSocketRecord): Steps {
  const { controller } = socket;
  const exchange = controller?.exchange;
  while (controller && exchange && socket.connection !== "closed") {
    for (const frame of exchange.takeFrames()) ua.receiveWebSocketFrame(socket, frame);
    if (exchange.connection === null) break;
    yield controller.changed;
  }
  if (socket.closeFrame === null)
    ua.loseWebSocketConnection(socket, exchange?.failure ?? refusal("connection-failed"));
  else ua.closeWebSocketConnection(socket);
}

receiveWebSocketFrame.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-6.2";
export function receiveWebSocketFrame(ua: Agent, socket: WebSocketRecord, frame: Frame): void {
  if (socket.closeFrame !== null) return;
  if (frame.type !== "close") return ua.dispatchWebSocketMessage(socket, frame);
  socket.closeFrame = frame;
  if (socket.connection !== "established") return;
  noteClosed(ua, socket, refusal("socket-closed-by-server", frame.code === null ? "" : `code ${frame.code}`)); // Ours
  ua.startWebSocketClosingHandshake(socket, frame.code, frame.reason);
}

startWebSocketClosingHandshake.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-7.1.2";
export function startWebSocketClosingHandshake(
  ua: Agent,
  socket: WebSocketRecord,
  code: number | null,
  reason: string,
): void {
  socket.connection = "closing";
  ua.sendWebSocketFrame(socket, { type: "close", code, reason });
  ua.announceWebSocketClosing(socket);
}

/** The transport has gone, and the server has sent no Close message. */
loseWebSocketConnection.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-7.2.1";
export function loseWebSocketConnection(ua: Agent, socket: WebSocketRecord, why: Refusal): void {
  ua.failWebSocketConnection(socket, why);
}

failWebSocketConnection.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-7.1.7";
export function failWebSocketConnection(ua: Agent, socket: WebSocketRecord, why: Refusal): void {
  if (socket.connection === "closed") return;
  socket.failure = why;
  ua.closeWebSocketConnection(socket, why);
}

/** `why` is ours, for a socket whose end the log has no cause for yet. */
closeWebSocketConnection.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-7.1.1";
export function closeWebSocketConnection(
  ua: Agent,
  socket: WebSocketRecord,
  why: Refusal | null = null,
): void {
  const { connection, controller } = socket;
  if (connection === "closed") return;
  socket.connection = "closed";
  noteClosed(ua, socket, why); // Ours
  if (connection === "connecting" && controller) ua.terminateFetchController(controller);
  else controller?.exchange?.hangUp();
  ua.announceWebSocketClosed(socket);
}
