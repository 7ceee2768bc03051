import { removeItem } from "../infra/lists.ts";
import type { Candidate, Departure, Scheduler } from "./scheduler.ts";
import type { Thread } from "./threads.ts";

/** Jobs that share a lane keep their order. A job in this one is ordered with nothing. */
export const freeLane = 0;

const spentJobsKept = 256;

export interface Job extends Candidate {
  readonly cause: number;
  /** Whose task it is; null for work in parallel. */
  readonly owner: TaskOwner | null;
  readonly run: (() => void) | Thread;
}

/** The side of an environment that the queue sees. */
export interface TaskOwner {
  readonly kind: string;
  /** Tasks wait while their owner is frozen, and are dropped once it is gone. */
  activity: "running" | "frozen" | "gone";
  readonly parkedTasks: Job[];
}

function canRun({ owner }: Job): boolean {
  return owner === null || owner.activity === "running";
}

/** Sets aside a job that cannot run now, and says whether it can. */
function admit(job: Job): boolean {
  if (job.owner?.activity === "frozen") job.owner.parkedTasks.push(job);
  return canRun(job);
}

/** Everything that is ready to run, oldest first, and the record of each pick that was not the oldest. */
export class JobQueue {
  readonly departures: Departure[] = [];
  readonly #scheduler: Scheduler | null;
  readonly #urgent: Job[] = [];
  readonly #idle: Job[] = [];
  #jobs: Job[] = [];
  #head = 0;

  constructor(scheduler: Scheduler | null) {
    this.#scheduler = scheduler;
  }

  push(job: Job): void {
    this.#jobs.push(job);
  }

  pushFront(job: Job): void {
    if (this.#head > 0) this.#jobs[--this.#head] = job;
    else this.#jobs.unshift(job);
  }

  /** An urgent job runs before any other, whatever the scheduler. */
  pushUrgent(job: Job): void {
    this.#urgent.push(job);
  }

  /** An idle job runs only when no other is ready. */
  pushIdle(job: Job): void {
    this.#idle.push(job);
  }

  hasTaskOf(owners: readonly TaskOwner[]): boolean {
    return this.#jobs.some(
      (job, index) => index >= this.#head && job.owner !== null && canRun(job) && owners.includes(job.owner),
    );
  }

  take(): Job | null {
    while (this.#urgent.length > 0) {
      const job = this.#urgent.shift();
      if (job && admit(job)) return job;
    }
    const ready = this.#scheduler === null ? this.#takeOldest() : this.#takePicked(this.#scheduler);
    return ready ?? this.#idle.shift() ?? null;
  }

  #takeOldest(): Job | null {
    while (this.#head < this.#jobs.length) {
      const job = this.#jobs[this.#head++];
      if (this.#head >= spentJobsKept && this.#head * 2 >= this.#jobs.length) this.#dropSpentJobs();
      if (job && admit(job)) return job;
    }
    return null;
  }

  #dropSpentJobs(): void {
    this.#jobs = this.#jobs.slice(this.#head);
    this.#head = 0;
  }

  #takePicked(scheduler: Scheduler): Job | null {
    if (this.#jobs.length <= 1) {
      const only = this.#jobs.pop();
      return only && admit(only) ? only : null;
    }
    if (!this.#jobs.every(canRun)) this.#jobs = this.#jobs.filter(admit);
    const jobs = this.#jobs;
    const candidates = firstOfEachLane(jobs);
    const oldest = candidates[0];
    const job = candidates.length > 1 ? (candidates[scheduler.pick(candidates, jobs)] ?? oldest) : oldest;
    if (job === undefined || oldest === undefined) return null;
    if (job !== oldest) this.departures.push({ run: job.key, before: oldest.key });
    removeItem(jobs, job);
    return job;
  }
}

function firstOfEachLane(jobs: readonly Job[]): Job[] {
  const lanes: number[] = [];
  return jobs.filter(({ lane }) => lane === freeLane || (!lanes.includes(lane) && lanes.push(lane) > 0));
}
