// What a campaign makes of a worker that is lost.
import { type Worker, WorkerLoss } from "../../runner/isolation/worker.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { Scenario } from "../../scenario/types.ts";
import { formatDuration } from "../../scenario/units.ts";
import type { SearchTasks } from "./service.ts";
import type { LostCase } from "./summary.ts";

function describe({ loss: { cause, how, thrown } }: WorkerLoss, timeout: number): string {
  if (cause === "stuck") return `the worker made no progress for ${formatDuration(timeout)}`;
  if (cause !== "ended") return "the worker ran out of memory";
  return thrown ? `the worker died of ${thrown.split("\n", 1)[0]}` : `the worker exited with ${how}`;
}

/** A loss that can be laid to a case. One that comes before any task would come again for every case. */
export function isLostInTask(error: unknown): error is WorkerLoss {
  return error instanceof WorkerLoss && !error.isAtStart;
}

export function failedStart(error: WorkerLoss, timeout: number): BadInput {
  return new BadInput(`a worker could not start: ${describe(error, timeout)}`);
}

export function lostCase(index: number, error: WorkerLoss, timeout: number): LostCase {
  return {
    case: index,
    kind: error.loss.cause === "stuck" ? "stuck" : "crashed",
    message: describe(error, timeout),
  };
}

export async function unlessLost<Result>(task: Promise<Result>): Promise<Result | undefined> {
  try {
    return await task;
  } catch (error) {
    if (isLostInTask(error)) return undefined;
    throw error;
  }
}

/**
 * The place in a batch of the case that lost its worker. A worker that died at once may have got further than it
 * had said, so the cases from there on are run again, one at a time.
 */
export async function positionOfLoss(
  worker: Worker<SearchTasks>,
  cases: readonly number[],
  { loss }: WorkerLoss,
): Promise<number> {
  const reported = (loss.progress as number | undefined) ?? 0;
  for (let position = reported; loss.cause === "ended" && position < cases.length; position++) {
    const batch = await unlessLost(worker.run("judge", cases.slice(position, position + 1)));
    if (batch === undefined) return position;
  }
  return reported;
}

/** Runs a lost case again, to learn how far its scenario had got. */
export async function retrace(worker: Worker<SearchTasks>, index: number): Promise<Scenario | undefined> {
  try {
    return await worker.run("retrace", index);
  } catch (error) {
    if (isLostInTask(error)) return error.loss.progress as Scenario | undefined;
    throw error;
  }
}
