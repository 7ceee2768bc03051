import type { Place } from "../../scenario/bad-input.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Hit, Search, Tally } from "./search.ts";

/** How many cases of one id are shrunk. Shrinking can end in a local minimum, so the best of a few is kept. */
export const ATTEMPTS = 3;

/** The cells that all workers share, which the main thread sets. */
export const orders = { stopCases: 0, stopShrinking: 1, length: 2 } as const;

/** The cells of one worker, which the main thread can read even when the worker is stuck or dead. */
export const vitals = { pulse: 0, position: 1, length: 2 } as const;

/** The pulse of a worker that is in its search's `prepare`. */
export const PREPARING = -2;

export const SEARCH_THREAD = "--search-thread";

export interface Setup {
  /** The URL of the program that a worker runs, with the argument `SEARCH_THREAD`. It must call `serveCampaign`. */
  readonly program: string;
  /** Tells that program which search to make. */
  readonly search: string;
  readonly config: unknown;
  readonly seed: number;
  readonly orders: Int32Array;
}

export interface Sighting extends Hit {
  readonly case: number;
}

export interface Batch {
  runs: number;
  steps: number;
  readonly tally: Tally;
  readonly sightings: Sighting[];
}

/** What a worker can be asked, and what it answers. */
export interface Tasks {
  describe(): Search["catalogue"];
  judge(cases: readonly number[]): Batch;
  shrink(hit: Hit): Hit;
  finish(hit: Hit): Hit;
  /** Runs a case, and sends its scenario each time that it grows. */
  narrate(index: number): void;
}

export type Reply =
  | { type: "ready" }
  | { type: "growth"; scenario: Scenario }
  | { type: "result"; value: unknown }
  | { type: "bad-input"; reason: string; place: Place | undefined };
