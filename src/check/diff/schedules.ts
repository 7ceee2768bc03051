import { randomScheduler, replayScheduler, type Scheduler } from "../../agent/scheduler.ts";
import type { Model } from "../../model.ts";
import type { Step } from "../../scenario/types.ts";
import { named, type Parting, withPages } from "./lockstep.ts";
import type { Models } from "./models.ts";
import { observe } from "./observe/index.ts";
import { Side } from "./side.ts";

function* sample(count: number): Generator<Scheduler> {
  yield replayScheduler([]);
  for (let seed = 1; seed < count; seed++) yield randomScheduler(seed);
}

/** Whether the base, under one of `count` other schedules, shows all that the head shows at the parting. */
export function baseAlsoReaches({ scenario }: Parting, models: Models, count: number): boolean {
  const steps = scenario.steps.map(named);
  return withPages(models, scenario, (open) => {
    const run = (model: Model, scheduler?: Scheduler): Side => {
      const side = new Side(scenario, model, { pages: open(), scheduler, limits: models.limits });
      for (const step of steps) side.perform(step);
      return side;
    };
    const head = run(models.head);
    for (const scheduler of head.stop ? [] : sample(count)) {
      const base = run(models.base, scheduler);
      if (!base.stop && observe(base, head, steps.at(-1) as Step).length === 0) return true;
    }
    return false;
  });
}
