import { expect, it } from "vitest";
import { createSearch } from "../../../src/check/fuzz/search.ts";

async function faults(base) {
  const search = await createSearch({ spec: ["quota-counts-finished"], base, steps: 20 }, 1);
  const cases = Array.from({ length: 40 }, (_, index) => ({ index, seed: index, tally: {} }));
  return cases.flatMap((one) => search.judge(one).hits.map(({ id }) => id));
}

it("the fuzzer can leave out the faults that a base has too", async () => {
  expect(await faults([])).toContain("quota-not-lost");
  expect(await faults(["quota-counts-finished"])).toEqual([]);
});
