import type { Agent } from "../agent/agent.ts";
import type { ModelEvent } from "../agent/events.ts";
import type { LogEntry } from "../agent/log.ts";
import { getOrCreate } from "../infra/lists.ts";
import { type Check, type Invariant, InvariantError, type Violation } from "./invariant.ts";
import { CheckerState } from "./state/checker-state.ts";
import { updates } from "./state/updates.ts";

type Watcher = (event: ModelEvent, check: Check) => void;
type Settler = (check: Check) => void;

/** One of an invariant's functions, and that invariant's place in its set. */
interface Hook<Run> {
  readonly index: number;
  readonly run: Run;
}

/** All that is done with an entry of one type: it is posted to the books, and then shown to its watchers. */
interface Route {
  readonly post: ((books: CheckerState, event: ModelEvent, entry: LogEntry) => void) | null;
  readonly watchers: Hook<Watcher>[];
}

/** Invariants, laid out by the events that they watch. Build it once, and check any number of runs with it. */
export class InvariantSet {
  readonly invariants: readonly Invariant[];
  readonly routes = new Map<string, Route>();
  readonly settlers: Hook<Settler>[] = [];

  /** Of two with one id, the later is kept. */
  constructor(invariants: readonly Invariant[]) {
    this.invariants = [...new Map(invariants.map((invariant) => [invariant.id, invariant])).values()];
    for (const [type, post] of Object.entries(updates as Record<string, Route["post"]>)) {
      this.routes.set(type, { post, watchers: [] });
    }
    for (const [index, { on = {}, settled }] of this.invariants.entries()) {
      for (const [type, run] of Object.entries(on as Record<string, Watcher>)) {
        getOrCreate(this.routes, type, (): Route => ({ post: null, watchers: [] })).watchers.push({
          index,
          run,
        });
      }
      if (settled) this.settlers.push({ index, run: settled as Settler });
    }
  }
}

const beforeTheLog: LogEntry = { seq: -1, time: 0, step: 0, cause: -1, event: { type: "step", verb: "" } };

const TOO_LATE = "an invariant must give its answer at once, with no promise or timer";

/** What a promise goes on to find would come after the run's verdict. */
function refusePromise(returned: unknown): void {
  if (typeof (returned as PromiseLike<unknown> | undefined)?.then !== "function") return;
  (returned as PromiseLike<unknown>).then(undefined, () => {});
  throw new TypeError(TOO_LATE);
}

/** The one `Check` of a run, which turns to each invariant as it is called. */
class Cursor implements Check {
  readonly books: CheckerState;
  readonly ua: Agent;
  readonly violations: Violation[] = [];
  entry = beforeTheLog;
  readonly #invariants: readonly Invariant[];
  readonly #states: unknown[];
  #index = 0;
  #isChecking = false;

  constructor(ua: Agent, invariants: readonly Invariant[]) {
    this.books = new CheckerState(ua.settings);
    this.ua = ua;
    this.#invariants = invariants;
    this.#states = invariants.map(() => undefined);
  }

  get state(): unknown {
    return (this.#states[this.#index] ??= this.#invariant.state?.());
  }

  get #invariant(): Invariant {
    return this.#invariants[this.#index] as Invariant;
  }

  /** An arrow, so that an invariant can take it out of the check. */
  readonly fail = (message: string): void => {
    if (!this.#isChecking) throw new TypeError(TOO_LATE);
    const { id, spec } = this.#invariant;
    if (this.violations.some((violation) => violation.id === id)) return;
    this.violations.push({ id, message, spec, entry: this.entry });
  };

  show(watchers: readonly Hook<Watcher>[]): void {
    this.#isChecking = true;
    try {
      for (const { index, run } of watchers) {
        this.#index = index;
        refusePromise(run(this.entry.event, this));
      }
    } catch (cause) {
      throw this.#blame(cause);
    } finally {
      this.#isChecking = false;
    }
  }

  settle(settlers: readonly Hook<Settler>[]): void {
    this.#isChecking = true;
    try {
      for (const { index, run } of settlers) {
        this.#index = index;
        refusePromise(run(this));
      }
    } catch (cause) {
      throw this.#blame(cause);
    } finally {
      this.#isChecking = false;
    }
  }

  #blame(cause: unknown): InvariantError {
    return new InvariantError(`The invariant "${this.#invariant.id}" threw ${String(cause)}`, { cause });
  }
}

/** Checks one run, in one pass over its log. Its methods throw `InvariantError` if an invariant's code throws. */
export class Checker {
  readonly #set: InvariantSet;
  readonly #cursor: Cursor;

  constructor(ua: Agent, set: InvariantSet) {
    this.#set = set;
    this.#cursor = new Cursor(ua, set.invariants);
  }

  /** The first breach of each broken invariant, oldest first. */
  get violations(): readonly Violation[] {
    return this.#cursor.violations;
  }

  /** Reads what has been logged since the last call. It can be called at any time between two jobs. */
  catchUp(): void {
    const cursor = this.#cursor;
    const { entries } = cursor.ua.log;
    for (let seq = cursor.entry.seq + 1; seq < entries.length; seq++) {
      const entry = entries[seq] as LogEntry;
      cursor.entry = entry;
      cursor.books.advance(entry);
      const route = this.#set.routes.get(entry.event.type);
      if (route === undefined) continue;
      route.post?.(cursor.books, entry.event, entry);
      if (route.watchers.length > 0) cursor.show(route.watchers);
    }
  }

  /** Catches up, and checks what must hold when nothing more can happen. Call it only then, and last with true. */
  settled(isLast = false): void {
    const cursor = this.#cursor;
    const { books, ua } = cursor;
    this.catchUp();
    if (books.hasQuit) return;
    books.now = ua.now;
    books.quota.audit(ua, books.tree, isLast);
    cursor.settle(this.#set.settlers);
    books.turnPage(cursor.entry.seq);
  }
}
