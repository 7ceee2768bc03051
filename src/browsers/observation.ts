import type { RequestReport } from "../runner/result.ts";
import type { Json } from "../scenario/types.ts";

/** What can be seen from outside, by name: `fetch a: status`, `document tab: url`, `threw`. */
export type Facts = Record<string, Json>;

export type SeenRequest = Pick<RequestReport, "method" | "url" | "headers" | "bodyBytes" | "outcome">;

/** How things stand once a step has settled. */
export interface Observation {
  /** All that have reached the server so far. */
  readonly requests: readonly SeenRequest[];
  readonly facts: Facts;
  /** The beginnings of the names of facts that could not be read this time. */
  readonly unread?: readonly string[];
}

export interface Prediction extends Observation {
  /** The model's clock. */
  readonly time: number;
}

/** A browser cannot do or show what a step asks for. */
export class NotObservable extends Error {
  override readonly name = "NotObservable";
}

/** The same, where a slower try may get further. */
export class Stalled extends NotObservable {}

export interface RunConditions {
  /** The model's clock after each step. */
  readonly times: readonly number[];
  /** The indexes of the steps in which the model checks for a new service worker by itself. */
  readonly updateChecks?: readonly number[];
  /** 1 for a first try. A larger number allows the browser that many times as long for everything. */
  readonly slowness: number;
  /** The most real time that one step may wait for. */
  readonly longestWait: number;
  /** The index of a wait that is slept out though that is not known to matter. */
  readonly sleptWait?: number;
}

/** One scenario under way in a real browser. */
export interface BrowserRun {
  /** Starts `steps[index]`, and gives the facts of its own result. Throws `NotObservable`. */
  perform(index: number): Promise<Facts>;
  /** Waits until the browser has been idle for a moment, and looks at it. */
  observe(): Promise<Observation>;
  /** Whether real time has overtaken the scenario's, so that a difference may be the machine's fault. */
  readonly isLate: boolean;
  /** How long it has slept so far, in milliseconds. */
  readonly idleTime: number;
  end(): Promise<void>;
}

/** The facts of one named thing. */
export function factsOf(kind: string, name: string, values: Record<string, Json | undefined>): Facts {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) =>
      value === undefined ? [] : [[`${kind} ${name}: ${key}`, value]],
    ),
  );
}
