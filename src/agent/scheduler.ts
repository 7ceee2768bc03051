import { hashText } from "../infra/hash.ts";
import { getOrCreate } from "../infra/lists.ts";

/** Something that could run next. Its key is `step|actor|kind|occurrence`, whatever else has run. */
export interface Candidate {
  readonly key: string;
  /** Those that share a lane keep their order. Lane 0 is ordered with nothing. */
  readonly lane: number;
  /** The scheduler's own note on it, or -1. */
  priority: number;
}

/** Makes every free choice. Index 0 is always the default. An agent with no scheduler takes the default. */
export interface Scheduler {
  /** Picks among two or more candidates. `queued` has those that wait behind them too. */
  pick(candidates: readonly Candidate[], queued: readonly Candidate[]): number;
  /** Told of each task of an event loop before it runs, whether or not there was a choice. */
  beforeTask?(key: string): void;
  /** Settles one "the user agent may". */
  choose(key: string, options: number): number;
}

/** One choice that was not the default. A list of these is a schedule. */
export type Departure =
  { readonly run: string; readonly before: string } | { readonly choose: string; readonly option: number };

/** In a scenario's schedule, it has a seed make every choice. */
export interface Shuffle {
  readonly shuffle: number;
}

/** Runs the candidate whose key has the highest hash under `seed`. */
export function randomScheduler(seed: number): Scheduler {
  return {
    pick(candidates) {
      let best = 0;
      let highest = -1;
      for (let index = 0; index < candidates.length; index++) {
        const candidate = candidates[index] as Candidate;
        if (candidate.priority < 0) candidate.priority = hashText(seed, candidate.key) >>> 2;
        if (candidate.priority <= highest) continue;
        best = index;
        highest = candidate.priority;
      }
      return best;
    },
    choose: (key, options) => hashText(seed, key) % options,
  };
}

/** Follows a schedule, and the default order wherever it says nothing that applies. */
export function replayScheduler(schedule: readonly Departure[]): Scheduler {
  const overtakers = new Map<string, string[]>();
  const chosen = new Map<string, number>();
  for (const departure of schedule) {
    if ("run" in departure) getOrCreate(overtakers, departure.before, () => []).push(departure.run);
    else chosen.set(departure.choose, departure.option);
  }
  return {
    pick(candidates) {
      for (const key of overtakers.get(candidates[0]?.key ?? "") ?? []) {
        const index = candidates.findIndex((candidate) => candidate.key === key);
        if (index > 0) return index;
      }
      return 0;
    },
    choose: (key, options) => Math.min(chosen.get(key) ?? 0, options - 1),
  };
}
