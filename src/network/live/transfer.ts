import { buildConnector, Client } from "undici";
import type { WireError } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { formatDuration } from "../../scenario/units.ts";
import { disguise, passControlBytes, reveal } from "./control-bytes.ts";
import { acceptEncoding, DecodingError, decodeContent } from "./decoding.ts";
import type { HeaderPairs, LiveEvent, LiveRequest } from "./protocol.ts";

type Emit = (event: LiveEvent) => void;

/** Chromium's limit. Node's own is 16 KiB. */
const MOST_HEADER_BYTES = 256 * 1024;

/** The headers that the model leaves to the network. */
const defaultHeaders: HeaderPairs = [
  ["User-Agent", "Mozilla/5.0 (X11; Linux x86_64) uasim"],
  ["Accept-Language", "en-US,en;q=0.9"],
  ["Accept-Encoding", acceptEncoding],
];

const socketFaults: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the server reset the connection",
  ENOTFOUND: "the host name was not found",
  EAI_AGAIN: "the host name could not be looked up",
  UND_ERR_SOCKET: "the server closed the connection",
  ERR_SSL_WRONG_VERSION_NUMBER: "the server does not speak TLS on that port",
};

function describeFault(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const hint = /CERT|SIGNATURE/.test(code) ? "; NODE_EXTRA_CA_CERTS names further certificates to trust" : "";
  return socketFaults[code] ?? message.trim() + hint;
}

function pairs(raw: unknown): HeaderPairs {
  const flat = raw as string[];
  return flat.flatMap((name, index) =>
    index % 2 === 0 ? [[name, reveal(flat[index + 1] ?? "").replace(/[\t ]+$/, "")]] : [],
  );
}

/** Each request has a connection of its own, so none is ever lost to, or repeated for, a stale one. */
function openClient(live: LiveRequest, signal: AbortSignal, emit: Emit): Client {
  const connect = buildConnector({ timeout: 0, rejectUnauthorized: live.checksCertificate, signal });
  return new Client(live.origin, {
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: MOST_HEADER_BYTES,
    connect: (options, done) =>
      connect({ ...options, hostname: live.address }, (...result) => {
        if (result[0] === null) {
          passControlBytes(result[1], MOST_HEADER_BYTES);
          emit({ type: "connected" });
        }
        done(...result);
      }),
  });
}

async function receiveHead(live: LiveRequest, client: Client, signal: AbortSignal, emit: Emit) {
  const given = HeaderList.from(live.headers);
  const headers = new HeaderList();
  // Browsers send the values of one name on one line.
  for (const { name, key } of given.all) headers.appendIfAbsent(name, given.get(key) ?? "");
  for (const [name, value] of defaultHeaders) headers.appendIfAbsent(name, value);
  // Given a URL, undici would parse the path again, and not as the model did.
  const response = await client.request({
    path: live.path,
    method: live.method,
    headers: headers.all.flatMap(({ name, value }) => [name, disguise(value)]),
    body: live.body,
    signal,
    responseHeaders: "raw",
    onInfo: (info) =>
      emit({ type: "interim", status: info.statusCode, statusText: "", headers: pairs(info.headers) }),
  });
  const head = {
    status: response.statusCode,
    statusText: reveal(response.statusText),
    headers: pairs(response.headers),
  };
  emit({ type: "head", ...head });
  return { body: response.body, codings: HeaderList.from(head.headers).members("content-encoding") ?? [] };
}

/** Makes one real request, and follows no redirect. Whatever goes wrong is an event. */
export async function transfer(live: LiveRequest, controller: AbortController, emit: Emit): Promise<void> {
  const { signal } = controller;
  const overdue = () => controller.abort(new Error(`it took more than ${formatDuration(live.timeout)}`));
  const timer = setTimeout(overdue, live.timeout);
  let client: Client | undefined;
  let reason: WireError = "connection-failed";
  try {
    client = openClient(live, signal, emit);
    const { body, codings } = await receiveHead(live, client, signal, emit);
    reason = "body-broken";
    let room = live.bodyBytes;
    for await (const chunk of decodeContent(body, codings)) {
      room -= chunk.length;
      if (room < 0) throw new Error(`it is past the limit of ${live.bodyBytes} bytes`);
      emit({ type: "data", chunk: new Uint8Array(chunk) });
    }
    emit({ type: "end" });
  } catch (error) {
    if (error instanceof DecodingError) reason = "body-decoding";
    emit({ type: "error", reason, detail: describeFault(signal.aborted ? signal.reason : error) });
  } finally {
    clearTimeout(timer);
    await client?.destroy();
  }
}
