import type { DoubtCode } from "../../log/doubts.ts";
import type { Evidence } from "./evidence.ts";

export interface Doubt {
  /** Of the step, in `Session.steps`. */
  index: number;
  reason: DoubtCode;
  text: string;
}

/** A doubt that the rest of the run may clear up. */
export interface Suspicion extends Omit<Doubt, "index"> {
  /** The expectation's key that it is about. */
  key: string;
  weigh: (evidence: Evidence) => "refuse" | "warn" | "drop";
}

/** How many things a run compares with what its expectations did not find, and how many each compares after that. */
const MOST_COMPARED = 200_000;
const LEAST_COMPARED = 20;

/** What the expectations that passed have left to be weighed. */
export class Suspicions {
  readonly all: (Suspicion & { index: number })[] = [];
  readonly #texts = new Set<string>();
  #compared = 0;

  get isThorough(): boolean {
    return this.#compared < MOST_COMPARED;
  }

  /** All of the items, or in a very long run the last few, so that its time does not grow with their square. */
  sample<Item>(items: readonly Item[]): readonly Item[] {
    const sample = this.isThorough ? items : items.slice(-LEAST_COMPARED);
    this.#compared += sample.length + 1;
    return sample;
  }

  add(index: number, suspicion: Suspicion): void {
    if (this.#texts.has(suspicion.text)) return;
    this.#texts.add(suspicion.text);
    this.all.push({ ...suspicion, index });
  }
}

export function warning(key: string, reason: DoubtCode, text: string): Suspicion {
  return { key, reason, text, weigh: () => "warn" };
}
