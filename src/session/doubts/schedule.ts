import type { Departure, Shuffle } from "../../agent/scheduler.ts";
import { randomScheduler, replayScheduler, type Scheduler } from "../../agent/scheduler.ts";
import type { Doubt } from "./doubts.ts";

/** Follows a scenario's schedule, and notes whether any of it applied. */
export class FollowedSchedule implements Scheduler {
  readonly #replay: Scheduler;
  #isIdle: boolean;

  constructor(schedule: readonly (Departure | Shuffle)[]) {
    const shuffle = schedule.find((entry) => "shuffle" in entry);
    const departures = schedule.filter((entry): entry is Departure => !("shuffle" in entry));
    this.#replay = shuffle ? randomScheduler(shuffle.shuffle) : replayScheduler(departures);
    this.#isIdle = departures.some((departure) => "run" in departure || departure.option > 0);
  }

  get doubts(): Doubt[] {
    const text = "nothing in the schedule applies, so this ran in the default order";
    return this.#isIdle ? [{ index: 0, reason: "unused-schedule", text }] : [];
  }

  pick(...choice: Parameters<Scheduler["pick"]>): number {
    return this.#noted(this.#replay.pick(...choice));
  }

  choose(key: string, options: number): number {
    return this.#noted(this.#replay.choose(key, options));
  }

  #noted(option: number): number {
    if (option > 0) this.#isIdle = false;
    return option;
  }
}
