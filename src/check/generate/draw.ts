import type { Feature, Mix } from "./mix.ts";
import type { Random } from "./random.ts";
import { Web } from "./web.ts";

/** What one case draws its steps and responses from. */
export class Draw {
  readonly random: Random;
  readonly mix: Mix;
  readonly web: Web;
  /** Some cases are thick with options and headers, and some nearly plain. */
  readonly #intensity: number;

  constructor(random: Random, mix: Mix) {
    this.random = random;
    this.mix = mix;
    this.web = new Web(random, mix);
    this.#intensity = random.pick([0.5, 1, 1, 1.6]);
  }

  chance(probability: number): boolean {
    return this.random.chance(probability * this.#intensity);
  }

  /** Whether to use a feature at this point. Never, unless the mix has it. */
  uses(feature: Feature, probability: number): boolean {
    return this.mix.has(feature) && this.chance(probability);
  }
}
