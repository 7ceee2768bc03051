import type { Bytes } from "../infra/bytes.ts";
import type { HeaderList } from "../infra/header-list.ts";
import type { Url } from "../infra/url.ts";
import type { Agent } from "./agent.ts";

/** One HTTP request as it leaves the browser. Nothing changes it afterwards. */
export interface WireRequest {
  readonly id: number;
  /** The fetch that it belongs to. Redirect hops and preflights share their fetch's number. */
  readonly fetch: number;
  readonly isPreflight: boolean;
  readonly method: string;
  /** Without fragment or credentials. */
  readonly url: Url;
  readonly headers: HeaderList;
  readonly body: Bytes | null;
  /** Whether its connection has carried a request before. */
  readonly isReused?: boolean;
}

export interface ResponseHead {
  readonly status: number;
  readonly statusText: string;
  /** The model does not change this list, so it can be shared between responses. */
  readonly headers: HeaderList;
}

export interface Message {
  readonly type: "text" | "binary";
  readonly data: Bytes;
}

export interface CloseFrame {
  readonly type: "close";
  readonly code: number | null;
  readonly reason: string;
}

/** What either end of a WebSocket sends. */
export type Frame = Message | CloseFrame;

/** Called in this order, and never from inside `send`. `error` may come at any point, and is the last. */
export interface WireListener {
  uploaded(): void;
  interim(head: ResponseHead): void;
  response(head: ResponseHead): void;
  data(chunk: Bytes): void;
  /** In place of `data`, after a 101. */
  frame(frame: Frame): void;
  /** A network that has undone a content coding says how many bytes came before it did. */
  end(encodedSize?: number): void;
  error(reason: WireError): void;
}

export type WireError =
  "connection-failed" | "connection-dropped" | "offline" | "upload-failed" | "body-broken" | "body-decoding";

export interface Connection {
  /** The client hangs up. It is called at most once, and never after `end` or `error`. */
  cancel(): void;
  /** Hands over at once the rest of a response that came with its head, if there is one. */
  drain(): void;
  /** Only after a 101. */
  transmit?(frame: Frame): void;
}

/** An ALPN protocol ID. */
export type Protocol = "http/1.1" | "h2";

/** What a browser finds out about a server by connecting to it. */
export interface ServerTraits {
  /** Null if nothing says. */
  readonly protocol: Protocol | null;
  /** The milliseconds that a new connection takes. */
  readonly connectDelay: number;
}

/** The far side of the wire. It logs the `server-` events. */
export interface Network {
  serverAt(url: Url): ServerTraits;
  send(ua: Agent, request: WireRequest, listener: WireListener): Connection;
}
