import vm from "node:vm";
import type { Stretches } from "./columns.ts";
import { PromiseWatcher } from "./promise-watcher.ts";
import { beat } from "./pulse.ts";
import type { Realm } from "./realm.ts";
import { formatPageStacks, type StackSerializer } from "./stack-traces.ts";

/** Removed frames whose microtasks still run, since others may hold their promises. */
const RETIRED_REALMS_KEPT = 16;

/** Starting a time limit takes longer than most tasks. After so many in a row, the tasks that follow share them. */
const UNSHARED_LIMITS = 4;
/** For how many real milliseconds further tasks may begin under one time limit. */
const SLICE = 50;
/** A shared limit is this many times as long, since it also counts our own work, such as parsing a large module. */
const SHARED_LIMIT_FACTOR = 4;

const watchdogContext = vm.createContext({ steps: null });
const callSteps = new vm.Script("steps()");

/** The realm whose code was entered last. jsdom's own code has no other way to know whom it works for. */
let entered: Realm | null = null;

export function entryRealm(): Realm | null {
  return entered;
}

export interface StackOptions {
  /** Real milliseconds that one script may take, with its microtasks. */
  timeLimit: number;
  serializeStack: StackSerializer;
  /** Called before each task, and may throw to refuse it. */
  onTask?(realm: Realm): void;
  /** Gives the error to throw from a task that was cut off. */
  onRunaway(realm: Realm): Error;
}

/**
 * The JavaScript execution context stack that all realms of one user agent share.
 * Each realm has a microtask queue of its own; a checkpoint drains them all.
 */
export class ScriptStack {
  readonly #options: StackOptions;
  #realms = new Set<Realm>();
  readonly #retired: Realm[] = [];
  readonly promises = new PromiseWatcher();
  readonly stretches: Stretches = new Map();
  #depth = 0;
  #inTask = false;
  #isAside = false;
  #isTimed = false;
  #timesWholeTasks = false;
  #limitsStarted = 0;
  #restoreStacks: (() => void) | undefined;
  /** The realm of the latest task. */
  #latest: Realm | undefined;
  /** The realm whose script was cut off. Nothing runs after that. */
  #runaway: Realm | null = null;
  #failure: { error: unknown } | null = null;

  constructor(options: StackOptions) {
    this.#options = options;
  }

  get isEmpty(): boolean {
    return this.#depth === 0;
  }

  add(realm: Realm): void {
    this.#realms.add(realm);
  }

