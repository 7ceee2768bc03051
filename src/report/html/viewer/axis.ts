import type { Run } from "../data.ts";

export type AxisKind = "events" | "time";

/** Where things lie along one run's waterfall, from 0 to 1. */
export interface Axis {
  readonly ticks: readonly number[];
  /** Step `n` lies between `steps[n - 1]` and `steps[n]`. */
  readonly steps: readonly number[];
}

/** The room before a step's first event, in events. It keeps a step in which nothing happens in sight. */
const STEP_ROOM = 2;

function ticksPerStep({ ticks }: Run, steps: number): number[] {
  const counts = Array.from({ length: steps }, () => 0);
  for (const [step] of ticks) counts[step - 1] = (counts[step - 1] ?? 0) + 1;
  return counts;
}

/** Events are evenly spaced within a step, and each step is as wide in every run, so that two sides line up. */
function byEvents(runs: readonly Run[], stepCount: number): Axis[] {
  const counts = runs.map((run) => ticksPerStep(run, stepCount));
  const bounds = [0];
  for (let index = 0; index < stepCount; index++)
    bounds.push((bounds[index] ?? 0) + STEP_ROOM + Math.max(...counts.map((own) => own[index] ?? 0)));
  const steps = bounds.map((bound) => bound / (bounds.at(-1) ?? 1));
  return runs.map(({ ticks }, side) => {
    let rank = 0;
    const places = ticks.map(([step], index) => {
      rank = ticks[index - 1]?.[0] === step ? rank + 1 : 0;
      const [from = 0, to = 1] = [steps[step - 1], steps[step]];
      return from + ((to - from) * rank) / (counts[side]?.[step - 1] ?? 1);
    });
    return { ticks: places, steps };
  });
}

export function durationOf(runs: readonly Run[]): number {
  return Math.max(...runs.map(({ ticks }) => ticks.at(-1)?.[1] ?? 0));
}

/** A margin at each end keeps what happens at the first and the last instant in sight. */
function byTime(runs: readonly Run[], stepCount: number): Axis[] {
  const duration = durationOf(runs) || 1;
  const place = (time: number) => 0.02 + (0.96 * time) / duration;
  return runs.map(({ ticks }) => {
    const steps = Array.from({ length: stepCount + 1 }, () => place(ticks.at(-1)?.[1] ?? 0));
    for (const [step, time] of ticks.toReversed()) steps[step - 1] = place(time);
    return { ticks: ticks.map(([, time]) => place(time)), steps };
  });
}

export function axesOf(runs: readonly Run[], kind: AxisKind): Axis[] {
  const stepCount = Math.max(1, ...runs.map(({ steps }) => steps.length));
  return kind === "events" ? byEvents(runs, stepCount) : byTime(runs, stepCount);
}

/** The same axis, magnified about `centre`. What falls outside 0 to 1 is out of sight. */
export function zoomed({ ticks, steps }: Axis, zoom: number, centre: number): Axis {
  const from = Math.max(0, Math.min(1 - 1 / zoom, centre - 0.5 / zoom));
  const project = (place: number) => (place - from) * zoom;
  return { ticks: ticks.map(project), steps: steps.map(project) };
}

/** Those of the marks in sight that are at least `gap` apart. */
export function thinned<Mark extends { at: number }>(marks: readonly Mark[], gap: number): Mark[] {
  let free = 0;
  return marks.filter(({ at }) => {
    if (at < free || at > 1) return false;
    free = at + gap;
    return true;
  });
}
