import { describe, expect, it } from "vitest";
import { seedOfCase } from "../../../src/check/campaign/search.ts";
import { createSearch } from "../../../src/check/fuzz/search.ts";
import { writeScenario } from "../../../src/scenario/write.ts";

/** Raise it to measure what the fuzzer covers. */
const cases = Number(process.env.UASIM_CASES ?? 600);

async function fuzz(config, count) {
  const search = await createSearch({ spec: [], ...config });
  const tally = {};
  search.counting(tally, () => {
    for (let index = 0; index < count; index++) {
      const { hits } = search.judge({ index, seed: seedOfCase(1, index), tally });
      expect(
        hits.map(({ id, message, scenario }) => `${id}: ${message}\n${writeScenario(scenario)}`),
      ).toEqual([]);
    }
  });
  return { tally, catalogue: search.catalogue };
}

describe("the living model", () => {
  it("keeps every invariant in generated cases, which take every transition", { timeout: 0 }, async () => {
    const { tally, catalogue } = await fuzz({}, cases);
    expect(Object.keys(tally.transitions).sort()).toEqual(catalogue.transitions.toSorted());
    expect(tally.totals.requests / cases).toBeGreaterThan(10);
    expect(tally.totals.documents / cases).toBeGreaterThan(3);
  });

  it("keeps them in cases with scripts, which reach what only a page can", { timeout: 0 }, async () => {
    const { tally } = await fuzz({ scripts: true }, cases / 30);
    expect(Object.keys(tally.algorithms)).toEqual(expect.arrayContaining(["auditHyperlink", "applyMetaCsp"]));
  });
});
