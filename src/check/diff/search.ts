import { loadCodeIndex } from "../../editing/code-index.ts";
import { loadPages, loadPagesFor, openPages } from "../../runner/pages.ts";
import { PatchLoader } from "../../runner/patches/loader.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import { loadScenarioText } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/types.ts";
import { writeScenario } from "../../scenario/write.ts";
import { needsPages } from "../../session/pages.ts";
import {
  type Case,
  type CaseResult,
  count,
  groupOf,
  type Hit,
  keyIn,
  type Search,
  type Tally,
} from "../campaign/search.ts";
import { caseLimits, type GenerateOptions, generateCase, withScripts } from "../generate/index.ts";
import { type Random, seededRandom } from "../generate/random.ts";
import { type Clues, cluesOf } from "./clues.ts";
import { withDigestsMended } from "./feeding.ts";
import { followUp } from "./follow-ups.ts";
import { isEndless } from "./ids.ts";
import { Judge } from "./judge.ts";
import type { Comparison } from "./lockstep.ts";
import { Models } from "./models.ts";
import { mutate, withCookies } from "./mutations.ts";
import { type Lead, leadAt, probe } from "./probes.ts";
import { isScripted } from "./scripted.ts";
import { type Specimen, Steering } from "./steering.ts";
import { leadsToScripts } from "./variations.ts";

/** Patch ids and paths. */
export interface DiffConfig {
  readonly base: readonly string[];
  readonly head: readonly string[];
}

/** Most differences show in a short scenario with no race, which is quick to shrink, before steering would pay. */
const PLAIN_CASES = 300;
const plainly: GenerateOptions = { steps: 8, without: ["races", "schedules"] };
/** The generator's themes give few cases that both speculate and use what they have speculated on. */
const speculating: GenerateOptions = {
  ...plainly,
  favoured: [
    ["prerender", "follow"],
    ["prefetch", "follow"],
    ["prefetch", "prerender", "follow", "links", "rule-options"],
  ],
};
const PROBES = 4;

/** Many times what a case logs. A head that loops gets this far in each trial, so it must not take long. */
const MOST_EVENTS = 5000;

/** Whether an edited scenario could be written to a file and read back. */
function isValid(scenario: Scenario): boolean {
  try {
    return loadScenarioText(writeScenario(scenario)).length === 1;
  } catch (error) {
    if (error instanceof BadInput) return false;
    throw error;
  }
}

function countEdits(tally: Tally, { ran }: Comparison): void {
  for (const edit of ran) count(groupOf(tally, "edits"), String(edit));
}

function onePerKey(hits: readonly Hit[]): Hit[] {
  return hits.filter((hit) => hits.find(({ id }) => keyIn(id) === keyIn(hit.id)) === hit);
}

/** Generates scenarios, edits them with what the patches suggest, and compares the two sides on each. */
export class DiffSearch implements Search {
  readonly catalogue: Search["catalogue"] & object;
  readonly #judge: Judge;
  readonly #clues: Clues;
  readonly #spec: readonly string[];
  readonly #seed: number;
  readonly #plainly: GenerateOptions;
  #steering: Steering | undefined;

  constructor(models: Models, clues: Clues, spec: readonly string[], seed: number) {
    models.limits = { ...caseLimits, events: MOST_EVENTS };
    this.#judge = new Judge(models);
    this.catalogue = { edits: Object.keys(models.edits.all) };
    this.#clues = clues;
    this.#spec = spec;
    this.#seed = seed;
    this.#plainly = clues.feed.rules.size > 0 ? speculating : plainly;
  }

  async prepare(work: readonly number[] | Hit): Promise<void> {
    if ("scenario" in work) return leadsToScripts(work.scenario) ? loadPages() : loadPagesFor(work.scenario);
    if (work.some((index) => index >= PLAIN_CASES)) this.#steer();
    if (work.some(isScripted)) await loadPages();
  }

