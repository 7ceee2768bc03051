/** The Unix time, in milliseconds, at which a scenario starts by default: 2030-01-01T00:00:00Z. */
export const epoch = 1_893_456_000_000;

export interface Timer {
  readonly due: number;
  readonly order: number;
  /** Set this to null to cancel the timer. */
  fire: (() => void) | null;
}

function precedes(a: Timer, b: Timer): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}

/** Virtual time in milliseconds, and a binary heap of timers. */
export class Clock {
  now = 0;
  /** The Unix time at which `now` was 0. Real and recorded servers need their own date, or all they send has expired. */
  epoch: number = epoch;
  readonly #heap: Timer[] = [];
  #started = 0;

  get unixTime(): number {
    return this.epoch + this.now;
  }

  /** When the next live timer is due, or Infinity. */
  get nextDue(): number {
    while (this.#heap[0]?.fire === null) this.#pop();
    return this.#heap[0]?.due ?? Number.POSITIVE_INFINITY;
  }

  start(delay: number, fire: () => void): Timer {
    const heap = this.#heap;
    const timer = { due: this.now + delay, order: this.#started++, fire };
    let index = heap.length;
    while (index > 0) {
      const parent = heap[(index - 1) >> 1];
      if (parent === undefined || precedes(parent, timer)) break;
      heap[index] = parent;
      index = (index - 1) >> 1;
    }
    heap[index] = timer;
    return timer;
  }

  fireDueTimers(): void {
    while (this.#heap.length > 0 && this.nextDue <= this.now) this.#pop()?.fire?.();
  }

  #pop(): Timer | undefined {
    const heap = this.#heap;
    const first = heap[0];
    const last = heap.pop();
    if (last === undefined || heap.length === 0) return first;
    let index = 0;
    for (;;) {
      const left = heap[2 * index + 1];
      const right = heap[2 * index + 2];
      const child = left && right && precedes(right, left) ? right : left;
      if (child === undefined || precedes(last, child)) break;
      heap[index] = child;
      index = 2 * index + (child === left ? 1 : 2);
    }
    heap[index] = last;
    return first;
  }
}
