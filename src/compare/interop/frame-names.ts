import { mapSteps } from "../../check/shrink/edit.ts";
import type { Scenario, Step } from "../../scenario/types.ts";

const stems: Partial<Record<Step["verb"], string>> = { iframe: "frame", popup: "popup" };

/** Writes out the names that the model gives to the frames and popups of steps, since a real browser does not know them. */
export function withFrameNames(scenario: Scenario): Scenario {
  const counts: Record<string, number> = {};
  return mapSteps(scenario, (step) => {
    const stem = stems[step.verb];
    if (stem === undefined || "as" in step) return step;
    counts[stem] = (counts[stem] ?? 0) + 1;
    return { ...step, as: `${stem}${counts[stem]}` } as Step;
  });
}
