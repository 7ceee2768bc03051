import { createServer, type Server, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { BadInput } from "../../scenario/bad-input.ts";
import type { NodeListener, NodeServer } from "../../scenario/handlers.ts";
import type { LiveRequest } from "../live/protocol.ts";
import { Transfer } from "../live/transfer.ts";
import type { Reply } from "./reply.ts";

/** One end of a connection that is only in memory, with what apps ask of a socket. */
class MemorySocket extends Duplex {
  peer: MemorySocket = this;
  readonly remoteAddress = "127.0.0.1";
  readonly localAddress = "127.0.0.1";
  encrypted: true | undefined;

  override _read(): void {}

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.peer.push(Buffer.from(chunk));
    done();
  }

  override _final(done: () => void): void {
    this.peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.peer.push(null);
    done(error);
  }

  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }
}

/** What comes after the app's last middleware. An error that names a 4xx status is an answer, and any other is a fault. */
function finish(response: ServerResponse, reply: Reply, error: unknown): void {
  const { status, statusCode } = (error || { status: 404 }) as { status?: number; statusCode?: number };
  const code = Number(status ?? statusCode);
  if (!(code >= 400 && code < 500)) return reply.fail(error);
  if (!response.headersSent) response.writeHead(code, { "Content-Type": "text/plain" }).end();
}

/** The app as a function, or as the server that holds its listeners. */
async function unwrap(app: NodeListener | NodeServer): Promise<NodeListener | Server> {
  if (typeof app === "function") return app;
  if ("callback" in app) return app.callback();
  if (!("ready" in app)) return app;
  await app.ready();
  return app.server;
}

function listenerOf(server: Server): NodeListener {
  const listeners = server.listeners?.("request") ?? [];
  if (listeners.length === 0 && !server.listenerCount?.("upgrade"))
    throw new BadInput("it has a listen method, but it is not a node:http server with a listener");
  if (listeners.length === 0) return (_request, _response, next) => next();
  // A server's `emit` would drop the promise of a listener that rejects.
  return (request, response) =>
    Promise.all(listeners.map((listener) => listener.call(server, request, response)));
}

function serverFor(app: NodeListener, reply: Reply): Server {
  return createServer({ maxHeaderSize: 256 * 1024 }, async function serveApp(request, response) {
    // The real date would make a response look old after a `wait`.
    response.sendDate = false;
    try {
      const result = await app(request, response, (error) => finish(response, reply, error));
      if (!response.headersSent && typeof (result as Partial<Response>)?.arrayBuffer === "function")
        throw new BadInput(
          "a function with two parameters is called as a node:http listener, and this one returned a Response; " +
            "write (request) => handler(request, …)",
        );
    } catch (error) {
      reply.fail(error);
    }
  });
}

/** Has a Node app answer, over real HTTP and with no port. */
export async function askNodeApp(
  app: NodeListener | NodeServer,
  live: LiveRequest,
  reply: Reply,
): Promise<void> {
  const [near, far] = [new MemorySocket({ allowHalfOpen: false }), new MemorySocket()];
  [near.peer, far.peer] = [far, near];
  if (live.origin.startsWith("https:")) far.encrypted = true;
  const own = await unwrap(app);
  const server = serverFor(typeof own === "function" ? own : listenerOf(own), reply);
  if (typeof own !== "function" && own.listenerCount("upgrade") > 0)
    server.on("upgrade", (...args) => own.emit("upgrade", ...args));
  server.emit("connection", far);
  const transfer = new Transfer(live, (event) => reply.add(event), reply.controller);
  reply.sendFrame = (frame) => transfer.send(frame);
  return transfer.run(near as unknown as Socket);
}