  judge(one: Case): CaseResult {
    const { models } = this.#judge;
    const random = seededRandom(one.seed ^ 1);
    const hasScripts = isScripted(one.index);
    const specimen = hasScripts ? undefined : this.#specimenFor(one, random);
    // Steering ran only the head, so what it reached has yet to be compared.
    if (specimen && random.chance(0.05)) return this.#examineValid(specimen.scenario, random, one);
    if (specimen && random.chance(0.4)) return this.#examineEdited(specimen.scenario, random, one);
    const uses: Record<string, number> = {};
    const generate = (options: GenerateOptions) =>
      models.counting(uses, () => this.#generate(one, options), "both");
    const steered = { steps: one.index % 2 === 0 ? 10 : 20, favoured: specimen && [specimen.mix] };
    const generated = hasScripts
      ? withScripts(openPages(), { steps: 10 }, generate)
      : generate(one.index < PLAIN_CASES ? this.#plainly : steered);
    const scenario = one.index < PLAIN_CASES ? generated : withCookies(generated);
    // One that never gets to what is patched cannot differ as it stands, though an edit may take it there.
    const plain =
      Object.keys(uses).length > 0
        ? this.#examine(scenario, random, one)
        : { steps: scenario.steps.length, hits: [] };
    const { steps, hits } = this.#examineEdited(scenario, random, one);
    return { steps: plain.steps + steps, hits: onePerKey([...plain.hits, ...hits]) };
  }

  reproduce(scenario: Scenario, id: string): Hit | null {
    const hasStrayMarkup = needsPages(scenario) && !scenario.steps.some(({ verb }) => verb === "eval");
    return hasStrayMarkup ? null : this.#judge.reproduce(scenario, id);
  }

  finish(hit: Hit): Hit {
    if (hit.id.startsWith("worker-")) return this.#judge.finish(hit, this.#spec);
    // Where a wrong digest has no part in the cause, it would only mislead.
    const mended = this.#judge.reproduce(withDigestsMended(hit.scenario, this.#clues.feed), hit.id);
    return this.#judge.finish(mended ?? hit, this.#spec);
  }

  followUp(hit: Hit, known: readonly string[], tally: Tally, beat: () => void): Hit[] {
    if (this.#judge.models.edits.all.length === 0 || isEndless(hit.id)) return [];
    const hits = followUp(hit, known, this.#judge, this.#clues.feed, (comparison) => {
      countEdits(tally, comparison);
      beat();
    });
    return hits.filter(({ scenario }) => isValid(scenario));
  }

  /**
   * The sides take turns to be the browser that the generator looks at, so that sizes aim at the limits of both.
   * Schedules come only from the base: one from the head could name a pause that the base does not have.
   */
  #generate({ seed, onGrowth }: Case, options: GenerateOptions): Scenario {
    const { base, head } = this.#judge.models;
    const isOnHead = seed % 3 === 0;
    const without = options.without ?? (isOnHead ? ["schedules" as const] : []);
    const played = generateCase(seed, isOnHead ? head : base, { ...options, without, onGrowth });
    try {
      played.play();
    } catch {
      // The comparison meets the same fault in the scenario so far, and tells whose it is.
    }
    return played.scenario;
  }

  #specimenFor({ index }: Case, random: Random): Specimen | undefined {
    return index < PLAIN_CASES ? undefined : this.#steer().pick(random);
  }

  #steer(): Steering {
    return (this.#steering ??= new Steering(this.#judge.models, this.#clues, this.#seed));
  }

  #examineEdited(scenario: Scenario, random: Random, one: Case): CaseResult {
    const edited = mutate(scenario, random, this.#clues, this.#judge.models.head.requestOptions);
    return edited === scenario ? { steps: 0, hits: [] } : this.#examineValid(edited, random, one);
  }

  #examineValid(edited: Scenario, random: Random, one: Case): CaseResult {
    if (needsPages(edited)) return { steps: 0, hits: [] };
    const { steps, hits } = this.#examine(edited, random, one);
    return { steps, hits: hits.filter((hit) => isValid(hit.scenario)) };
  }

  #examine(scenario: Scenario, random: Random, { tally, onGrowth }: Case): CaseResult {
    const judge = this.#judge;
    let lead: Lead | undefined;
    onGrowth?.(scenario);
    const comparison = judge.models.counting(groupOf(tally, "uses"), () =>
      judge.compare(scenario, { onAgreement: (base, head, index) => (lead ??= leadAt(base, head, index)) }),
    );
    countEdits(tally, comparison);
    let { steps, partings } = comparison;
    for (let left = PROBES; lead && left > 0 && partings.length === 0; left--) {
      const probed = probe(scenario, lead, random);
      if (!needsPages(probed)) ({ partings } = judge.compare(probed));
      steps += probed.steps.length;
    }
    return { steps, hits: judge.hitsOf({ partings }) };
  }
}

export async function createSearch(config: DiffConfig, seed: number): Promise<Search> {
  const loader = new PatchLoader();
  const index = await loadCodeIndex();
  const models = new Models(await loader.loadAll(config.base), await loader.loadAll(config.head), index);
  return new DiffSearch(models, cluesOf(models, index), config.base, seed);
}
