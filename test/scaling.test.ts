import { expect, test } from "vitest";
import { scenarioOf, shapes } from "../bench/shapes.js";
import { UseCounts } from "../src/agent/use-counts.ts";
import { createModel } from "../src/model.ts";
import { runSteps } from "../src/session/session.ts";

const calls = new UseCounts();
const model = createModel([], { calls });

/** How many times as many algorithm calls and events ten times the size takes. */
function growth(shape) {
  const [small, large] = [shape.size / 10, shape.size].map((size) => {
    let total = 0;
    const scenario = scenarioOf(shape, Math.floor(size));
    const session = calls.during(
      () => runSteps(scenario, model),
      (_, times) => (total += times),
    );
    expect(session).toMatchObject({ stop: null, failures: [] });
    return { calls: total, events: session.ua.log.entries.length };
  });
  return { calls: large.calls / small.calls, events: large.events / small.events };
}

test.each(shapes.filter(({ worse }) => !worse))("$name take work in line with their number", (shape) => {
  const { calls, events } = growth(shape);
  expect(calls).toBeLessThan(12);
  expect(events).toBeLessThan(12);
});

test.each(shapes.filter(({ worse }) => worse))("$name log events in line with their number", (shape) => {
  expect(growth(shape).events).toBeLessThan(12);
});
