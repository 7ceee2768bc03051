import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { type Document, inclusiveDescendantDocuments } from "../../navigables/records.ts";
import { type Refusal, refusal } from "../response.ts";
import type { WebSocketRecord } from "./records.ts";
import { noteClosed } from "./tasks.ts";

function isWithin(environment: Environment | null, owners: readonly Environment[]): boolean {
  if (environment === null) return false;
  return (
    owners.includes(environment) ||
    (environment.kind === "dedicated-worker" && isWithin(environment.parent, owners))
  );
}

/** The WebSockets that a page's documents and their dedicated workers have not closed. */
webSocketsOfPage.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps";
export function webSocketsOfPage(ua: Agent, root: Document): WebSocketRecord[] {
  const owners = inclusiveDescendantDocuments(root).map(({ environment }) => environment);
  return [...ua.openStreams].flatMap((stream) =>
    stream.kind === "WebSocket" && isWithin(stream.client, owners) ? stream : [],
  );
}

/** Runs once `pagehide` has fired, so a page that closes its sockets in that event stays in the back/forward cache. */
leaveWebSockets.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps";
export function leaveWebSockets(ua: Agent, root: Document): void {
  const [socket] = ua.webSocketsOfPage(root);
  if (socket) ua.evictDocument(root, refusal("bfcache-websocket", socket.url.href));
}

/** For a document that is destroyed, or a worker that ends. */
closeStreamsOf.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps";
export function closeStreamsOf(ua: Agent, environment: Environment): void {
  for (const stream of ua.openStreams) {
    if (stream.client !== environment) continue;
    if (stream.kind === "WebSocket") ua.makeWebSocketDisappear(stream, refusal("stream-page-left"));
    else ua.closeEventSource(stream, refusal("stream-page-left"));
  }
}

makeWebSocketDisappear.spec = "https://websockets.spec.whatwg.org/#make-disappear";
export function makeWebSocketDisappear(ua: Agent, socket: WebSocketRecord, why: Refusal): void {
  noteClosed(ua, socket, why); // Ours
  if (socket.connection === "connecting") ua.failWebSocketConnection(socket, why);
  else if (socket.connection === "established") ua.startWebSocketClosingHandshake(socket, 1001, "");
}
