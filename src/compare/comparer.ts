import type { Departure, Scheduler } from "../agent/scheduler.ts";
import type { Prediction } from "../browsers/observation.ts";
import { patchFault } from "../editing/faults.ts";
import type { Model } from "../model.ts";
import { loadPagesFor } from "../runner/pages.ts";
import type { Scenario } from "../scenario/types.ts";
import { BadStep } from "../session/failure.ts";
import type { Stop } from "../session/session.ts";
import { type CompareOptions, type Comparison, compareWithBrowser } from "./compare.ts";
import { findFittingSchedule } from "./orders.ts";
import { predict, withNames } from "./predict.ts";
import type { RealBrowser } from "./real-browser.ts";

export interface ComparisonResult extends Comparison {
  /** In milliseconds. */
  readonly modelTime: number;
  /** Set if it agrees only under this schedule. */
  readonly schedule?: readonly Departure[];
}

/** The model could not run a scenario to its end, so there is nothing to compare. */
export class Unfinished {
  readonly stop: Stop;

  constructor(stop: Stop) {
    this.stop = stop;
  }
}

interface ModelRun {
  readonly predictions: Prediction[];
  readonly schedule: readonly Departure[];
  readonly stop: Stop | null;
  readonly time: number;
}

/** A browser's requests for `/favicon.ico` are kept from the routes of a scenario that does not name it, and so are the model's. */
function predictAsObserved(
  scenario: Scenario,
  model: Model,
  scheduler?: Scheduler,
): ReturnType<typeof predict> {
  if (JSON.stringify(scenario).includes("favicon.ico")) return predict(scenario, model, { scheduler });
  const agent = { ...scenario.agent, defaultIcon: false };
  const { session, predictions } = predict({ ...scenario, agent }, model, { scheduler });
  const withoutIcons = ({ requests, ...rest }: Prediction) => ({
    ...rest,
    requests: requests.filter(({ url }) => !url.endsWith("/favicon.ico")),
  });
  return { session, predictions: predictions.map(withoutIcons) };
}

async function runModel(scenario: Scenario, model: Model, scheduler?: Scheduler): Promise<ModelRun> {
  await loadPagesFor(scenario);
  const start = performance.now();
  try {
    const { session, predictions } = predictAsObserved(scenario, model, scheduler);
    const { stop, ua } = session;
    return { predictions, schedule: ua.runtime.departures, stop, time: performance.now() - start };
  } catch (error) {
    throw patchFault(error, model);
  }
}

/** Runs scenarios in a model and in one browser. */
export class Comparer {
  readonly browser: RealBrowser;
  readonly #options: CompareOptions;

  constructor(browser: RealBrowser, options: CompareOptions) {
    this.browser = browser;
    this.#options = options;
  }

  /** Throws `Unfinished`. */
  async compare(given: Scenario, model: Model, tries = this.#options.tries): Promise<ComparisonResult> {
    const scenario = withNames(given);
    const { predictions, stop, time } = await runModel(scenario, model);
    if (stop) throw new Unfinished(stop);
    const options = { ...this.#options, tries };
    const outcome = {
      ...(await compareWithBrowser(this.browser, scenario, predictions, options)),
      modelTime: time,
    };
    if (outcome.verdict !== "differs" || outcome.gaps.length > 0) return outcome;
    const schedule = await findFittingSchedule(outcome.seen, async (scheduler) => {
      const run = await runModel(scenario, model, scheduler);
      return run.stop ? null : run;
    });
    return schedule ? { ...outcome, verdict: "agrees", differences: [], schedule } : outcome;
  }

  /**
   * A step that is sound in one of the `others` may name what this model never makes, or has destroyed.
   * The steps before it are compared, and the rest is not observable. Throws `Unfinished` if it is sound in none.
   */
  async compareUntil(
    unfinished: Unfinished,
    given: Scenario,
    model: Model,
    others: readonly Model[],
  ): Promise<ComparisonResult> {
    const { index, cause } = unfinished.stop;
    if (index < 1 || !(cause instanceof BadStep)) throw unfinished;
    const runs = await Promise.all(others.map((other) => runModel(given, other)));
    if (runs.every(({ stop }) => stop)) throw unfinished;
    const start = await this.compare({ ...given, steps: given.steps.slice(0, index) }, model);
    const gaps = [...start.gaps, { index, why: `the model cannot go on: ${cause.message}` }];
    return { ...start, gaps, verdict: start.verdict === "differs" ? "differs" : "not observable" };
  }
}
