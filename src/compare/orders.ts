import { type Departure, randomScheduler, type Scheduler } from "../agent/scheduler.ts";
import type { Observation, Prediction } from "../browsers/observation.ts";
import { differencesBetween } from "./differences.ts";

export interface OrderedRun {
  readonly predictions: readonly Prediction[];
  readonly schedule: readonly Departure[];
}

const MOST_ORDERS = 300;
/** The search ends once so many orders in a row have shown nothing new. */
const MOST_REPEATS = 30;

/**
 * The model leaves open the order of work that is ready together, and a browser may take any. Looks for a schedule
 * under which it predicts all that was seen, step for step. `run` gives null if the model does not finish.
 */
export async function findFittingSchedule(
  seen: ReadonlyMap<number, Observation>,
  run: (scheduler: Scheduler) => Promise<OrderedRun | null>,
): Promise<readonly Departure[] | null> {
  const outcomes = new Set<string>();
  for (let seed = 1, repeats = 0; seed <= MOST_ORDERS && repeats < MOST_REPEATS; seed++) {
    const ordered = await run(randomScheduler(seed));
    const misfits = [...seen].map(([index, observation]) => {
      const prediction = ordered?.predictions[index];
      return prediction ? differencesBetween(prediction, observation) : null;
    });
    if (ordered && misfits.every((differences) => differences?.length === 0)) return ordered.schedule;
    const { size } = outcomes;
    repeats = outcomes.add(JSON.stringify(misfits)).size > size ? 0 : repeats + 1;
  }
  return null;
}
