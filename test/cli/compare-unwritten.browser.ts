import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScenarioText } from "../../src/scenario/load.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

it("compare gives a generated scenario that differs and cannot be written", async () => {
  // The folder above may be written to, and no folder can have so long a name.
  const out = join(scratch(), "x".repeat(300));
  const args = ["compare", ..."--generate 1 --steps 3 --shrink 0 --tries 1 --out".split(" "), out];
  const { status, stdout } = await uasim(...args);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/could not be written[^]*\nsteps:/)]);
  const [{ yaml }] = JSON.parse((await uasim(...args, "--json")).stdout).scenarios;
  expect(loadScenarioText(yaml)[0].scenario.name).toBe("case 1 of seed 1");
});
