import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { saveScenario, whateverHappens } from "../../src/arbitraries.ts";
import { assertScenario } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const manual = readFileSync("docs/properties.md", "utf8");
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(manual)[1];

/** Runs the manual's test, as it is written, on a page. */
function runExample(page, library = { assertScenario }) {
  const dir = join(scratch({ "dist/index.html": page }), "dist");
  const code = block("ts")
    .replace(/^import .*\n/gm, "")
    .replace('"dist"', JSON.stringify(dir));
  const names = { fc, whateverHappens, ...library, test: (_name, body) => body() };
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(...Object.keys(names), `return ${code.trim()}`)(...Object.values(names));
}

it("the manual's property holds for a page that sends its order once", () =>
  runExample('<button id="buy" onclick="navigator.sendBeacon(`/orders`)">Buy</button>'));

it("it fails for the manual's page, with the counterexample that the manual shows", async () => {
  const [, printed] = /```text\n(.*?)```/s.exec(manual);
  await expect(runExample(block("html"))).rejects.toThrow(printed.trim());
});

it("the counterexample, once saved, fails on the command line", async () => {
  let failing;
  const noting = (scenario) =>
    assertScenario(scenario).catch((error) => {
      failing = scenario;
      throw error;
    });
  await expect(runExample(block("html"), { assertScenario: noting })).rejects.toThrow(/Counterexample/);
  const { status, stdout } = await uasim("run", saveScenario(join(scratch(), "twice.yaml"), failing));
  expect([status, stdout]).toEqual([1, expect.stringContaining("expected at most 1 request")]);
});
