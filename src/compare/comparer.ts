import { patchFault } from "../editing/faults.ts";
import type { Model } from "../model.ts";
import { importPages } from "../scenario/driver.ts";
import { needsPages } from "../scenario/pages.ts";
import type { Stop } from "../scenario/session.ts";
import type { Scenario } from "../scenario/types.ts";
import { type CompareOptions, type Comparison, compareWithBrowser } from "./compare.ts";
import type { Prediction, RealBrowser } from "./observation.ts";
import { predict, withNames } from "./predict.ts";

export interface Outcome extends Comparison {
  /** In milliseconds. */
  readonly modelTime: number;
}

/** The model could not run a scenario to its end, so there is nothing to compare. */
export class Unfinished {
  readonly stop: Stop;

  constructor(stop: Stop) {
    this.stop = stop;
  }
}

async function runModel(scenario: Scenario, model: Model): Promise<[Prediction[], number]> {
  const pages = needsPages(scenario) ? (await importPages())() : undefined;
  const start = performance.now();
  try {
    const { session, predictions } = predict(scenario, model, pages);
    if (session.stop) throw new Unfinished(session.stop);
    return [predictions, performance.now() - start];
  } catch (error) {
    throw error instanceof Unfinished ? error : patchFault(error, model);
  } finally {
    pages?.close();
  }
}

/** Runs scenarios in a model and in one browser. */
export class Comparer {
  readonly #browser: RealBrowser;
  readonly #options: CompareOptions;

  constructor(browser: RealBrowser, options: CompareOptions) {
    this.#browser = browser;
    this.#options = options;
  }

  /** Throws `Unfinished`. */
  async compare(given: Scenario, model: Model, tries = this.#options.tries): Promise<Outcome> {
    const scenario = withNames(given);
    const [predictions, modelTime] = await runModel(scenario, model);
    const options = { ...this.#options, tries };
    return { ...(await compareWithBrowser(this.#browser, scenario, predictions, options)), modelTime };
  }
}
