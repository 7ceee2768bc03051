import { dirname, relative, resolve, sep } from "node:path";
import { writeNewFile } from "../cli/write-file.ts";
import { isPatchPath } from "../runner/patches/loader.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import type { ScenarioInput } from "../scenario/input.ts";
import { loadScenarioValue } from "../scenario/load.ts";
import type { Route } from "../scenario/types.ts";
import { routeKey } from "../scenario/url-pattern.ts";
import { writeScenario } from "../scenario/write.ts";

/**
 * Writes a scenario as a file that `uasim run` takes, and gives the file's path. If another file has that name, it
 * is left alone, and the new one gets a number.
 */
export function saveScenario(path: string, input: ScenarioInput): string {
  const { scenario } = loadScenarioValue(input);
  const fromFile = (target: string): string =>
    `./${relative(dirname(path), resolve(target)).replaceAll(sep, "/")}`.replace(/^\.\/\.\./, "..");
  const saved = (route: Route): Route => {
    if (route.responses.some(({ handler }) => handler))
      throw new BadInput(
        `the route ${quote(routeKey(route))} is a function, which a file cannot hold; leave it out of the scenario that you save`,
      );
    return {
      ...route,
      responses: route.responses.map((one) =>
        one.dir === undefined ? one : { ...one, dir: fromFile(one.dir) },
      ),
    };
  };
  if (scenario.routes) scenario.routes = scenario.routes.map(saved);
  if (scenario.spec) scenario.spec = scenario.spec.map((name) => (isPatchPath(name) ? fromFile(name) : name));
  return writeNewFile(path, writeScenario(scenario)).path;
}
