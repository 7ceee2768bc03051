import type { ReasonCode } from "../../agent/reasons.ts";
import type { Url } from "../../infra/url.ts";
import type { OpenStream } from "./records.ts";

/** What becomes of an `EventSource` or a `WebSocket`, as its page sees it. `stream` is its number. */
export type StreamEvent =
  | { type: "stream-created"; stream: number; client: number; kind: OpenStream["kind"]; url: Url }
  | { type: "stream-opened"; stream: number }
  /** The page gets a message. `name` is an event's type, or `text` or `binary`. */
  | { type: "stream-message"; stream: number; name: string }
  | { type: "stream-reconnecting"; stream: number; delay: number }
  /** `reason` is null if the page itself closed it. */
  | { type: "stream-closed"; stream: number; reason: ReasonCode | null; detail: string };
