import { Clock, type Timer } from "./clock.ts";
import type { Environment } from "./environment.ts";
import { LimitExceeded, SpecViolation } from "./errors.ts";
import { freeLane, type Job, JobQueue } from "./job-queue.ts";
import type { Log } from "./log.ts";
import { ScheduleKeys } from "./schedule-keys.ts";
import type { Departure, Scheduler } from "./scheduler.ts";
import { InParallel, type ParallelQueue, type Steps, type Thread } from "./threads.ts";

const taskSources = {
  networking: 0,
  navigation: 1,
  "dom-manipulation": 2,
  "user-interaction": 3,
  timer: 4,
  "posted-message": 5,
  "performance-timeline": 6,
  "file-reading": 7,
  "deferred-fetch": 8,
  "handle-fetch": 14,
  "functional-event": 15,
  stream: 15,
} as const;

export type TaskSource = keyof typeof taskSources;

const lanesPerEventLoop = 16;

/** Runs the event loops and the work in parallel, one job at a time, on the virtual clock. */
export class Runtime {
  readonly clock = new Clock();
  /** Called at each microtask checkpoint, so that pages can drain their own queues. */
  onCheckpoint: (() => void) | null = null;
  /** Calls a function until it gives false. Pages set it, to put many short tasks under one time limit. */
  repeat: ((turn: () => boolean) => void) | null = null;
  /** Whether a job may wait for a live server. */
  waitsInRealTime = false;
  /** While it is set, no job runs and the clock stands. The network sets it to wait for an answer from outside. */
  isPaused = false;
  /** Whether a script is waiting in `blockUntil`. */
  isBlocked = false;
  readonly #log: Log;
  readonly #scheduler: Scheduler | null;
  readonly #queue: JobQueue;
  readonly #microtasks: (() => void)[] = [];
  readonly #keys = new ScheduleKeys();
  readonly #jobLimit: number;
  #jobsRun = 0;
  #lastLane = freeLane;
  #halted = false;
  #isRacing = false;

  constructor(log: Log, scheduler: Scheduler | null, jobLimit: number) {
    this.#log = log;
    this.#scheduler = scheduler;
    this.#queue = new JobQueue(scheduler);
    this.#jobLimit = jobLimit;
  }

  /** The choices so far that were not the default: replaying them gives this run again. */
  get departures(): readonly Departure[] {
    return this.#queue.departures;
  }

  newEventLoop(): number {
    this.#lastLane += lanesPerEventLoop;
    return this.#lastLane;
  }

  newParallelQueue(actor: string): ParallelQueue {
    return { kind: "parallel-queue", lane: this.newEventLoop(), actor };
  }

  /** `actor` and `kind` name the task in schedule keys, so they must not depend on what ran before. */
  queueTask(
    owner: Environment,
    source: TaskSource,
    run: () => void,
    actor = owner.label,
    kind: string = source,
  ): void {
    const job = this.#job(actor, kind, owner.eventLoop + taskSources[source], owner, run);
    if (source === "deferred-fetch") this.#queue.pushUrgent(job);
    else this.#queue.push(job);
  }

  enqueue(queue: ParallelQueue, kind: string, run: () => void): void {
    this.#queue.push(this.#job(queue.actor, kind, queue.lane, null, run));
  }

  /** Work in parallel that never waits. */
  soon(actor: string, kind: string, run: () => void): void {
    this.#queue.push(this.#job(actor, kind, freeLane, null, run));
  }

  /** Runs once nothing else can happen without time passing. */
  whenIdle(actor: string, kind: string, run: () => void): void {
    this.#queue.pushIdle(this.#job(actor, kind, freeLane, null, run));
  }

  /** Runs once an environment and its workers have no task ready, counting those that their tasks queue. */
  afterTasksOf(environment: Environment, kind: string, run: () => void): void {
    this.soon(environment.label, kind, () => {
      if (this.#queue.hasTaskOf([environment, ...environment.workers]))
        this.afterTasksOf(environment, kind, run);
      else run();
    });
  }

  inParallel(actor: string, kind: string, steps: Steps<unknown>): void {
    this.#wake({ actor, kind, steps, wake: this.#wake });
  }

  /** Runs steps on the caller's stack, where nothing can overtake them, until they wait or go on in parallel. */
  begin(actor: string, kind: string, steps: Steps<unknown>): void {
    let pause = steps.next();
    while (!pause.done && pause.value === undefined) pause = steps.next();
    this.#goOn({ actor, kind, steps, wake: this.#wake }, pause);
  }

  readonly #wake = (thread: Thread): void => {
    this.#queue.push(this.#job(thread.actor, thread.kind, freeLane, null, thread));
  };

