import type { Dice } from "./dice.ts";
import type { Feature, Mix } from "./mix.ts";
import { Web } from "./web.ts";

/** What one case draws its steps and responses from. */
export class Draw {
  readonly dice: Dice;
  readonly mix: Mix;
  readonly web: Web;
  /** Some cases are thick with options and headers, and some nearly plain. */
  readonly #intensity: number;

  constructor(dice: Dice, mix: Mix) {
    this.dice = dice;
    this.mix = mix;
    this.web = new Web(dice, mix);
    this.#intensity = dice.pick([0.5, 1, 1, 1.6]);
  }

  chance(probability: number): boolean {
    return this.dice.chance(probability * this.#intensity);
  }

  /** Whether to use a feature at this point. Never, unless the mix has it. */
  uses(feature: Feature, probability: number): boolean {
    return this.mix.has(feature) && this.chance(probability);
  }
}
