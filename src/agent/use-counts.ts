export interface Counter {
  readonly name: string;
  times: number;
}

/** How often a model's algorithms and constants are used. Each user holds its own counter, so a use costs no look-up. */
export class UseCounts {
  readonly #counters: Counter[] = [];

  newCounter(name: string): Counter {
    const counter = { name, times: 0 };
    this.#counters.push(counter);
    return counter;
  }

  /** Runs `steps`, and then tells of each name that they used, even if they threw. It does not nest. */
  during<Result>(steps: () => Result, tell: (name: string, times: number) => void): Result {
    for (const counter of this.#counters) counter.times = 0;
    try {
      return steps();
    } finally {
      for (const { name, times } of this.#counters) if (times > 0) tell(name, times);
    }
  }
}
