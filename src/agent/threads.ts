/** What steps in parallel wait on. Waiters check their condition again, so firing too often is harmless. */
export class Signal {
  #waiters: (() => void)[] | null = null;

  onNextFire(wake: () => void): void {
    if (this.#waiters === null) this.#waiters = [wake];
    else this.#waiters.push(wake);
  }

  fire(): void {
    const waiters = this.#waiters;
    this.#waiters = null;
    if (waiters !== null) for (const wake of waiters) wake();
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
