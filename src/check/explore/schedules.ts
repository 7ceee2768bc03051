import type { Candidate, Scheduler } from "../../agent/scheduler.ts";
import type { Session } from "../../session/session.ts";
import { Fingerprint } from "./fingerprint.ts";

/** A schedule: its parent's departures, and then `option` at the choice numbered `at`. */
interface Branch {
  readonly parent: Branch | null;
  readonly at: number;
  readonly option: number;
  readonly departures: number;
}

/** The scheduler of one run. It follows a branch, takes the default after that, and notes where else it could go. */
export class Probe implements Scheduler {
  readonly branch: Branch;
  /** The new choices after the branch's last departure, with their numbers of options. */
  readonly forks: { at: number; options: number }[] = [];
  readonly #options = new Map<number, number>();
  readonly #seen: Set<string> | null;
  #fingerprint: Fingerprint | null = null;
  #choices = 0;
  #isOnKnownGround = false;

  constructor(branch: Branch, seen: Set<string> | null) {
    this.branch = branch;
    this.#seen = seen;
    for (let link: Branch | null = branch; link !== null; link = link.parent)
      this.#options.set(link.at, link.option);
  }

  /** Call it before the first step. */
  watch(session: Session): void {
    if (this.#seen !== null) this.#fingerprint = new Fingerprint(session);
  }

  beforeTask(key: string): void {
    if (!this.#isOnKnownGround) this.#fingerprint?.noteTask(key);
  }

  pick(candidates: readonly Candidate[], queued: readonly Candidate[]): number {
    if (this.#choices > this.branch.at && !this.#isOnKnownGround && this.#fingerprint && this.#seen) {
      const { size } = this.#seen;
      this.#isOnKnownGround = this.#seen.add(this.#fingerprint.of(queued)).size === size;
    }
    return this.#next(candidates.length);
  }

  /** What the agent chose may not show in the log, so it goes into the state. */
  choose(key: string, options: number): number {
    const option = this.#next(options);
    this.#fingerprint?.noteChoice(`${key} ${option}`);
    return option;
  }

  #next(options: number): number {
    const at = this.#choices++;
    if (at > this.branch.at && !this.#isOnKnownGround) this.forks.push({ at, options });
    return this.#options.get(at) ?? 0;
  }
}

export interface Bounds {
  /** The most schedules to run. */
  readonly runs: number;
  /** The most choices of one schedule that depart from the default. */
  readonly departures: number;
  /** Runs every schedule, even from a state that another has reached. */
  readonly isExhaustive?: boolean | undefined;
}

/** Gives a scenario's schedules one at a time, those with fewer departures first. Each must be run before the next. */
export class ScheduleSearch implements Iterable<Probe> {
  runs = 0;
  /** The departures of the latest schedule, which is the most so far. */
  departures = 0;
  /** The bound that kept a schedule from being run, if one has. */
  cutBy: "runs" | "departures" | null = null;
  readonly #bounds: Bounds;
  #level: Branch[] = [{ parent: null, at: -1, option: 0, departures: 0 }];
  #admitted = 1;

  constructor(bounds: Bounds) {
    this.#bounds = bounds;
  }

  /** Whether there is no schedule left that could show anything new. */
  get isComplete(): boolean {
    return this.cutBy === null && this.runs === this.#admitted;
  }

  *[Symbol.iterator](): Generator<Probe> {
    const seen = this.#bounds.isExhaustive ? null : new Set<string>();
    while (this.#level.length > 0) {
      const level = this.#level;
      this.#level = [];
      for (const branch of level) {
        const probe = new Probe(branch, seen);
        this.runs++;
        this.departures = branch.departures;
        try {
          yield probe;
        } finally {
          this.#branchFrom(probe);
        }
      }
    }
  }

  #branchFrom({ branch: parent, forks }: Probe): void {
    const departures = parent.departures + 1;
    for (const { at, options } of forks) {
      for (let option = 1; option < options; option++) {
        if (departures > this.#bounds.departures) this.cutBy ??= "departures";
        else if (this.#admitted >= this.#bounds.runs) this.cutBy = "runs";
        else {
          this.#level.push({ parent, at, option, departures });
          this.#admitted++;
        }
      }
    }
  }
}
