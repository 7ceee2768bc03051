import { expect, test } from "vitest";
import { getSimplePaths } from "xstate/graph";
import { lifeCycles } from "../../src/agent/life-cycles.ts";
import { controllerLifeCycle } from "../../src/fetch/records.ts";
import { inspect } from "../support/behaviour.ts";
import { T } from "../support/sites.ts";

test.each(lifeCycles.map((lifeCycle) => [lifeCycle.name, lifeCycle]))(
  "the table of a %s follows every path of its machine",
  (_, lifeCycle) => {
    const { ua } = inspect(`steps: [open: ${T}/]`);
    const reached = new Set();
    for (const { steps, state } of getSimplePaths(lifeCycle.machine)) {
      const record = { id: 0, state: lifeCycle.initial };
      for (const { event } of steps.slice(1)) ua.transition(lifeCycle, record, event.type);
      expect(record.state).toBe(state.value);
      reached.add(record.state);
    }
    expect(reached).toEqual(new Set(lifeCycle.table.keys()));
  },
);

test("a transition that the machine lacks is logged, and changes nothing", () => {
  const { ua, events } = inspect(`steps: [open: ${T}/]`);
  const record = { id: 0, state: "aborted" };
  ua.runtime.perform(() => ua.transition(controllerLifeCycle, record, "terminate"));
  expect(record.state).toBe("aborted");
  expect(events().at(-1)).toMatchObject({
    type: "spec-violation",
    message: expect.stringContaining("aborted"),
  });
});
