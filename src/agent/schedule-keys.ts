import { getOrCreate } from "../infra/lists.ts";

interface Stem {
  readonly kind: string;
  readonly text: string;
  occurrences: number;
}

/** Makes the keys of one run's choices, as `step|actor|kind|occurrence`. */
export class ScheduleKeys {
  /** An actor is often a URL, whose hash V8 knows. A joined key would have to be hashed at each look-up. */
  readonly #stemsByActor = new Map<string, Stem[]>();
  #step = 0;

  beginStep(step: number): void {
    this.#step = step;
    if (this.#stemsByActor.size > 0) this.#stemsByActor.clear();
  }

  next(actor: string, kind: string): string {
    const stems = getOrCreate(this.#stemsByActor, actor, () => []);
    let stem = stems.find((each) => each.kind === kind);
    if (stem === undefined) {
      stem = { kind, text: `${this.#step}|${actor}|${kind}|`, occurrences: 0 };
      stems.push(stem);
    }
    return stem.text + ++stem.occurrences;
  }
}
