import type { Agent } from "../agent/agent.ts";
import type { EventOf, ModelEvent } from "../agent/events.ts";
import type { LogEntry } from "../agent/log.ts";
import type { CheckerState } from "./state/checker-state.ts";

declare module "../agent/patch.ts" {
  interface Patch {
    /** Checked beside the built-in ones wherever the patch is applied. One with a built-in's id replaces it. */
    readonly invariants?: readonly Invariant[];
    /** The invariants that it knowingly breaks, by id, each with the reason. A run does not warn of those. */
    readonly breaks?: Readonly<Record<string, string>>;
  }
}

/** What an invariant sees of one run. */
export interface Check<State = unknown> {
  /** What the log has shown so far, the present entry included. */
  readonly books: CheckerState;
  /** The entry in hand. At a settled point, the last one. */
  readonly entry: LogEntry;
  /** This invariant's own notes on this run. */
  readonly state: State;
  /** The model, for testing its claims. It is ahead of the books except at a settled point. Do not change it. */
  readonly ua: Agent;
  /** Reports the invariant as broken at `entry`. Only its first report in a run is kept. */
  readonly fail: (message: string) => void;
}

export type Watchers<State> = {
  readonly [Type in ModelEvent["type"]]?: (event: EventOf<Type>, check: Check<State>) => void;
};

/** Something that holds in every run. */
export interface Invariant {
  readonly id: string;
  /** What holds, as a sentence. */
  readonly summary: string;
  /** A link to the text that promises it. */
  readonly spec?: string;
  readonly state?: () => unknown;
  readonly on?: Watchers<never>;
  readonly settled?: (check: Check<never>) => void;
}

export interface InvariantDefinition<State> extends Invariant {
  /** Makes `check.state`, once for each run. */
  readonly state?: () => State;
  /** By event type: called for each such entry of the log, in order. */
  readonly on?: Watchers<State>;
  /** Called whenever nothing more can happen without time passing. */
  readonly settled?: (check: Check<State>) => void;
}

export function defineInvariant<State = undefined>(definition: InvariantDefinition<State>): Invariant {
  return definition;
}

export interface Violation {
  /** The invariant's id. */
  readonly id: string;
  readonly message: string;
  readonly spec: string | undefined;
  /** Where it showed. `entry.step` is the scenario's step, from 1. */
  readonly entry: LogEntry;
}

/** An invariant's own code threw. */
export class InvariantError extends Error {
  override readonly name = "InvariantError";
}
