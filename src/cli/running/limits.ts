// How much time and memory a command gives a scenario, and what it says of one that needs more.
import { LimitExceeded } from "../../agent/errors.ts";
import { plural } from "../../infra/numbers.ts";
import { heapLimit, MORE_MEMORY } from "../../runner/isolation/memory.ts";
import type { Loss } from "../../runner/isolation/process.ts";
import type { WorkerLimits } from "../../runner/isolation/protocol.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { BadStep } from "../../session/failure.ts";
import type { Stop } from "../../session/session.ts";
import type { RunPlan } from "./service.ts";

/** What a worker is for: scenarios with pages, or long ones without. */
export type Work = "pages" | "steps";

export const workerLimits: Readonly<Record<Work, WorkerLimits>> = {
  // The heap is smaller than the memory, so that V8 collects garbage before the watchdog minds it.
  pages: { processorSeconds: 30, memoryGiB: 2, heapMiB: 1536 },
  steps: { processorSeconds: 300, heapMiB: Number.POSITIVE_INFINITY },
};

/** A small heap could fill up within a long time slice. */
const isRoomy = heapLimit >= 2 ** 30;

/**
 * How many milliseconds a scenario gets in the command's own process, or none if it would plainly take more. One that
 * outlasts them starts again in a worker, which costs the most where the scenario is long.
 */
export function timeSliceFor(steps: number): number | undefined {
  if (steps >= (isRoomy ? 30_000 : 20_000)) return undefined;
  return isRoomy && steps >= 5000 ? 3000 : 1000;
}

/** How many steps of some size the heap holds, beside the program itself. */
function roomFor(kibibytes: number): number {
  return Math.max(100, Math.floor((heapLimit - 2 ** 26) / 1024 / kibibytes));
}

/** V8 struggles for a long time before it gives up, so what would plainly fill the heap is not begun. */
export function excessForRun(
  { scenario, source }: LoadedScenario,
  { trace, keep }: RunPlan,
): BadInput | undefined {
  const [flag, size] = keep === "timeline" ? ["--report", 10] : trace ? ["--trace", 7] : ["", 5];
  const most = roomFor(size);
  let requests = 0;
  const index = scenario.steps.findIndex((step) => "url" in step && ++requests > most);
  if (index < 0) return undefined;
  const advice = `${flag && `leave out ${flag}, `}split it, or ${MORE_MEMORY}`;
  return new BadInput(
    `the scenario does not fit in memory, which has room for ${plural(most, "step")} with a URL; ${advice}`,
    source.locateStep(index),
  );
}

/** A search holds two runs at once, at up to 8 KiB a step each. */
export function excessForSearch({ scenario, source }: LoadedScenario): BadInput | undefined {
  const most = roomFor(16);
  if (scenario.steps.length <= most) return undefined;
  return new BadInput(
    `this command has memory for ${plural(most, "step")}; split the scenario, or ${MORE_MEMORY}`,
    source.locateStep(most),
  );
}

function causeOf({ cause, how }: Loss, work: Work, hasRun: boolean, plan: RunPlan): Stop["cause"] {
  const { processorSeconds, heapMiB } = workerLimits[work];
  const advice = heapLimit < heapMiB * 2 ** 20 ? `, or ${MORE_MEMORY}` : "";
  if (cause === "ended") return new LimitExceeded(`The process that runs ${work} ended with ${how}`);
  if (cause === "stuck") {
    const what = work === "pages" ? "A page never stops: one of its tasks" : "A step never ends: it";
    return new LimitExceeded(`${what} took more than ${processorSeconds} s of processor time`);
  }
  if (hasRun && (plan.trace || plan.listsRequests || plan.keep === "timeline"))
    return new BadStep(
      `the scenario ran, but its results do not fit in memory; leave out --trace, --json or --report, split the scenario${advice}`,
    );
  if (work === "steps" || hasRun)
    return new BadStep(`the scenario does not fit in memory; split it${advice}`);
  return new LimitExceeded(
    `A page never stops: it used up the memory that pages may have${advice && `. If it is only large, ${MORE_MEMORY}`}`,
  );
}

/** At which step a scenario stopped, and why, if its worker was lost. */
export function stopOfLoss(loss: Loss, work: Work, { scenario }: LoadedScenario, plan: RunPlan): Stop {
  const { length } = scenario.steps;
  const done = loss.cause === "oversized" ? length : ((loss.progress as number | undefined) ?? 0);
  return { index: Math.min(done, length - 1), cause: causeOf(loss, work, done >= length, plan) };
}
