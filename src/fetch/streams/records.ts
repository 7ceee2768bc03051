import type { Environment } from "../../agent/environment.ts";
import type { CloseFrame, Message } from "../../agent/network.ts";
import type { Url } from "../../infra/url.ts";
import type { FetchController } from "../records.ts";
import type { Refusal } from "../response.ts";
import type { ServerSentEvent } from "./event-stream.ts";

interface StreamRecord {
  /** Its number in the log. */
  readonly id: number;
  readonly client: Environment;
  readonly url: Url;
  /** That of its latest fetch. */
  controller: FetchController | null;
}

/** The events of an `EventSource` object. Each is called in a task of its client. */
export interface EventSourceListener {
  open(): void;
  message(event: ServerSentEvent, origin: string): void;
  error(): void;
}

/** https://html.spec.whatwg.org/multipage/server-sent-events.html#the-eventsource-interface */
export interface EventSourceRecord extends StreamRecord {
  readonly kind: "EventSource";
  readonly listener: EventSourceListener;
  readonly withCredentials: boolean;
  readyState: "connecting" | "open" | "closed";
  /** Milliseconds. */
  reconnectionTime: number;
  lastEventId: string;
}

/** The events of a `WebSocket` object. Each is called in a task of its client. */
export interface WebSocketListener {
  open(): void;
  message(message: Message): void;
  error(): void;
  close(details: { wasClean: boolean; code: number; reason: string }): void;
}

/** https://websockets.spec.whatwg.org/#the-websocket-interface */
export interface WebSocketRecord extends StreamRecord {
  readonly kind: "WebSocket";
  readonly listener: WebSocketListener;
  /** What the page sees. */
  readyState: "connecting" | "open" | "closing" | "closed";
  protocol: string;
  extensions: string;
  bufferedAmount: number;
  /** How far the protocol has got, which the page hears of a task later. */
  connection: "connecting" | "established" | "closing" | "closed";
  /** The server's Close message. */
  closeFrame: CloseFrame | null;
  /** Why the connection was failed, if it was. */
  failure: Refusal | null;
}

export type OpenStream = EventSourceRecord | WebSocketRecord;
