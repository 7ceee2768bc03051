import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readShard, writeShard } from "../../src/cli/campaign/shard-files.ts";
import { scratch } from "../support/scratch.ts";

const NAME = "_shard-1-of-2.json";

function shard(seed) {
  const summary = {
    seed,
    runs: 1,
    steps: 1,
    ending: "runs",
    attempts: [],
    lost: [],
    tally: {},
    catalogue: {},
  };
  return { campaign: "fuzz", number: 1, of: 2, summary };
}

it("a shard that runs again replaces its summary", () => {
  const folder = scratch();
  for (const seed of [1, 2]) writeShard(folder, shard(seed));
  expect([readdirSync(folder), readShard(join(folder, NAME)).summary.seed]).toEqual([[NAME], 2]);
});

it("a shard keeps any other file of that name", () => {
  const folder = scratch({ [NAME]: "mine" });
  expect(readShard(writeShard(folder, shard(1))).summary.seed).toBe(1);
  expect(readFileSync(join(folder, NAME), "utf8")).toBe("mine");
});
