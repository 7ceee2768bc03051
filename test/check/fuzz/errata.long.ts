import { describe, expect, it } from "vitest";
import { seedOfCase } from "../../../src/check/campaign/search.ts";
import { createSearch } from "../../../src/check/fuzz/search.ts";
import { shrink } from "../../../src/check/shrink/shrink.ts";
import { builtInPatches } from "../../../src/patches/index.ts";

const literals = builtInPatches.map(({ id }) => id).filter((id) => id.startsWith("literal-"));

function firstHit(search) {
  for (let index = 0; index < 3000; index++) {
    const [hit] = search.judge({ index, seed: seedOfCase(1, index), tally: {} }).hits;
    if (hit) return hit;
  }
  throw new Error("nothing was found");
}

describe("the fuzzer", () => {
  it.each(literals)("finds %s from scratch, and shrinks it to eight steps or fewer", async (id) => {
    const search = await createSearch({ spec: [id] });
    const hit = firstHit(search);
    const small = shrink(hit.scenario, (candidate) => search.reproduce(candidate, hit.id)?.scenario ?? null);
    expect(small.steps.length).toBeLessThanOrEqual(8);
    expect(search.reproduce(small, hit.id)).not.toBeNull();
    expect((await createSearch({ spec: [] })).reproduce(small, hit.id)).toBeNull();
  });
});
