// Where in a scenario a mutation can put something.
import type { RouteResponse, Scenario, Verb } from "../../scenario/types.ts";
import type { Random } from "../generate/random.ts";
import { type Path, walk, withValue } from "../shrink/edit.ts";

export const fetchers: readonly Verb[] = ["fetch", "fetchLater", "bareFetch"];

export function stepPaths({ steps }: Scenario, verbs: readonly string[]): Path[] {
  return steps.flatMap(({ verb }, index) => (verbs.includes(verb) ? [["steps", index]] : []));
}

export function responsePaths({ routes = [] }: Scenario): Path[] {
  return routes.flatMap(({ responses }, at) => responses.map((_, turn) => ["routes", at, "responses", turn]));
}

/** The speculation rules of the `rules` steps. */
export function rulePaths(scenario: Scenario): Path[] {
  return [...walk(scenario.steps, ["steps"])].flatMap(([path, value]) =>
    path.length === 5 && path[2] === "rules" && typeof path[4] === "number" && value?.constructor === Object
      ? [path]
      : [],
  );
}

export function valueAt<Value>(scenario: Scenario, path: Path): Value {
  return path.reduce<unknown>((part, key) => (part as Record<string, unknown>)[key], scenario) as Value;
}

/** One or two of the paths or, now and then, all. */
export function someOf(paths: readonly Path[], random: Random): readonly Path[] {
  return random.chance(0.4)
    ? paths
    : paths.filter((_, index, all) => random.chance(index === 0 ? 0.5 : 2 / all.length));
}

/** Sets a value at one or two keys below each of the paths. */
export function setBelow(
  scenario: Scenario,
  paths: readonly Path[],
  keys: readonly string[],
  value: unknown,
): Scenario {
  return paths.reduce((edited, path) => {
    const holder = [...path, ...keys.slice(0, -1)];
    return withValue(edited, holder, { ...valueAt<object>(edited, holder), [keys.at(-1) as string]: value });
  }, scenario);
}

/** A response that has no route gets none of a patch's headers, so those URLs get one. */
export function withCatchAll(scenario: Scenario): Scenario {
  const { routes = [] } = scenario;
  return routes.some(({ url }) => url === "*")
    ? scenario
    : { ...scenario, routes: [...routes, { url: "*", responses: [{}] }] };
}

export function mapResponses(
  scenario: Scenario,
  change: (response: RouteResponse) => RouteResponse,
): Scenario {
  const routes = scenario.routes?.map((route) => ({ ...route, responses: route.responses.map(change) }));
  return routes ? { ...scenario, routes } : scenario;
}

/** Gives every response these headers, unless it has its own. */
export function withHeaders(scenario: Scenario, headers: Readonly<Record<string, string>>): Scenario {
  return mapResponses(withCatchAll(scenario), (response) => ({
    ...response,
    headers: { ...headers, ...response.headers },
  }));
}
