import { randomScheduler, replayScheduler, type Scheduler } from "../../agent/scheduler.ts";
import type { Model } from "../../model.ts";
import type { Step } from "../../scenario/types.ts";
import { ScheduleSearch } from "../explore/schedules.ts";
import { named, type Parting } from "./lockstep.ts";
import type { Sides } from "./models.ts";
import { observe } from "./observe/index.ts";
import { playSide } from "./side.ts";

/** Random schedules get far from the default at once. The search then leaves out none that is near it. */
function* schedules(random: number, searched: number): Generator<Scheduler> {
  yield replayScheduler([]);
  for (let seed = 1; seed <= random; seed++) yield randomScheduler(seed);
  if (searched > 0)
    yield* new ScheduleSearch({ runs: searched, departures: Number.POSITIVE_INFINITY, isExhaustive: true });
}

/** Whether the base, under another schedule, shows all that the head shows at the parting. */
export function baseAlsoReaches(
  { scenario }: Pick<Parting, "scenario">,
  models: Sides,
  random: number,
  searched = 0,
): boolean {
  const steps = scenario.steps.map(named);
  const run = (model: Model, scheduler?: Scheduler) =>
    playSide({ ...scenario, steps }, model, { scheduler, limits: models.limits });
  const head = run(models.head);
  for (const scheduler of head.stop ? [] : schedules(random, searched)) {
    const base = run(models.base, scheduler);
    if (!base.stop && observe(base, head, steps.at(-1) as Step).length === 0) return true;
  }
  return false;
}
