import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  delays,
  exits,
  failures,
  saveScenario,
  schedules,
  whateverHappens,
} from "../../../src/arbitraries.ts";
import { assertScenario, runScenario, runScenarioFile } from "../../../src/index.ts";
import { scratch } from "../../support/scratch.ts";

const SHOP = "https://shop.example/";
const beacon = { steps: [{ open: SHOP }, { sendBeacon: "/order" }] };
const expecting = (that) => ({ steps: [...beacon.steps, { expect: { request: `${SHOP}order`, ...that } }] });
const check = (scenarios, numRuns = 100) =>
  fc.check(
    fc.asyncProperty(scenarios, async (scenario) => (await runScenario(scenario)).ok),
    { seed: 1, numRuns },
  );
const smallest = (arbitrary) =>
  fc.check(
    fc.property(arbitrary, () => false),
    { seed: 3 },
  ).counterexample[0];

describe("whateverHappens", () => {
  it.each(["POST *", "*"])(
    "makes only steps that can be carried out, with trouble for %s",
    async (requests) => {
      const { counterexample } = await check(whateverHappens(expecting({ atMost: 1 }), { requests }), 60);
      expect(counterexample).toBeNull();
    },
  );

  it("waits for slow pages before it goes back or forward", async () => {
    const steps = [{ open: SHOP }, { wait: 100 }, { link: "/next", as: "next" }];
    const base = { routes: { [`${SHOP}*`]: { delay: 100 } }, steps };
    const scenarios = whateverHappens(base, { link: "next", exits: ["link", "back-forward"] });
    expect((await check(scenarios, 30)).counterexample).toBeNull();
  });

  it("shrinks a loss to the one step that causes it, and checks at the very end", async () => {
    const { counterexample } = await check(whateverHappens(expecting({ count: 1 }), { delays: false }));
    expect(counterexample[0]).toEqual({
      spec: "chromium",
      steps: [
        { open: SHOP },
        { network: "POST *", lose: "request", times: 1 },
        { sendBeacon: "/order" },
        { wait: "1min" },
        { expect: { request: `${SHOP}order`, count: 1 } },
      ],
    });
  });

  it("leaves out the trouble that it is told to", () => {
    const options = { exits: ["close"], delays: false, failures: false, schedules: false };
    const samples = fc.sample(whateverHappens(beacon, options), { seed: 1, numRuns: 100 });
    const keys = samples.flatMap(({ steps, schedule }) => [
      ...steps.map((step) => Object.keys(step)[0]),
      ...(schedule ?? []),
    ]);
    expect(new Set(keys)).toEqual(new Set(["open", "sendBeacon", "wait", "hide", "show", "close"]));
  });

  it.each([
    [{ steps: [] }, {}, /opens no tab/],
    [{ steps: [{ open: SHOP }, { open: SHOP }] }, {}, /name the last one/],
    [beacon, { exits: ["clsoe"] }, /did you mean "close"/],
    [beacon, { requests: "/order" }, /requests/],
    [beacon, { failure: false }, /did you mean "failures"/],
  ])("refuses bad input before anything is generated: %#", (base, options, message) => {
    expect(() => whateverHappens(base, options)).toThrow(message);
  });
});

it("shrinks each part to its plainest", () => {
  expect([exits(), delays(), failures(), schedules()].map(smallest)).toEqual([
    [{ close: "tab" }],
    { network: "POST *" },
    { network: "POST *", lose: "request", times: 1 },
    [],
  ]);
});

describe("saveScenario", () => {
  it("writes a file that runs from its own folder, and replaces no other", async () => {
    const folder = scratch({ "dist/a.txt": "hello", "found/case.yaml": "mine" });
    const scenario = {
      routes: { [`${SHOP}files/*`]: { dir: join(folder, "dist") } },
      steps: [{ open: SHOP }, { fetch: "/files/a.txt", as: "a" }, { expect: { fetch: "a", body: "hello" } }],
    };
    const path = saveScenario(join(folder, "found/case.yaml"), scenario);
    expect(path).toBe(join(folder, "found/case-2.yaml"));
    expect(readFileSync(path, "utf8")).toContain("dir: ../dist");
    await assertScenario(path);
    expect((await runScenarioFile(path))[0].requests).toHaveLength(2);
  });

  it("refuses a route that is a function", () => {
    const scenario = { ...beacon, routes: { [SHOP]: () => new Response("") } };
    expect(() => saveScenario(join(scratch(), "a.yaml"), scenario)).toThrow(/is a function/);
  });
});
