import type { Model } from "../../model.ts";
import { runInModel } from "../../runner/run.ts";
import type { Expectation, Scenario, Step } from "../../scenario/types.ts";
import { obstaclesIn } from "../../wpt/export/obstacles.ts";
import { named, type Parting } from "./lockstep.ts";
import type { Sides } from "./models.ts";
import type { Difference } from "./observe/difference.ts";

function withCheck(scenario: Scenario, difference: Difference, that: Expectation | undefined): Scenario {
  const steps = scenario.steps.map((step, index) => {
    const withName = named(step, index);
    return that && "name" in that && "as" in withName && withName.as === that.name ? withName : step;
  });
  steps.push({ ...steps.pop(), ...difference.stepChecks } as Step);
  return { ...scenario, steps: that ? [...steps, { verb: "expect", that }] : steps };
}

/** The parting's scenario, ending in a check that holds on the base and not on the head. Null if there is no such check. */
export function regressionTest(
  parting: Pick<Parting, "scenario" | "difference" | "all">,
  models: Sides,
): Scenario | null {
  const passes = (scenario: Scenario, model: Model): boolean => {
    const { stop, failures } = runInModel(scenario, model, { limits: models.limits }).session;
    return stop === null && failures.length === 0;
  };
  // An expectation can be too lenient to show one difference, so the others of that step stand by.
  const candidates = [parting.difference, ...parting.all].flatMap((difference) =>
    (difference.checks?.length ? difference.checks : [undefined])
      .map((check) => withCheck(parting.scenario, difference, check))
      .toSorted((a, b) => obstaclesIn(a) - obstaclesIn(b)),
  );
  return (
    candidates.find((scenario) => passes(scenario, models.base) && !passes(scenario, models.head)) ?? null
  );
}
