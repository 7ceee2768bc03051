// Node's own server refuses methods that it does not know, and many headers that a scenario may want to send.
import type { Socket } from "node:net";
import type { Frame, ResponseHead, WireListener } from "../../agent/network.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { speakFrames } from "../../network/framing.ts";
import { limits } from "../../scenario/limits.ts";

export interface IncomingRequest {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderList;
  readonly body: Buffer;
}

function parseHead(text: string): Omit<IncomingRequest, "body"> {
  const [start = "", ...lines] = text.split("\r\n");
  const [method = "", target = ""] = start.split(" ");
  const pairs = lines.map((line): [string, string] => {
    const colon = line.indexOf(":");
    return [line.slice(0, colon), line.slice(colon + 1).replace(/^ /, "")];
  });
  return { method, target, headers: HeaderList.from(pairs) };
}

/** Over HTTP/1.1 a browser gives every body a length. */
function readRequests(socket: Socket, onRequest: (request: IncomingRequest) => void): void {
  let buffer = Buffer.alloc(0);
  socket.on("data", (chunk: Buffer) => {
    buffer = Buffer.concat([buffer, chunk]);
    const headEnd = buffer.indexOf("\r\n\r\n");
    if (headEnd < 0) return;
    const head = parseHead(buffer.toString("latin1", 0, headEnd));
    const end = headEnd + 4 + Number(head.headers.get("content-length") ?? 0);
    if (buffer.length < end) return;
    const body = buffer.subarray(headEnd + 4, end);
    buffer = buffer.subarray(end);
    onRequest({ ...head, body });
  });
}

function serializeHead({ status, statusText, headers }: ResponseHead, ...extra: string[]): Buffer {
  const lines = headers.all.map(({ name, value }) => `${name}: ${value}`);
  return Buffer.from([`HTTP/1.1 ${status} ${statusText}`, ...lines, ...extra, "", ""].join("\r\n"), "latin1");
}

/** A browser tries a reset connection again in silence, but gives up at once on this. */
const UNUSABLE = "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n";

export interface ResponseWriter extends WireListener {
  /** Whether all that the head promised is out. The route may hold more, but the socket is free to be reused or closed. */
  isWhole(): boolean;
}

/** Hands a socket over from HTTP to WebSocket, and gives what sends a frame on it. */
function upgrade(
  socket: Socket,
  head: ResponseHead,
  onFrame: (frame: Frame) => void,
): (frame: Frame) => void {
  socket.removeAllListeners("data").write(serializeHead(head));
  const extensions = head.headers.get("sec-websocket-extensions");
  const { send, ended } = speakFrames(socket, {
    isServer: true,
    extensions,
    maxPayload: limits.bodyBytes,
    onFrame,
  });
  // The socket's own `close` event tells the simulated server.
  ended.catch(() => {});
  return send;
}

/** Puts on a real socket what the simulated server would tell the model. `onFrame` gets a WebSocket's frames. */
function responseWriter(socket: Socket, method: string, onFrame: (frame: Frame) => void): ResponseWriter {
  let framing: "unsent" | "chunked" | "plain" = "unsent";
  let sendFrame: ((frame: Frame) => void) | undefined;
  let owed = Number.POSITIVE_INFINITY;
  const isWhole = () => owed <= 0;
  const write = (...parts: (Uint8Array | string)[]) => {
    socket.cork();
    for (const part of parts) socket.write(part);
    process.nextTick(() => socket.uncork());
  };
  return {
    isWhole,
    uploaded() {},
    interim: (head) => write(serializeHead(head)),
    frame: (frame) => sendFrame?.(frame),
    response(head) {
      if (head.status === 101) return void (sendFrame = upgrade(socket, head, onFrame));
      const hasBody = method !== "HEAD" && ![204, 205, 304].includes(head.status);
      framing = hasBody && !head.headers.has("content-length") ? "chunked" : "plain";
      if (framing === "plain") owed = hasBody ? Number(head.headers.get("content-length")) : 0;
      const extra = framing === "chunked" ? ["Transfer-Encoding: chunked"] : [];
      if (head.status === 205 && !head.headers.has("content-length")) extra.push("Content-Length: 0");
      write(serializeHead(head, ...extra));
    },
    data(chunk) {
      if (isWhole()) return;
      const bytes = toUint8Array(chunk);
      owed -= bytes.length;
      write(...(framing === "chunked" ? [`${bytes.length.toString(16)}\r\n`, bytes, "\r\n"] : [bytes]));
    },
    end: () => (sendFrame ? socket.end() : framing === "chunked" && write("0\r\n\r\n")),
    error: (reason) =>
      reason === "connection-dropped"
        ? socket.end()
        : isWhole() || socket.end(framing === "unsent" && !sendFrame ? UNUSABLE : ""),
  };
}

/** The server's end of one request, over either version of HTTP. */
export interface Responder {
  /** Whether its connection has carried a request before. */
  readonly isReused: boolean;
  writer(method: string, onFrame: (frame: Frame) => void): ResponseWriter;
  /** Turns the request away as a broken connection would. */
  refuse(): void;
  /** The listener may also be called once the response is whole. */
  onHangUp(listener: () => void): void;
}

export function serveHttp1(
  socket: Socket,
  onRequest: (request: IncomingRequest, responder: Responder) => void,
): void {
  let served = 0;
  readRequests(socket, (request) =>
    onRequest(request, {
      isReused: served++ > 0,
      writer: (method, onFrame) => responseWriter(socket, method, onFrame),
      refuse: () => socket.end(UNUSABLE),
      onHangUp: (listener) => socket.once("end", listener).once("close", listener),
    }),
  );
}
