import { setFlagsFromString } from "node:v8";
import type { Service, TaskControl } from "../../runner/isolation/serve.ts";
import type { Scenario } from "../../scenario/types.ts";
import { shrink } from "../shrink/shrink.ts";
import {
  ATTEMPTS,
  type Case,
  type CreateSearch,
  count,
  groupOf,
  type Hit,
  keyIn,
  type Search,
  type Sighting,
  seedOfCase,
  type Tally,
} from "./search.ts";

export interface SearchSetup {
  /** The plain data that `createSearch` is called with. */
  readonly config: unknown;
  readonly seed: number;
}

export interface Batch {
  runs: number;
  steps: number;
  readonly tally: Tally;
  readonly sightings: Sighting[];
}

/** What a campaign asks of its workers. */
export class SearchTasks {
  readonly #search: Search;
  readonly #seed: number;
  readonly #control: TaskControl;

  constructor(search: Search, seed: number, control: TaskControl) {
    this.#search = search;
    this.#seed = seed;
    this.#control = control;
  }

  describe(): Search["catalogue"] {
    return this.#search.catalogue;
  }

  /** Its progress is the place in `cases` that it has reached. */
  async judge(cases: readonly number[]): Promise<Batch> {
    await this.#prepare(cases);
    const batch: Batch = { runs: 0, steps: 0, tally: {}, sightings: [] };
    const judgeAll = (): void => this.#judgeAll(cases, batch);
    if (this.#search.counting) this.#search.counting(batch.tally, judgeAll);
    else judgeAll();
    return batch;
  }

  #judgeAll(cases: readonly number[], batch: Batch): void {
    const seen = groupOf(batch.tally, "findings");
    for (const [position, index] of cases.entries()) {
      if (this.#control.isCanceled()) break;
      this.#control.beat(position);
      const { steps, hits } = this.#search.judge(this.#caseAt(index, batch.tally));
      batch.runs++;
      batch.steps += steps;
      for (const hit of hits) {
        if ((seen[keyIn(hit.id)] ?? 0) < ATTEMPTS) batch.sightings.push({ ...hit, case: index });
        count(seen, keyIn(hit.id));
      }
    }
  }

  async shrink(hit: Hit): Promise<Hit> {
    await this.#prepare(hit);
    const search = this.#search;
    const test = (scenario: Scenario) => {
      this.#control.beat();
      return search.reproduce(scenario, hit.id)?.scenario ?? null;
    };
    if (hit.isShrunk) return search.finish(hit);
    const smallest = shrink(hit.scenario, test, {
      budget: search.shrinkBudget?.(hit),
      shouldStop: () => this.#control.isCanceled(),
    });
    const confirmed = search.reproduce(smallest, hit.id);
    return search.finish(
      confirmed ?? { ...hit, message: `${hit.message} (it did not happen again on replay)` },
    );
  }

  async followUp({
    hit,
    known,
  }: {
    hit: Hit;
    known: readonly string[];
  }): Promise<{ hits: Hit[]; tally: Tally }> {
    await this.#prepare(hit);
    const tally: Tally = {};
    return { hits: this.#search.followUp?.(hit, known, tally, () => this.#control.beat()) ?? [], tally };
  }

  async finish(hit: Hit): Promise<Hit> {
    await this.#prepare(hit);
    return this.#search.finish(hit);
  }

  /** Runs a case for the sake of its scenario, which is also its progress, each time that it grows. */
  async retrace(index: number): Promise<Scenario | undefined> {
    await this.#prepare([index]);
    let latest: Scenario | undefined;
    this.#search.judge(this.#caseAt(index, {}, (scenario) => this.#control.report((latest = scenario))));
    return latest;
  }

  #prepare(work: readonly number[] | Hit): Promise<void> {
    return this.#control.prepare(() => this.#search.prepare?.(work));
  }

  #caseAt(index: number, tally: Tally, onGrowth?: Case["onGrowth"]): Case {
    return { index, seed: seedOfCase(this.#seed, index), tally, onGrowth };
  }
}

/** Sets V8 up for a process that runs one case after another. */
export function tuneForSearching(): void {
  // V8 takes what lasts through a case for long-lived and allocates it as old, where it keeps whole dead cases alive.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Each worker spends seconds on compiling the model. Copies of long functions add to that, and run no faster.
  setFlagsFromString("--max-inlined-bytecode-size=150");
}

export function searchService(createSearch: CreateSearch): Service<SearchSetup, SearchTasks> {
  tuneForSearching();
  return async ({ config, seed }, control) =>
    new SearchTasks(await createSearch(config as never, seed), seed, control);
}
