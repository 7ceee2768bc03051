import { profiles } from "../../browsers/index.ts";
import {
  type Case,
  type CaseResult,
  count,
  groupOf,
  type Hit,
  type Search,
  seedOfCase,
} from "../../check/campaign/search.ts";
import { caseLimits } from "../../check/generate/index.ts";
import { loadPages, loadPagesFor } from "../../runner/pages.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsPages } from "../../session/pages.ts";
import { towardExport } from "../../wpt/export/obstacles.ts";
import { fitForBrowser } from "../fit.ts";
import { playableScenario } from "../generated.ts";
import { withFrameNames } from "./frame-names.ts";
import type { Group } from "./group.ts";
import { Parties } from "./parties.ts";
import type { Hints } from "./splits.ts";

export interface InteropConfig {
  /** They are the first cases, and generated ones follow. */
  readonly given: readonly Scenario[];
}

/** A hit's id is its pattern. Its group is null if it did not show again. */
export type GroupedHit = Hit & { readonly group?: Group | null };

const STEPS = 10;
/** One generated case in so many has scripts, which cost tens of times as much. */
const SCRIPTED_EVERY = 25;
const SHRINK_BUDGET = { plain: 3000, pages: 100 };

/** The name of the tally's group that has the given scenarios which showed a pattern. */
export const sourcesOf = (pattern: string): string => `sources ${pattern}`;

/** The name of the group whose one key says why the specs could not run a given scenario to its end. */
export const stopOf = (index: number): string => `stop ${index}`;

/** Holds the specs and all the profiles against each other, on given scenarios and on generated ones. */
export class InteropSearch implements Search {
  readonly #parties = new Parties(profiles);
  readonly #given: readonly Scenario[];
  readonly #seed: number;
  /** They last for one batch, which is the same however many workers there are. */
  #hints: Hints = new Map();
  #hit: Hit | undefined;
  #wasFit = false;

  constructor({ given }: InteropConfig, seed: number) {
    this.#given = given;
    this.#seed = seed;
    if (given.length === 0) this.#parties.limits = caseLimits;
  }

  async prepare(work: readonly number[] | Hit): Promise<void> {
    if (!("scenario" in work)) {
      this.#hints = new Map();
      if (work.some((index) => this.#hasPages(index))) await loadPages();
      return;
    }
    await loadPagesFor(work.scenario);
    this.#hit = work;
    this.#wasFit = this.#isFit(work.scenario);
  }

  judge({ index, tally, onGrowth }: Case): CaseResult {
    const scenario = this.#given[index] ?? this.#generate(index);
    onGrowth?.(scenario);
    const { found, stop } = this.#parties.patternsIn(scenario, {
      hints: this.#hints,
      isHasty: index >= this.#given.length,
    });
    const hits = Array.from(found, ([id, scenario]) => ({ id, message: "", scenario }));
    if (index < this.#given.length)
      for (const { id } of hits) count(groupOf(tally, sourcesOf(id)), String(index));
    if (index < this.#given.length && stop !== undefined) count(groupOf(tally, stopOf(index)), stop);
    return { steps: scenario.steps.length, hits };
  }

  shrinkBudget({ scenario }: Hit): number {
    return needsPages(scenario) ? SHRINK_BUDGET.pages : SHRINK_BUDGET.plain;
  }

  /** What a real browser could be asked stays so. */
  reproduce(candidate: Scenario, id: string): Hit | null {
    if (needsPages(candidate) && !(this.#hit && needsPages(this.#hit.scenario))) return null;
    const scenario = this.#parties.reproduce(candidate, id);
    return scenario && (!this.#wasFit || this.#isFit(scenario)) ? { id, message: "", scenario } : null;
  }

  finish(hit: Hit): GroupedHit {
    if (hit.id.startsWith("worker-")) return hit;
    const reproduce = (candidate: Scenario) => this.reproduce(candidate, hit.id)?.scenario ?? null;
    const plain = towardExport(hit.scenario, reproduce);
    const scenario = reproduce(withFrameNames(plain)) ?? plain;
    return { ...hit, scenario, group: this.#parties.groupOf(scenario, hit.id) };
  }

  #hasPages(index: number): boolean {
    const given = this.#given[index];
    return given ? needsPages(given) : (index - this.#given.length + 1) % SCRIPTED_EVERY === 0;
  }

  #fit(scenario: Scenario): Scenario {
    return profiles.reduce((fit, profile) => fitForBrowser(fit, this.#parties.specs, profile), scenario);
  }

  #isFit(scenario: Scenario): boolean {
    return this.#fit(scenario).steps.length >= scenario.steps.length;
  }

  #generate(index: number): Scenario {
    const seed = seedOfCase(this.#seed, index - this.#given.length);
    return this.#fit(playableScenario(seed, STEPS, this.#parties.specs, this.#hasPages(index)));
  }
}

export function createSearch(config: InteropConfig, seed: number): Search {
  return new InteropSearch(config, seed);
}
