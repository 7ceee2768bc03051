import type { Model } from "../../model.ts";
import { type RunOptions, runInModel } from "../../runner/run.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Session } from "../../session/session.ts";
import { caseLimits, withThrows } from "./generated-case.ts";

/** Watches a run of an edited scenario, and puts each step's `throws` right. */
export class Repairer {
  /** To run the scenario with. */
  readonly options: RunOptions;
  readonly #original: Scenario;
  readonly #steps: Scenario["steps"];

  constructor(scenario: Scenario) {
    this.#original = scenario;
    this.#steps = [...scenario.steps];
    this.options = {
      limits: caseLimits,
      afterStep: (session, step, index) => {
        if (session.failures.at(-1)?.index === index) this.#steps[index] = withThrows(step, session);
      },
    };
  }

  /** Null if a step failed in some other way. */
  repaired({ failures }: Session): Scenario | null {
    const { steps } = this.#original;
    const isWhole = failures.every(({ index }) => this.#steps[index] !== steps[index]);
    return isWhole ? { ...this.#original, steps: this.#steps } : null;
  }
}

/**
 * Makes an edited scenario pass under `model` again. Null if it cannot, as when a step has lost what it names.
 * Its pages must have been loaded.
 */
export function repair(scenario: Scenario, model: Model): Scenario | null {
  const repairer = new Repairer(scenario);
  const { session } = runInModel(scenario, model, repairer.options);
  return session.stop === null ? repairer.repaired(session) : null;
}
