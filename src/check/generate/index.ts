import { Arbitrary, type Random as Source, Stream, Value } from "fast-check";
import type { Model } from "../../model.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsPages } from "../../session/pages.ts";
import { simplerScenarios } from "../shrink/shrink.ts";
import { GeneratedCase, type GenerateOptions } from "./generated-case.ts";
import { Random, seededRandom } from "./random.ts";
import { repair } from "./repair.ts";

export { caseLimits, type GenerateOptions } from "./generated-case.ts";
export { beyondBrowsers, type Feature, features } from "./mix.ts";
export { repair } from "./repair.ts";
export { lifeCycleMixes, withScripts } from "./scripted.ts";

/**
 * A case that is ready to `play()`. After that, `scenario` passes under `model`, `session` is its run, and `mix` has
 * its features. It needs a DOM only if `pages` were given. The same seed, model and options give the same case.
 */
export function generateCase(seed: number, model: Model, options?: GenerateOptions): GeneratedCase {
  return new GeneratedCase(seededRandom(seed), model, options);
}

class Scenarios extends Arbitrary<Scenario> {
  readonly #model: Model;
  readonly #options: GenerateOptions | undefined;

  constructor(model: Model, options: GenerateOptions | undefined) {
    super();
    this.#model = model;
    this.#options = options;
  }

  generate(source: Source): Value<Scenario> {
    return new Value(
      new GeneratedCase(new Random(source), this.#model, this.#options).play().scenario,
      undefined,
    );
  }

  canShrinkWithoutContext(value: unknown): value is Scenario {
    return Array.isArray((value as Partial<Scenario> | null)?.steps);
  }

  shrink(scenario: Scenario): Stream<Value<Scenario>> {
    return new Stream(simplerScenarios(scenario))
      .map((simpler) => (needsPages(simpler) ? null : repair(simpler, this.#model)))
      .filter((simpler) => simpler !== null)
      .map((simpler) => new Value(simpler, undefined));
  }
}

/** Generated scenarios, for fast-check properties. */
export function scenarios(model: Model, options?: GenerateOptions): Arbitrary<Scenario> {
  return new Scenarios(model, options);
}
