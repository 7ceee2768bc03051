import { verbForms } from "../../scenario/format/steps.ts";
import type { Scenario } from "../../scenario/types.ts";
import { mapText, type Pass, type Path, stretches, walk, withValue } from "./edit.ts";

export const dropDepartures: Pass = function* (scenario) {
  const { schedule } = scenario;
  if (schedule === undefined) return;
  yield () => withValue(scenario, ["schedule"], undefined);
  for (const [start, end] of stretches(schedule.length))
    yield () => ({ ...scenario, schedule: schedule.toSpliced(start, end - start) });
};

export const dropRoutes: Pass = function* (scenario) {
  const { routes = [] } = scenario;
  for (const [start, end] of stretches(routes.length))
    yield () => ({ ...scenario, routes: routes.toSpliced(start, end - start) });
  for (const [index, { responses }] of routes.entries()) {
    if (responses.length === 1) continue;
    const path = ["routes", index, "responses"];
    for (const response of responses) yield () => withValue(scenario, path, [response]);
    for (const [start, end] of stretches(responses.length))
      yield () => withValue(scenario, path, responses.toSpliced(start, end - start));
  }
};

/** Whether the format can do without this value, as far as its place shows. */
function isOptional(scenario: Scenario, path: Path): boolean {
  const [section, index, key, ...rest] = path;
  if (path.at(-2) === "body") return false;
  if (section === "routes") return index === undefined || rest.length > 1 || key === "method";
  if (section === "state")
    return rest.length === 0 || !["url", "set", "origin", "local"].includes(String(rest[0]));
  if (section !== "steps") return section === "agent";
  const step = scenario.steps[Number(index)];
  if (step === undefined || key === undefined || step.verb === "expect") return false;
  return (
    rest.length > 0 ||
    ![verbForms[step.verb].argument, "verb", "operation", "of", "throws"].includes(key as string)
  );
}

export const dropOptions: Pass = function* (scenario) {
  for (const [path, value] of walk(scenario)) {
    if (!isOptional(scenario, path)) continue;
    yield () => withValue(scenario, path, undefined);
    // A body needs its method, and a redirect its status.
    const partner = { body: "method", headers: "status", cache: "mode" }[String(path.at(-1))];
    if (partner && path.length > 2)
      yield () => withValue(withValue(scenario, path, undefined), path.with(-1, partner), undefined);
    if (path.at(-2) === "headers" && Array.isArray(value) && value.length === 1)
      yield () => withValue(scenario, path, value[0]);
  }
};

/** Smaller numbers, boldest first: each takes off half as much as the last. */
function* smaller(value: number): Generator<number> {
  for (let cut = Math.floor(value); cut > 0; cut = Math.floor(cut / 2)) yield value - cut;
}

const quantities = ["bytes", "duration", "delay", "uploadDelay", "activateAfter", "holdAfter", "failAfter"];

export const lowerNumbers: Pass = function* (scenario) {
  for (const [path, value] of walk(scenario)) {
    if (typeof value !== "number" || !Number.isFinite(value) || !quantities.includes(String(path.at(-1))))
      continue;
    for (const lower of smaller(value)) yield () => withValue(scenario, path, lower);
  }
};

/** Leaves out members of a header's value, and shortens padding. */
export const trimText: Pass = function* (scenario) {
  const paddings = new Set<string>();
  for (const [path, value] of walk(scenario)) {
    if (typeof value !== "string") continue;
    const padding = /x{16,}/.exec(value)?.[0];
    if (padding !== undefined) paddings.add(padding);
    if (!path.includes("headers") && !["allow", "sandbox", "integrity"].includes(String(path.at(-1))))
      continue;
    for (const separator of ["; ", ", ", " "]) {
      const parts = value.split(separator);
      for (let index = parts.length > 1 ? parts.length - 1 : -1; index >= 0; index--)
        yield () => withValue(scenario, path, parts.toSpliced(index, 1).join(separator));
    }
  }
  for (const padding of paddings) {
    for (const length of smaller(padding.length))
      yield () =>
        mapText(scenario, (text) =>
          text.replace(/x{16,}/g, (run) => (run === padding ? run.slice(0, length) : run)),
        );
  }
};
