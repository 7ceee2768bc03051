import { hashText } from "../../infra/hash.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Scenario } from "../../scenario/types.ts";
import { runSteps } from "../../session/session.ts";
import { type Feature, generateCase } from "../generate/index.ts";
import { type Random, seededRandom } from "../generate/random.ts";
import type { Clues } from "./clues.ts";
import type { Models } from "./models.ts";
import { mutate } from "./mutations.ts";

/** A scenario that got somewhere in the patches, and the generator's features that made it. */
export interface Specimen {
  readonly scenario: Scenario;
  readonly mix: readonly Feature[];
}

const CASES = 400;
const KEPT_PER_MARK = 6;

/**
 * Specimens that reach the rare parts of the head's patches: an algorithm, a constant, an edited statement, or one way
 * of a condition in an edited function. They depend only on the patches and the seed, so the search's cases stay independent of each other.
 */
export class Steering {
  readonly #models: Models;
  readonly #clues: Clues;
  readonly #reached = new Map<string, { times: number; specimens: Specimen[] }>();

  constructor(models: Models, clues: Clues, seed: number) {
    this.#models = models;
    this.#clues = clues;
    for (let index = 0; index < CASES; index++)
      this.#explore(hashText(seed, `steer ${index}`), index >= CASES / 2);
  }

  /** Of two marks, the rarer. Nothing when every mark is common, since steering would only narrow the search. */
  pick(random: Random): Specimen | undefined {
    const rare = [...this.#reached.values()].filter(({ times }) => times < CASES * 0.6);
    const [mark] =
      rare.length > 0 ? random.several(2, 2, () => random.pick(rare)).sort((a, b) => a.times - b.times) : [];
    return mark && random.pick(mark.specimens);
  }

  #explore(seed: number, isGuided: boolean): void {
    const { head, limits } = this.#models;
    const random = seededRandom(seed ^ 1);
    const parent = isGuided ? this.pick(random) : undefined;
    if (parent && random.chance(0.5)) {
      const scenario = mutate(parent.scenario, random, this.#clues, head.requestOptions);
      this.#record(() => runSteps(scenario, head, { limits }).stop ?? { ...parent, scenario });
      return;
    }
    this.#record(() => {
      const { scenario, mix } = generateCase(seed, head, {
        steps: 12,
        without: ["schedules"],
        favoured: parent && [parent.mix],
      }).play();
      return { scenario, mix: [...mix] };
    });
  }

  #record(play: () => Specimen | object): void {
    const marks: Record<string, number> = {};
    try {
      const specimen = this.#models.edits.exploring(
        (mark) => (marks[mark] = 1),
        () => this.#models.counting(marks, play),
      );
      if ("mix" in specimen) for (const mark in marks) this.#note(mark, specimen);
    } catch {
      // A fault in a patch is for the search itself to meet, and to report with its place.
    }
  }

  #note(mark: string, specimen: Specimen): void {
    if (this.#clues.unedited.has(mark)) return;
    const entry = getOrCreate(this.#reached, mark, () => ({ times: 0, specimens: [] }));
    if (entry.times++ < KEPT_PER_MARK) entry.specimens.push(specimen);
  }
}