  retire(realm: Realm): void {
    this.#realms.add(realm);
    this.#retired.push(realm);
    if (this.#retired.length > RETIRED_REALMS_KEPT) this.#realms.delete(this.#retired.shift() as Realm);
  }

  /** Keeps an error of ours from the page's `catch`: it is thrown once the page's code has left the stack. */
  fail(error: unknown): void {
    if (this.#runaway === null) this.#failure ??= { error };
  }

  /** From now on a page's code may run where no script was called, as a custom element's does, so whole tasks are timed. */
  timeWholeTasks(): void {
    this.#timesWholeTasks = true;
  }

  /** Runs steps of ours that may reach a page's code. Gives undefined once a script has run away. */
  enter<Result>(realm: Realm, steps: () => Result): Result | undefined {
    if (this.#runaway !== null) return undefined;
    if (!this.#realms.has(realm)) this.#readmit(realm);
    if (this.#inTask) return within(realm, steps);
    beat();
    this.#options.onTask?.(realm);
    this.promises.watch();
    this.#inTask = true;
    this.#latest = realm;
    this.#restoreStacks = formatPageStacks(
      () => (entered ?? realm).traces.limit,
      this.stretches,
      this.#options.serializeStack,
    );
    let result: Result | undefined;
    try {
      result = within(realm, this.#timesWholeTasks ? () => this.#timed(realm, steps) : steps);
    } catch (error) {
      this.fail(error);
    }
    // Even after a failure: jsdom notes that it has queued a microtask, and queues no other until that runs.
    try {
      this.checkpoint(realm);
    } finally {
      this.#restoreStacks();
    }
    this.#endTask();
    return result;
  }

  /** Runs a page's code, then a checkpoint if that leaves the stack empty. */
  run<Result>(realm: Realm, code: () => Result): Result | undefined {
    return this.enter(realm, () =>
      this.#timed(realm, () => {
        this.#depth++;
        try {
          return code();
        } finally {
          this.#depth--;
          this.checkpoint(realm);
        }
      }),
    );
  }

  /** Like `enter`, for steps that call many short scripts. They all share one time limit. */
  enterTimed<Result>(realm: Realm, steps: () => Result): Result | undefined {
    return this.enter(realm, () => this.#timed(realm, steps));
  }

  /** Calls `turn`, which runs one job of the model's, until it gives false. */
  repeat(turn: () => boolean): void {
    const last = this.#limitsStarted + UNSHARED_LIMITS;
    let hasMore = true;
    while (hasMore && this.#limitsStarted < last) hasMore = turn();
    // A test's fake timers leave this clock alone.
    const now = () => process.uptime() * 1000;
    const runSlice = () => {
      for (const end = now() + SLICE; hasMore && now() < end; ) hasMore = turn();
    };
    while (hasMore) {
      this.#timed(this.#latest as Realm, runSlice, SHARED_LIMIT_FACTOR);
      if (this.#runaway === null) continue;
      this.#restoreStacks?.();
      this.#endTask();
    }
  }

  /** Runs a task of another thread while the running script waits. Only the realms that it enters run their microtasks. */
  setAside(task: () => void): void {
    const [depth, realms, restoreStacks] = [this.#depth, this.#realms, this.#restoreStacks];
    [this.#depth, this.#inTask, this.#isAside, this.#realms] = [0, false, true, new Set()];
    try {
      task();
    } finally {
      for (const realm of this.#realms) realms.add(realm);
      [this.#depth, this.#inTask, this.#isAside, this.#realms] = [depth, true, false, realms];
      this.#restoreStacks = restoreStacks;
      this.promises.noteActivity();
    }
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#perform-a-microtask-checkpoint */
  checkpoint(first: Realm): void {
    if (this.#depth > 0 || this.#runaway !== null || !this.promises.takeActivity()) return;
    this.#depth++;
    this.#timed(first, () => {
      do {
        for (const realm of new Set([first, ...this.#realms])) within(realm, () => realm.drainMicrotasks());
      } while (this.promises.takeActivity());
    });
    this.#depth--;
    this.promises.notifyAboutRejections();
  }

  #readmit(realm: Realm): void {
    if (this.#isAside) this.add(realm);
    else this.retire(realm);
  }

  #endTask(): void {
    const failure = this.#failure;
    const runaway = this.#runaway && { error: this.#options.onRunaway(this.#runaway) };
    [this.#inTask, this.#failure] = [false, null];
    if (failure ?? runaway) throw (failure ?? runaway)?.error;
  }

  /** Each time limit starts a thread, so only a page's own code gets one. */
  #timed<Result>(realm: Realm, steps: () => Result, factor = 1): Result | undefined {
    if (this.#isTimed) return steps();
    const outer = entered;
    this.#isTimed = true;
    this.#limitsStarted++;
    watchdogContext.steps = steps;
    try {
      return callSteps.runInContext(watchdogContext, {
        timeout: this.#options.timeLimit * factor,
        displayErrors: false,
      });
    } catch (error) {
      if ((error as { code?: string } | null)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      this.#runaway = entered ?? realm;
      return undefined;
    } finally {
      // Termination skips the finally blocks of everything that it unwinds.
      entered = outer;
      watchdogContext.steps = null;
      this.#isTimed = false;
    }
  }
}

function within<Result>(realm: Realm, steps: () => Result): Result {
  const outer = entered;
  entered = realm;
  try {
    return steps();
  } finally {
    entered = outer;
  }
}
