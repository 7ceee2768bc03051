import type { FetchEvent } from "../fetch/events.ts";
import type { StreamEvent } from "../fetch/streams/events.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { NavigableEvent } from "../navigables/events.ts";
import type { ServiceWorkerEvent } from "../service-workers/events.ts";
import type { SpeculationEvent } from "../speculation/events.ts";
import type { StorageEvent } from "../storage/events.ts";
import type { Frame, ResponseHead, WireRequest } from "./network.ts";
import type { ReasonCode } from "./reasons.ts";

type AgentEvent =
  | { type: "step"; verb: string }
  /** A record moved through its life cycle. `subject` is the record's number. */
  | { type: "transition"; machine: string; subject: number; trigger: string; from: string; to: string }
  /** Something that a browser would say in its console, or that the model leaves out. */
  | { type: "warning"; reason: ReasonCode; detail: string }
  | { type: "spec-violation"; message: string; spec: string }
  /** Logged only by an agent that traces its algorithms. */
  | { type: "call"; algorithm: string }
  | {
      type: "worker-created";
      worker: number;
      owner: number;
      kind: string;
      name: string;
      url: Url;
      origin: Origin;
    }
  | { type: "worker-terminated"; worker: number }
  | { type: "console"; environment: number; level: string; text: string }
  | { type: "uncaught-error"; environment: number; text: string; stack?: string[] }
  /** Why a page was thrown an exception, where the words that it saw are a browser's and say less. */
  | { type: "exception"; environment: number; name: string; detail: string }
  | { type: "connectivity"; online: boolean }
  | { type: "quit" };

/** What the server saw. `route` is the key that matched, or null when none did. */
type ServerEvent =
  | { type: "server-received"; request: WireRequest; route: string | null }
  | { type: "server-responded"; request: number; head: ResponseHead }
  | { type: "server-got-frame"; request: number; frame: Frame }
  /** It sends a WebSocket's frame, or more of a stream that a route has kept open. */
  | { type: "server-pushed"; request: number; frame: Frame }
  | { type: "server-finished"; request: number; outcome: "completed" | "canceled" };

/** Events hold numbers and values that never change, not live records. */
export type ModelEvent = Readonly<
  | AgentEvent
  | ServerEvent
  | FetchEvent
  | StreamEvent
  | NavigableEvent
  | StorageEvent
  | SpeculationEvent
  | ServiceWorkerEvent
>;

export type EventOf<Type extends ModelEvent["type"]> = Extract<ModelEvent, { type: Type }>;