  #goOn(thread: Thread, { done, value }: ReturnType<Steps<unknown>["next"]>): void {
    if (done) return;
    if (value instanceof InParallel) {
      thread.actor = value.actor;
      this.#wake(thread);
    } else if (value) value.onNextFire(thread);
    else this.#queue.pushFront(this.#job(thread.actor, "yield", freeLane, null, thread));
  }

  /** `fire` runs between jobs, in the order of due time and then of starting. It should only queue work. */
  startTimer(delay: number, fire: () => void): Timer {
    const { cause } = this.#log;
    return this.clock.start(delay, () => {
      this.#log.cause = cause;
      fire();
    });
  }

  queueMicrotask(run: () => void): void {
    this.#microtasks.push(run);
  }

  /** One "the user agent may": an index below `options`, 0 by default. */
  choose(actor: string, kind: string, options: number): number {
    if (this.#scheduler === null) return 0;
    const key = this.#keys.next(actor, kind);
    const option = this.#scheduler.choose(key, options);
    if (option !== 0) this.#queue.departures.push({ choose: key, option });
    return option;
  }

  /** Lets a frozen environment's tasks run again, in their old order. */
  thaw(environment: Environment): void {
    environment.activity = "running";
    for (const job of environment.parkedTasks.splice(0).reverse()) this.#queue.pushFront(job);
  }

  /** Ends all work for good. */
  halt(): void {
    this.#halted = true;
  }

  beginStep(step: number): void {
    this.#log.step = step;
    this.#log.cause = -1;
    this.#keys.beginStep(step);
  }

  /** Runs `steps` as one job, with the microtask checkpoint after it. */
  perform(steps: Job["run"]): void {
    try {
      this.#guard(steps);
    } finally {
      this.onCheckpoint?.();
      for (let next = this.#microtasks.shift(); next; next = this.#microtasks.shift()) this.#guard(next);
    }
  }

  /** Runs one job, if there is one that needs no time to pass. */
  runNextJob(): boolean {
    if (this.#halted || this.isPaused) return false;
    this.clock.fireDueTimers();
    const job = this.#queue.take();
    if (job === null) return false;
    this.#enter(job);
    this.perform(job.run);
    return true;
  }

  /**
   * For a synchronous fetch: runs only the work in parallel, and the clock, until `done` holds.
   * With `aside`, the tasks of service workers run too, each by way of it.
   * It gives false if nothing is left that could make it hold.
   */
  blockUntil(done: () => boolean, aside?: (task: () => void) => void): boolean {
    const postponed: Job[] = [];
    const { cause } = this.#log;
    this.isBlocked = true;
    while (!done() && !this.#halted && !this.isPaused) {
      this.clock.fireDueTimers();
      const job = this.#queue.take();
      if (job?.owner?.kind === "service-worker" && aside) {
        this.#enter(job);
        aside(() => this.#guard(job.run));
      } else if (job?.owner) {
        postponed.push(job);
      } else if (job) {
        this.#enter(job);
        this.#guard(job.run);
      } else if (Number.isFinite(this.clock.nextDue)) {
        this.clock.now = this.clock.nextDue;
      } else {
        break;
      }
    }
    this.isBlocked = false;
    for (const job of postponed.reverse()) this.#queue.pushFront(job);
    this.#log.cause = cause;
    return done();
  }

  /** Runs until nothing more can happen without time passing. */
  settle(): void {
    while (this.repeat === null) if (!this.runNextJob()) return;
    this.repeat(() => this.runNextJob());
  }

  /** Runs as much pending work as the scheduler puts before the caller's next action: by default, none. */
  race(): void {
    if (this.#scheduler === null) return;
    if (!this.#isRacing) {
      this.#isRacing = true;
      this.#queue.pushFront(
        this.#job("scenario", "next-step", freeLane, null, () => (this.#isRacing = false)),
      );
    }
    while (this.#isRacing && this.runNextJob());
  }

  /** Lets time pass, and stops early once `until` holds. */
  advance(duration: number, until?: () => boolean): void {
    const end = this.clock.now + duration;
    const turn = () => this.runNextJob() || (!this.isPaused && !until?.() && this.#moveClock(end));
    while (this.repeat === null) if (!turn()) return;
    this.repeat(turn);
  }

  /** Goes to the next timer, or else to `end` and gives false. */
  #moveClock(end: number): boolean {
    const { nextDue } = this.clock;
    const isOver = this.#halted || nextDue > end || !Number.isFinite(nextDue);
    if (!isOver) this.clock.now = nextDue;
    else if (Number.isFinite(end)) this.clock.now = Math.max(end, this.clock.now);
    return !isOver;
  }

  #enter(job: Job): void {
    if (++this.#jobsRun > this.#jobLimit) {
      throw new LimitExceeded(`The scenario ran more than ${this.#jobLimit} tasks, and may never settle`);
    }
    this.#log.cause = job.cause;
    if (job.owner !== null) this.#scheduler?.beforeTask?.(job.key);
  }

  #guard(run: Job["run"]): void {
    try {
      if (typeof run === "function") run();
      else this.#goOn(run, run.steps.next());
    } catch (error) {
      if (!(error instanceof SpecViolation)) throw error;
      this.#log.append(this.clock.now, { type: "spec-violation", message: error.message, spec: error.spec });
    }
  }

  #job(actor: string, kind: string, lane: number, owner: Environment | null, run: Job["run"]): Job {
    const key = this.#scheduler === null ? "" : this.#keys.next(actor, kind);
    return { key, lane, priority: -1, cause: this.#log.cause, owner, run };
  }
}
