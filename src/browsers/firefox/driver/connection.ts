import { once } from "node:events";
import { WebSocket } from "undici";
import type { Commands, Event, Message } from "webdriver-bidi-protocol";

/** The browser has refused a command, or is gone. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
}

/** A WebDriver BiDi connection. https://w3c.github.io/webdriver-bidi/#transport */
export class Connection {
  onEvent: ((event: Event) => void) | null = null;
  readonly #socket: WebSocket;
  readonly #waiting = new Map<
    number | null,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  #lastId = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => this.#receive(JSON.parse(data)));
    socket.addEventListener("close", () => {
      for (const waiting of this.#waiting.values())
        waiting.reject(new ProtocolError("the browser has closed"));
    });
  }

  static async open(url: string): Promise<Connection> {
    const socket = new WebSocket(url);
    await once(socket, "open");
    return new Connection(socket);
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  send<Method extends keyof Commands>(
    method: Method,
    params: Commands[Method]["params"],
  ): Promise<Commands[Method]["returnType"]> {
    if (!this.isOpen) return Promise.reject(new ProtocolError("the browser has closed"));
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  #receive(message: Message): void {
    if (message.type === "event") return this.onEvent?.(message);
    const waiting = this.#waiting.get(message.id);
    this.#waiting.delete(message.id);
    if (message.type === "success") waiting?.resolve(message.result);
    else waiting?.reject(new ProtocolError(`${message.error}: ${message.message}`));
  }
}
