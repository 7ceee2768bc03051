import { defaultLimits } from "../../agent/settings.ts";
import type { ScenarioResult } from "../../runner/result.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { RouteResponse, Scenario, Step, Verb } from "../../scenario/types.ts";
import { needsPages } from "../../session/pages.ts";

const navigating: readonly Verb[] = ["open", "goto", "reload"];

/** These throw nothing and check nothing. They need only their tab, which lasts until a step closes it. */
const unfailing = new Set<Verb>([
  ...navigating,
  ...(["close", "hide", "show", "fetch", "wait", "release", "offline", "online", "quit"] as const),
]);

/** A step leads to two requests at most, where no header asks for more. These are well above what those take. */
const MOST_STEPS = Math.min(defaultLimits.events, defaultLimits.tasks) / 40;
const MOST_NAVIGATIONS = defaultLimits.navigations / 4;

const cannotFail = (step: Step): boolean => unfailing.has(step.verb) && step.settle !== false;
const hasHeaders = ({ headers, echo, earlyHints }: RouteResponse): boolean =>
  !!(headers ?? echo ?? earlyHints);

/** Whether nothing in a scenario depends on the model: it has no check, no page, and no way to reach a limit. */
function checksNothing(scenario: Scenario): boolean {
  const { steps, routes = [], state, invariants } = scenario;
  return (
    !invariants &&
    !state &&
    steps.length <= MOST_STEPS &&
    steps.every(cannotFail) &&
    steps.filter(({ verb }) => navigating.includes(verb)).length <= MOST_NAVIGATIONS &&
    !routes.some(({ responses }) => responses.some(hasHeaders)) &&
    !needsPages(scenario)
  );
}

/** Whether it was refused for something outside it, such as a file of invariants that throws. */
function hasOutsideFault({ error }: ScenarioResult, { scenario, source }: LoadedScenario): boolean {
  if (!error || error.step !== undefined) return false;
  return !(scenario.state && error.place?.file === source.file);
}

/**
 * Whether a scenario is sure to get the verdict that the specs gave it under a browser's patch too.
 * A recording or a server, which `hasSite` tells of, may answer with anything.
 */
export function cannotDiffer(result: ScenarioResult, loaded: LoadedScenario, hasSite: boolean): boolean {
  return hasOutsideFault(result, loaded) || (!hasSite && checksNothing(loaded.scenario));
}
