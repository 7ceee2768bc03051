import type { RouteResponse, Scenario, Step } from "../../scenario/types.ts";
import { unsupportedParts } from "./support.ts";

/** How far a scenario is from one that can be exported, judged without a run. A rehearsal may still refuse one with none. */
export function obstaclesIn(scenario: Scenario): number {
  return unsupportedParts(scenario).length + scenario.steps.filter(({ settle }) => settle === false).length;
}

/** Steps that a test can play, and that may do as well as one that it cannot. */
function plainerSteps(step: Step): Step[] {
  const { in: where } = { ...step } as { in?: string };
  const there = where === undefined ? {} : { in: where };
  switch (step.verb) {
    case "bareFetch": {
      const { callbacks: _a, destination: _b, initiatorType: _c, parallelQueue: _d, ...options } = step;
      const fetch: Step = { ...options, verb: "fetch" };
      return [
        fetch,
        { ...fetch, mode: "no-cors", credentials: "include" },
        { verb: "load", url: step.url, ...there },
      ];
    }
    case "load":
    case "worker":
      return (["load", "fetch"] as const).map((verb) => ({ verb, url: step.url, ...there }));
    case "popup":
      return (["navigate", "iframe"] as const).map((verb) => ({ verb, url: step.url, ...there }));
    case "open":
    case "goto":
    case "navigate":
    case "iframe":
      return [{ ...step, url: "https://a.example/plain" }];
    case "crash":
    case "discard":
      return [{ ...step, verb: "close" }];
    case "hover":
    case "press":
      return [{ ...step, verb: "click" }];
    default:
      return [];
  }
}

function plainerResponses({ uploadDelay, earlyHints, ...rest }: RouteResponse): RouteResponse[] {
  return [
    ...(uploadDelay ? [{ ...rest, delay: uploadDelay }] : []),
    ...(earlyHints ? [{ ...rest, headers: Object.assign({}, ...earlyHints, rest.headers) }] : []),
  ];
}

function* plainerScenarios(scenario: Scenario): Generator<Scenario> {
  const { steps, routes = [] } = scenario;
  for (const [index, step] of steps.entries())
    for (const plainer of plainerSteps(step)) yield { ...scenario, steps: steps.with(index, plainer) };
  for (const [index, route] of routes.entries()) {
    for (const [turn, response] of route.responses.entries()) {
      for (const plainer of plainerResponses(response))
        yield {
          ...scenario,
          routes: routes.with(index, { ...route, responses: route.responses.with(turn, plainer) }),
        };
    }
  }
  // A race is mostly there to act while a response is on its way, and a slow server gives as much.
  if (!steps.some(({ settle }) => settle === false)) return;
  const settled = steps.map(({ settle: _settle, ...step }) => step as Step);
  for (const { url } of [...routes, { url: "*" }]) {
    const { responses = [{}], ...route } = routes.find((one) => one.url === url) ?? { url };
    const slow = { ...route, responses: responses.map((response) => ({ ...response, delay: 1 })) };
    const others = routes.filter((one) => one.url !== url);
    for (const after of [[], [{ verb: "wait", duration: 100 } as const]])
      yield { ...scenario, steps: [...settled, ...after], routes: [...others, slow] };
  }
}

/**
 * Swaps what a test cannot have for what it can, for as long as a finding survives that. `reproduce` gives a candidate
 * as it shows the finding, or null if it does not.
 */
export function towardExport(
  scenario: Scenario,
  reproduce: (candidate: Scenario) => Scenario | null,
): Scenario {
  const obstacles = obstaclesIn(scenario);
  for (const candidate of obstacles > 0 ? plainerScenarios(scenario) : []) {
    const shown = obstaclesIn(candidate) < obstacles ? reproduce(candidate) : null;
    if (shown && obstaclesIn(shown) < obstacles) return towardExport(shown, reproduce);
  }
  return scenario;
}
