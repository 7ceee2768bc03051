import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

async function verdictsOf(path) {
  const { stdout } = await uasim("compare", "--browser", "firefox", "--json", path);
  return JSON.parse(stdout).scenarios.map(({ verdict }) => verdict);
}

test("Firefox carries out steps as the specs say", async () => {
  expect(await verdictsOf(join(import.meta.dirname, "steps.yaml"))).toEqual(["agrees", "agrees", "agrees"]);
});

test("what Firefox lacks is a difference, and what it cannot be told to do is not observable", async () => {
  const open = "open: https://a.example/";
  const folder = scratch({ "a.yaml": `steps: [${open}, fetchLater: /x]\n---\nsteps: [${open}, crash: tab]` });
  expect(await verdictsOf(folder)).toEqual(["differs", "not observable"]);
});
