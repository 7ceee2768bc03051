import { loadCodeIndex } from "../../editing/code-index.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import { loadScenarioText } from "../../scenario/load.ts";
import { needsPages } from "../../scenario/pages.ts";
import { PatchLoader } from "../../scenario/patches.ts";
import type { Scenario } from "../../scenario/types.ts";
import { writeScenario } from "../../scenario/write.ts";
import { type Case, groupOf, type Hit, type Search } from "../campaign/search.ts";
import { type Dice, diceFor } from "../generate/dice.ts";
import { caseLimits, type Feature, type GenerateOptions, generateCase } from "../generate/index.ts";
import { steerToward } from "../generate/steer.ts";
import { type Clues, cluesOf } from "./clues.ts";
import { Judge } from "./judge.ts";
import { Models } from "./models.ts";
import { mutate } from "./mutations.ts";
import { type Lead, leadAt, probe } from "./probes.ts";

/** Patch ids and paths. */
export interface DiffConfig {
  readonly base: readonly string[];
  readonly head: readonly string[];
}

/** Most differences show in a short scenario with no race, which is quick to shrink, before steering would pay. */
const PLAIN_CASES = 500;
const PROBES = 4;

/** Whether an edited scenario could be written to a file and read back. */
function isValid(scenario: Scenario): boolean {
  try {
    return loadScenarioText(writeScenario(scenario)).length === 1;
  } catch (error) {
    if (error instanceof BadInput) return false;
    throw error;
  }
}

/** Generates scenarios, edits them with what the patches suggest, and compares the two sides on each. */
export class DiffSearch implements Search {
  readonly #judge: Judge;
  readonly #clues: Clues;
  readonly #spec: readonly string[];
  readonly #seed: number;
  #favoured: Feature[][] | undefined;

  constructor(models: Models, clues: Clues, spec: readonly string[], seed: number) {
    models.limits = caseLimits;
    this.#judge = new Judge(models);
    this.#clues = clues;
    this.#spec = spec;
    this.#seed = seed;
  }

  judge(one: Case): { steps: number; hits: Hit[] } {
    const { head } = this.#judge.models;
    const scenario = this.#generate(one);
    const dice = diceFor(one.seed ^ 1);
    const plain = this.#examine(scenario, dice, one);
    if (plain.hits.length > 0) return plain;
    const edited = mutate(scenario, dice, this.#clues, head.requestOptions);
    if (edited === scenario || needsPages(edited)) return plain;
    const { steps, hits } = this.#examine(edited, dice, one);
    return { steps: plain.steps + steps, hits: hits.filter((hit) => isValid(hit.scenario)) };
  }

  reproduce(scenario: Scenario, id: string): Hit | null {
    return needsPages(scenario) ? null : this.#judge.reproduce(scenario, id);
  }

  finish(hit: Hit): Hit {
    return this.#judge.finish(hit, this.#spec);
  }

  /**
   * The sides take turns to be the browser that the generator looks at, so that sizes aim at the limits of both.
   * Schedules come only from the base: one from the head could name a pause that the base does not have.
   */
  #generate({ index, seed, onGrowth }: Case): Scenario {
    const { base, head } = this.#judge.models;
    const options = { ...this.#optionsFor(index), onGrowth };
    const isOnHead = seed % 3 === 0;
    if (isOnHead) options.without ??= ["schedules"];
    const played = generateCase(seed, isOnHead ? head : base, options);
    try {
      played.play();
    } catch {
      // The comparison meets the same fault in the scenario so far, and tells whose it is.
    }
    return played.scenario;
  }

  #optionsFor(index: number): GenerateOptions {
    if (index < PLAIN_CASES) return { steps: 8, without: ["races", "schedules"] };
    this.#favoured ??= steerToward(this.#clues.algorithms, this.#judge.models.base.patches, this.#seed);
    return { steps: index % 2 === 0 ? 10 : 20, favoured: this.#favoured };
  }

  #examine(scenario: Scenario, dice: Dice, { tally, onGrowth }: Case): { steps: number; hits: Hit[] } {
    const judge = this.#judge;
    let lead: Lead | undefined;
    onGrowth?.(scenario);
    let { steps, partings } = judge.models.counting(groupOf(tally, "uses"), () =>
      judge.compare(scenario, { onAgreement: (base, head, index) => (lead ??= leadAt(base, head, index)) }),
    );
    for (let left = PROBES; lead && left > 0 && partings.length === 0; left--) {
      const probed = probe(scenario, lead, dice);
      if (!needsPages(probed)) ({ partings } = judge.compare(probed));
      steps += probed.steps.length;
    }
    return { steps, hits: partings.map((parting) => judge.hitOf(parting)) };
  }
}

export async function createSearch(config: DiffConfig, seed: number): Promise<Search> {
  const loader = new PatchLoader();
  const models = new Models(await loader.loadAll(config.base), await loader.loadAll(config.head));
  return new DiffSearch(models, cluesOf(models, await loadCodeIndex()), config.base, seed);
}
