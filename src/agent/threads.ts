/** Steps that are under way. The record itself is queued and waits, so that no wait has to make a closure. */
export interface Thread {
  /** These two name its jobs in schedule keys. */
  actor: string;
  readonly kind: string;
  readonly steps: Steps<unknown>;
  readonly wake: (thread: Thread) => void;
}

type Waiter = (() => void) | Thread;

/** What steps in parallel wait on. Waiters check their condition again, so firing too often is harmless. */
export class Signal {
  #waiters: Waiter[] | null = null;

  onNextFire(waiter: Waiter): void {
    if (this.#waiters === null) this.#waiters = [waiter];
    else this.#waiters.push(waiter);
  }

  fire(): void {
    const waiters = this.#waiters;
    this.#waiters = null;
    if (waiters === null) return;
    for (const waiter of waiters) {
      if (typeof waiter === "function") waiter();
      else waiter.wake(waiter);
    }
  }
}

/** `yield new InParallel(actor)` runs the remaining steps in parallel: as a new job of that actor, with no wait. */
export class InParallel extends Signal {
  readonly actor: string;

  constructor(actor: string) {
    super();
    this.actor = actor;
  }
}

/** Steps that run in parallel. `yield signal` waits for it; a bare `yield` lets other work overtake. */
export type Steps<Result = void> = Generator<Signal | undefined, Result, void>;

/** https://html.spec.whatwg.org/multipage/infrastructure.html#parallel-queue */
export interface ParallelQueue {
  readonly kind: "parallel-queue";
  readonly lane: number;
  /** Names its work in schedule keys. */
  readonly actor: string;
}
