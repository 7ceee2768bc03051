import { describe, expect, it } from "vitest";
import { Comparison } from "../../../../src/report/html/viewer/comparison.ts";
import { closingTab, dropsDeferred, record } from "../record.ts";

async function compare(patches) {
  const runs = [await record(closingTab), await record(closingTab, patches)];
  const comparison = new Comparison(runs);
  const differing = runs[1].requests.filter((row) => comparison.differs(row)).map(({ url }) => url);
  return { runs, comparison, differing, steps: [...comparison.differingSteps].sort() };
}

describe("two sides", () => {
  it("differ nowhere under the same model", async () => {
    expect(await compare([])).toMatchObject({ differing: [], steps: [] });
  });

  it("differ in the request whose fate changes, and at the step where it does", async () => {
    const { runs, comparison, differing, steps } = await compare([dropsDeferred]);
    expect([differing, steps]).toEqual([["https://video.example/watched"], [6]]);
    expect(runs[0].requests.map((row) => comparison.counterpart(row))).toEqual(runs[1].requests);
  });

  it("differ in a request of which only a header changes", async () => {
    const { differing, steps } = await compare([
      { id: "p", summary: "", constants: { documentAccept: "text/html" } },
    ]);
    expect([differing, steps]).toEqual([
      ["https://shop.example/", "https://video.example/"],
      [1, 2],
    ]);
  });

  it("differ at the first step whose events come in another order", async () => {
    const run = await record(closingTab);
    const reordered = {
      ...run,
      lines: run.lines.toSorted((a, b) => a.step - b.step || (a.step === 4 ? -1 : 0)),
    };
    expect([...new Comparison([run, reordered]).differingSteps]).toEqual([4]);
  });

  it("differ at a step where only a quota changes", async () => {
    const { differing, steps } = await compare([
      { id: "p", summary: "", constants: { deferredFetchNormalQuota: 30_000 } },
    ]);
    expect([differing, steps[0]]).toEqual([[], 2]);
  });
});
