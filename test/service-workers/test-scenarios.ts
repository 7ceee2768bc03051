import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { builtInInvariants } from "../../src/invariants/index.ts";
import { run } from "../support/scenario.ts";

const folder = new URL("scenarios/", import.meta.url);
const scenarios = readdirSync(folder)
  .flatMap((file) => readFileSync(new URL(file, folder), "utf8").split(/^---\n/m))
  .map((yaml) => [parse(yaml).name, yaml]);

/** Makes a test of each scenario in `scenarios/`. */
export function testScenarios(spec) {
  test.each(scenarios)("%s", async (_name, yaml) => {
    const { error, failures, warnings } = await run(yaml, spec);
    expect(error?.message ?? failures.map(({ message }) => message)).toEqual([]);
    expect(warnings.filter(({ reason }) => builtInInvariants.some(({ id }) => id === reason))).toEqual([]);
  });
}
