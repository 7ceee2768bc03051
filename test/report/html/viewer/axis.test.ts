import { describe, expect, it } from "vitest";
import { axesOf, thinned, zoomed } from "../../../../src/report/html/viewer/axis.ts";
import { closingTab, dropsDeferred, record } from "../record.ts";

describe("the waterfall's axis", () => {
  it("by event order, spreads out events that take no time, each within its step", async () => {
    const run = await record(closingTab);
    const [{ ticks, steps }] = axesOf([run], "events");
    expect(ticks).toEqual([...new Set(ticks)].sort((a, b) => a - b));
    expect(ticks.map((place) => steps.findLastIndex((bound) => bound <= place) + 1)).toEqual(
      run.ticks.map(([step]) => step),
    );
    expect([steps[0], steps.at(-1)]).toEqual([0, 1]);
  });

  it("lines up the steps of two sides that have different events", async () => {
    const [base, head] = axesOf(
      [await record(closingTab), await record(closingTab, [dropsDeferred])],
      "events",
    );
    expect(base.ticks.length).toBeGreaterThan(head.ticks.length);
    expect(base.steps).toEqual(head.steps);
  });

  it("by time, puts each event in proportion to the clock", async () => {
    const [{ ticks }] = axesOf([await record(closingTab)], "time");
    const [start, arrival, end] = new Set(ticks);
    expect((arrival - start) / (end - start)).toBeCloseTo(0.4);
  });

  it("zooms about a point, but not past an end", () => {
    const axis = { ticks: [0, 0.25, 0.5, 1], steps: [] };
    expect(zoomed(axis, 2, 0.5).ticks).toEqual([-0.5, 0, 0.5, 1.5]);
    expect(zoomed(axis, 2, 0).ticks).toEqual([0, 0.5, 1, 2]);
    expect(zoomed(axis, 2, 1).ticks).toEqual([-1, -0.5, 0, 1]);
  });

  it("labels only the marks in sight that have room", () => {
    const marks = [-0.1, 0, 0.05, 0.2, 1.2].map((at) => ({ at }));
    expect(thinned(marks, 0.1)).toEqual([{ at: 0 }, { at: 0.2 }]);
  });
});
