import type { Agent } from "../../agent/agent.ts";
import { withScheme } from "../../infra/url.ts";
import { createRequest, type Request } from "../request.ts";
import { type Refusal, type Response, refusal, unfiltered } from "../response.ts";
import { acceptValueFor, socketKey } from "./handshake-keys.ts";
import type { WebSocketRecord } from "./records.ts";

createWebSocketRequest.spec = "https://websockets.spec.whatwg.org/#concept-websocket-establish";
export function createWebSocketRequest(
  _ua: Agent,
  { id, url, client }: WebSocketRecord,
  protocols: readonly string[],
): Request {
  const requestUrl = withScheme(url, url.scheme === "ws" ? "http" : "https");
  const request = createRequest(requestUrl, client, {
    source: "websocket",
    record: id,
    serviceWorkersMode: "none",
    referrer: "no-referrer",
    mode: "websocket",
    credentialsMode: "include",
    cacheMode: "no-store",
    redirectMode: "error",
  });
  const { headerList } = request;
  headerList.append("Upgrade", "websocket");
  headerList.append("Connection", "Upgrade");
  headerList.append("Sec-WebSocket-Key", socketKey(id));
  headerList.append("Sec-WebSocket-Version", "13");
  if (protocols.length > 0) headerList.append("Sec-WebSocket-Protocol", protocols.join(", "));
  headerList.append("Sec-WebSocket-Extensions", "permessage-deflate; client_max_window_bits");
  return request;
}

establishWebSocketConnection.spec = "https://websockets.spec.whatwg.org/#concept-websocket-establish";
export function establishWebSocketConnection(
  ua: Agent,
  socket: WebSocketRecord,
  protocols: readonly string[],
): void {
  const request = ua.createWebSocketRequest(socket, protocols);
  const processResponse = (response: Response): void => {
    if (socket.connection !== "connecting") return;
    const refused = response.error ?? ua.checkWebSocketHandshake(request, unfiltered(response));
    if (refused) return ua.failWebSocketConnection(socket, refused);
    const { headerList } = unfiltered(response);
    socket.connection = "established";
    ua.announceWebSocket(
      socket,
      headerList.get("sec-websocket-protocol") ?? "",
      headerList.get("sec-websocket-extensions") ?? "",
    );
    ua.runtime.begin(socket.url.href, "frames", ua.readWebSocketFrames(socket));
  };
  socket.controller = ua.fetch(request, { useParallelQueue: true, processResponse });
}

checkWebSocketHandshake.spec = "https://www.rfc-editor.org/rfc/rfc6455#section-4.1";
export function checkWebSocketHandshake(
  _ua: Agent,
  { headerList: asked }: Request,
  { status, headerList }: Response,
): Refusal | null {
  const refuse = (detail: string): Refusal => refusal("socket-handshake", detail);
  if (status !== 101) return refuse(`its status is ${status}`);
  if (headerList.get("upgrade")?.toLowerCase() !== "websocket") return refuse("Upgrade is not websocket");
  if (!headerList.members("connection")?.some((token) => token.toLowerCase() === "upgrade"))
    return refuse("Connection is not Upgrade");
  if (headerList.get("sec-websocket-accept") !== acceptValueFor(asked.get("sec-websocket-key") ?? ""))
    return refuse("Sec-WebSocket-Accept does not fit the key");
  const extensions = headerList.members("sec-websocket-extensions") ?? [];
  if (extensions.length > 1 || extensions.some((one) => !/^permessage-deflate\s*(;|$)/.test(one)))
    return refuse("it names an extension that was not offered");
  const [offered, chosen] = [
    asked.members("sec-websocket-protocol"),
    headerList.get("sec-websocket-protocol"),
  ];
  if (chosen === null) return offered === null ? null : refuse("it chooses none of the subprotocols");
  return offered?.includes(chosen) ? null : refuse(`the subprotocol ${chosen} was not offered`);
}
