import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { createCertificate } from "./certificate.ts";
import { type IncomingRequest, type Responder, serveHttp1 } from "./http1.ts";
import { serveHttp2 } from "./http2.ts";

export type RequestHandler = (request: IncomingRequest, scheme: string, responder: Responder) => void;

const TLS_HANDSHAKE = 0x16;
const SOCKS = 5;

/** One port of 127.0.0.1 that stands for every host, over both HTTP and HTTPS. It is also a SOCKS proxy that leads only to itself. */
export class LoopbackServer {
  readonly #certificate = createCertificate();
  readonly #sockets = new Set<Socket>();
  readonly #plain = createServer({ noDelay: true }, (socket) => this.#accept(socket));
  readonly #secure = createTlsServer(
    {
      ...this.#certificate,
      ALPNCallback: ({ servername, protocols }) =>
        protocols.includes("h2") && this.hasHttp2(servername) ? "h2" : "http/1.1",
    },
    (socket) => this.#serve(socket, "https", socket.alpnProtocol === "h2" ? serveHttp2 : serveHttp1),
  );
  /** Whether a host speaks HTTP/2. A TLS handshake does not tell the port. */
  hasHttp2: (host: string) => boolean = () => false;
  /** With none, every request is refused. */
  handler: RequestHandler | null = null;
  /** When a connection last opened or closed, or a request came. */
  lastActive = 0;

  static async start(): Promise<LoopbackServer> {
    const server = new LoopbackServer();
    await once(server.#plain.listen(0, "127.0.0.1"), "listening");
    return server;
  }

  get port(): number {
    return (this.#plain.address() as AddressInfo).port;
  }

  get fingerprint(): string {
    return this.#certificate.fingerprint;
  }

  hangUp(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  close(): void {
    this.#plain.close();
    this.hangUp();
  }

  #accept(socket: Socket): void {
    this.#sockets.add(socket);
    this.lastActive = performance.now();
    socket.on("error", () => socket.destroy()).on("close", () => this.#sockets.delete(socket));
    this.#awaitProtocol(socket);
  }

  /** The address that is asked for goes unread, since each request names its own host. https://www.rfc-editor.org/rfc/rfc1928 */
  #actAsProxy(socket: Socket): void {
    socket.write(Uint8Array.of(SOCKS, 0));
    socket.once("data", () => {
      socket.write(Uint8Array.of(SOCKS, 0, 0, 1, 127, 0, 0, 1, 0, 0));
      this.#awaitProtocol(socket);
    });
  }

  #awaitProtocol(socket: Socket): void {
    socket.once("data", (first: Buffer) => {
      if (first[0] === SOCKS) return this.#actAsProxy(socket);
      socket.pause().unshift(first);
      if (first[0] === TLS_HANDSHAKE) this.#secure.emit("connection", socket);
      else this.#serve(socket.resume(), "http", serveHttp1);
    });
  }

  #serve(socket: Socket, scheme: string, serve: typeof serveHttp1): void {
    const touch = () => (this.lastActive = performance.now());
    touch();
    socket.setMaxListeners(0);
    socket.on("error", () => socket.destroy()).on("close", touch);
    serve(socket, (request, responder) => {
      touch();
      if (this.handler) this.handler(request, scheme, responder);
      else responder.refuse();
    });
  }
}
