import type { Message } from "../../agent/network.ts";
import type { WebSocketRecord } from "../../fetch/streams/records.ts";
import { toUint8Array, utf8Encode } from "../../infra/bytes.ts";
import { defineInterface, innerOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { Blob } from "./blob.ts";
import { noPorts } from "./event-source.ts";

const READY_STATES = { connecting: 0, open: 1, closing: 2, closed: 3 };

/** https://websockets.spec.whatwg.org/#the-websocket-interface */
export class WebSocket extends PlatformObject {
  readonly #socket: WebSocketRecord;
  #binaryType = "blob";

  constructor(scope: Scope, url: string, protocols: readonly string[]) {
    super(scope);
    this.#socket = scope.callModel((ua, client) =>
      ua.createWebSocket(client, url, protocols, {
        open: () => this.fire("open"),
        error: () => this.fire("error"),
        close: (details) => this.fire("close", { as: "CloseEvent", ...details }),
        message: (message) => this.#receive(message),
      }),
    );
  }

  get url(): string {
    return this.#socket.url.href;
  }

  get readyState(): number {
    return READY_STATES[this.#socket.readyState];
  }

  get bufferedAmount(): number {
    return this.#socket.bufferedAmount;
  }

  get extensions(): string {
    return this.#socket.extensions;
  }

  get protocol(): string {
    return this.#socket.protocol;
  }

  get binaryType(): string {
    return this.#binaryType;
  }

  set binaryType(type: string) {
    if (type === "blob" || type === "arraybuffer") this.#binaryType = type;
  }

  send(message: Message): void {
    this.scope.callModel((ua) => ua.sendOnWebSocket(this.#socket, message));
  }

  close(code?: number, reason?: string): void {
    this.scope.callModel((ua) => ua.closeWebSocket(this.#socket, code, reason));
  }

  #receive(message: Message): void {
    const origin = this.#socket.url.origin.serialized;
    this.fire("message", {
      as: "MessageEvent",
      data: this.#dataOf(message),
      origin,
      ports: noPorts(this.scope),
    });
  }

  #dataOf({ type, data }: Message): unknown {
    // A byte order mark is part of the text.
    if (type === "text") return Buffer.from(toUint8Array(data)).toString();
    if (this.#binaryType === "blob") return new Blob(this.scope, data).wrapper;
    return this.scope.createBytes(toUint8Array(data)).buffer;
  }
}

/** `(BufferSource or Blob or USVString)` */
function message(value: unknown): Message {
  const blob = innerOf(value, Blob);
  if (blob) return { type: "binary", data: blob.content };
  if (idl.isBufferSource(value)) return { type: "binary", data: idl.BufferSource(value).slice() };
  return { type: "text", data: utf8Encode(idl.USVString(value)) };
}

/** `(DOMString or sequence<DOMString>)` */
function protocolList(value: unknown): string[] {
  return idl.trySequence(value, idl.DOMString) ?? [idl.DOMString(value)];
}

/** `[Clamp] unsigned short` */
function closeCode(value: unknown): number {
  return Math.min(Math.max(idl.clampedLongLong(value), 0), 0xffff);
}

defineInterface(WebSocket, {
  name: "WebSocket",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, idl.optional(protocolList, [])],
    (scope, url, protocols) => new WebSocket(scope, url, protocols),
  ),
  constants: { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 },
  attributes: ["url", "readyState", "bufferedAmount", "extensions", "protocol"],
  writable: { binaryType: idl.DOMString },
  operations: { send: [message], close: [idl.optional(closeCode), idl.optional(idl.USVString)] },
  handlers: ["open", "message", "error", "close"],
});
