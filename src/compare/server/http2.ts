import { constants, createServer, type ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import type { ResponseHead } from "../../agent/network.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { HeaderList } from "../../infra/header-list.ts";
import type { IncomingRequest, Responder } from "./http1.ts";

/** HTTP/2 forbids these. */
const OF_CONNECTION = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade)$/;

function fieldsOf({ status, headers }: ResponseHead): Record<string, number | string[]> {
  const keys = headers.all.map(({ key }) => key).filter((key) => !OF_CONNECTION.test(key));
  return { ":status": status, ...Object.fromEntries(keys.map((key) => [key, headers.lines(key)])) };
}

function responder(stream: ServerHttp2Stream, socket: Socket, isReused: boolean): Responder {
  const ifOpen = (write: () => unknown) => stream.closed || stream.destroyed || write();
  return {
    isReused,
    onHangUp: (listener) => stream.once("close", listener),
    refuse: () => stream.close(constants.NGHTTP2_INTERNAL_ERROR),
    writer: () => ({
      isWhole: () => stream.writableFinished && stream.rstCode === 0,
      uploaded() {},
      frame() {},
      interim: (head) => ifOpen(() => stream.additionalHeaders(fieldsOf(head))),
      response: (head) => ifOpen(() => stream.respond(fieldsOf(head))),
      data: (chunk) => ifOpen(() => stream.writable && stream.write(toUint8Array(chunk))),
      end: () => ifOpen(() => stream.end()),
      error: (reason) =>
        reason === "connection-dropped" ? socket.destroy() : stream.destroy(new Error(reason)),
    }),
  };
}

/** Serves a TLS socket that has agreed on HTTP/2. */
export function serveHttp2(
  socket: Socket,
  onRequest: (request: IncomingRequest, responder: Responder) => void,
): void {
  let served = 0;
  const server = createServer({ settings: { maxConcurrentStreams: 100 } }).on("stream", (stream, fields) => {
    const [chunks, isReused]: [Buffer[], boolean] = [[], served++ > 0];
    const pairs = Object.entries(fields).flatMap(([name, value]): [string, string][] =>
      name === ":authority" ? [["host", String(value)]] : name.startsWith(":") ? [] : [[name, String(value)]],
    );
    const head = {
      method: fields[":method"] ?? "",
      target: fields[":path"] ?? "",
      headers: HeaderList.from(pairs),
    };
    stream
      .on("error", () => {})
      .on("data", (chunk: Buffer) => chunks.push(chunk))
      .on(
        "end",
        () =>
          stream.aborted ||
          onRequest({ ...head, body: Buffer.concat(chunks) }, responder(stream, socket, isReused)),
      );
  });
  server.emit("connection", socket);
}
