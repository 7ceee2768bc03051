import { LimitExceeded } from "./errors.ts";
import type { ModelEvent } from "./events.ts";

export interface LogEntry<Event extends ModelEvent = ModelEvent> {
  /** The entry's index in the log. */
  readonly seq: number;
  readonly time: number;
  /** The scenario step during which it happened, from 1. */
  readonly step: number;
  /** The `seq` of the entry that led to it, or -1. */
  readonly cause: number;
  readonly event: Event;
}

export class Log {
  readonly entries: LogEntry[] = [];
  step = 0;
  /** The cause of whatever is logged or queued next. */
  cause = -1;
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  append(time: number, event: ModelEvent): void {
    const seq = this.entries.length;
    if (seq >= this.#limit) throw new LimitExceeded(`The scenario logged more than ${this.#limit} events`);
    this.entries.push({ seq, time, step: this.step, cause: this.cause, event });
    this.cause = seq;
  }
}
