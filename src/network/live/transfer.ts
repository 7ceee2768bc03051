import type { LookupFunction, Socket } from "node:net";
import { buildConnector, Client } from "undici";
import type { WireError } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { formatDuration } from "../../scenario/units.ts";
import { DecodingError, decodeContent } from "./decoding.ts";
import { headersOf, relayBody } from "./message.ts";
import type { LiveEvent, LiveHead, LiveRequest } from "./protocol.ts";
import { disguise, mendRequestHead } from "./request-head.ts";
import { readResponseHeads } from "./response-heads.ts";

type Emit = (event: LiveEvent) => void;

/** https://www.rfc-editor.org/rfc/rfc6761#section-6.3 */
const loopback = [
  { address: "::1", family: 6 },
  { address: "127.0.0.1", family: 4 },
];

/** Tries both loopback addresses, whatever the hosts file has. */
const toLoopback: { autoSelectFamily: boolean; lookup: LookupFunction } = {
  autoSelectFamily: true,
  lookup: (_name, _options, done) => process.nextTick(done, null, loopback),
};

const socketFaults: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the server reset the connection",
  ENOTFOUND: "the host name was not found",
  EAI_AGAIN: "the host name could not be looked up",
  UND_ERR_SOCKET: "the server closed the connection",
  ERR_SSL_WRONG_VERSION_NUMBER: "the server does not speak TLS on that port",
};

function describeFault(error: unknown): string {
  // Of several addresses, the first may be of a family that the machine lacks.
  const last = error instanceof AggregateError ? error.errors.at(-1) : error;
  const { code = "", message } = last as NodeJS.ErrnoException;
  const hint = /CERT|SIGNATURE/.test(code) ? "; NODE_EXTRA_CA_CERTS names further certificates to trust" : "";
  return socketFaults[code] ?? message.trim() + hint;
}

/** Each request has a connection of its own, so none is ever lost to, or repeated for, a stale one. */
function openClient(
  live: LiveRequest,
  signal: AbortSignal,
  given: Socket | undefined,
  onSocket: (socket: Socket) => void,
): Client {
  const connect: buildConnector.connector = given
    ? (_, done) => void Promise.resolve().then(() => done(null, given))
    : buildConnector({
        timeout: 0,
        rejectUnauthorized: live.checksCertificate,
        signal,
        ...(live.address === "localhost" && toLoopback),
      });
  return new Client(live.origin, {
    headersTimeout: 0,
    bodyTimeout: 0,
    connect: (options, done) =>
      connect({ ...options, hostname: live.address }, (...result) => {
        if (result[0] === null) onSocket(result[1]);
        done(...result);
      }),
  });
}

/** Makes one real request, and follows no redirect. Whatever goes wrong is an event. With `socket`, it connects to nothing. */
export async function transfer(
  live: LiveRequest,
  controller: AbortController,
  emit: Emit,
  socket?: Socket,
): Promise<void> {
  const { signal } = controller;
  const overdue = () => controller.abort(new Error(`it took more than ${formatDuration(live.timeout)}`));
  const timer = Number.isFinite(live.timeout) ? setTimeout(overdue, live.timeout) : undefined;
  let client: Client | undefined;
  let reason: WireError = "connection-failed";
  let codings: readonly string[] = [];
  const headers = headersOf(live);
  const onHead = (head: LiveHead, isFinal: boolean) => {
    emit({ type: isFinal ? "head" : "interim", ...head });
    if (!isFinal) return;
    reason = "body-broken";
    codings = HeaderList.from(head.headers).members("content-encoding") ?? [];
  };
  try {
    client = openClient(live, signal, socket, (socket) => {
      mendRequestHead(socket, live.body?.length ? String(live.body.length) : headers.get("content-length"));
      readResponseHeads(socket, onHead);
      emit({ type: "connected" });
    });
    // Given a URL, undici would parse the path again, and not as the model did.
    const { body } = await client.request({
      path: live.path,
      method: live.method,
      headers: headers.all.flatMap(({ name, value }) => [name, disguise(value)]),
      body: live.body,
      signal,
    });
    await relayBody(decodeContent(body, codings), live.bodyBytes, emit);
    emit({ type: "end" });
  } catch (error) {
    if (error instanceof DecodingError) reason = "body-decoding";
    emit({ type: "error", reason, detail: describeFault(signal.aborted ? signal.reason : error) });
  } finally {
    clearTimeout(timer);
    await client?.destroy();
  }
}
