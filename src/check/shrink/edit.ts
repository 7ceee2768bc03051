import type { Departure } from "../../agent/scheduler.ts";
import type { Scenario, Step } from "../../scenario/types.ts";

/** Simpler scenarios to try, boldest first. Each is made only when it is asked for. */
export type Pass = (scenario: Scenario) => Iterable<() => Scenario>;

export type Path = readonly (string | number)[];

/** A copy with the value at `path` replaced, or with undefined, removed. */
export function withValue<Root>(root: Root, [key, ...rest]: Path, value: unknown): Root {
  if (key === undefined) return value as Root;
  const inner = withValue((root as Record<string | number, unknown>)[key], rest, value);
  if (Array.isArray(root))
    return root.toSpliced(Number(key), 1, ...(inner === undefined ? [] : [inner])) as Root;
  const copy: Record<string, unknown> = { ...(root as object), [key]: inner };
  if (inner === undefined) delete copy[key];
  return copy as Root;
}

/** Every value below `root`, each before its parts. */
export function* walk(root: unknown, path: Path = []): Generator<readonly [Path, unknown]> {
  if (typeof root !== "object" || root === null) return;
  for (const [key, value] of Array.isArray(root) ? root.entries() : Object.entries(root)) {
    yield [[...path, key], value];
    yield* walk(value, [...path, key]);
  }
}

/** Stretches of a list as [start, end): the halves, then the quarters, down to single items. Later ones come first. */
export function* stretches(length: number): Generator<readonly [number, number]> {
  for (let size = Math.ceil(length / 2); size > 0; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let end = length; end > 0; end -= size) yield [Math.max(0, end - size), end];
  }
}

function renumber(departure: Departure, numbers: readonly number[]): Departure {
  const move = (key: string) => key.replace(/^\d+/, (step) => String(numbers[Number(step)] ?? step));
  return "run" in departure
    ? { run: move(departure.run), before: move(departure.before) }
    : { ...departure, choose: move(departure.choose) };
}

/** Replaces each step, or with null drops it. The schedule's keys follow their steps. */
export function mapSteps(scenario: Scenario, change: (step: Step, index: number) => Step | null): Scenario {
  const steps: Step[] = [];
  const numbers = [0];
  for (const [index, step] of scenario.steps.entries()) {
    const changed = change(step, index);
    if (changed !== null) steps.push(changed);
    numbers.push(steps.length);
  }
  const schedule = scenario.schedule?.map((entry) => ("shuffle" in entry ? entry : renumber(entry, numbers)));
  return schedule ? { ...scenario, steps, schedule } : { ...scenario, steps };
}

/** Changes every string alike, in steps, routes and schedule. Of routes that come to share a key, the first is kept. */
export function mapText(scenario: Scenario, change: (text: string) => string): Scenario {
  const changed: Scenario = JSON.parse(JSON.stringify(scenario), (_key, value) =>
    typeof value === "string" ? change(value) : value,
  );
  const routes = changed.routes?.filter(
    (route, index, all) =>
      all.findIndex(({ url, method }) => url === route.url && method === route.method) === index,
  );
  return routes ? { ...changed, routes } : changed;
}
