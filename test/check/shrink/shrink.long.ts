import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateCase, repair, scenarios } from "../../../src/check/generate/index.ts";
import { shrink, shrinkAsync } from "../../../src/check/shrink/shrink.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { writeScenario } from "../../../src/scenario/write.ts";
import { runSteps } from "../../../src/session/session.ts";

const model = createModel();
const load = (yaml) => loadScenarioText(yaml)[0].scenario;
const served = (scenario) => runSteps(scenario, model).traffic.served;

/** A test that valid scenarios pass when a request of theirs fits. */
const sends = (fits) => (candidate) => {
  const repaired = repair(candidate, model);
  return repaired !== null && served(repaired).some(({ request }) => fits(request)) && repaired;
};

describe("the shrinker", () => {
  it("drops steps, frames, routes and options, and finds the exact size", () => {
    const scenario = load(`
      routes:
        https://c.example/d/4: { status: 302, headers: { Location: https://b.example/2?a=1, X-A: b } }
      steps:
        - open: https://c.example/d/4
        - { iframe: https://c.example/d/3, as: frame7, allow: deferred-fetch }
        - fetch: https://b.example/5
        - { sendBeacon: https://c.example/1#x, in: frame7, body: { bytes: 30000 } }
        - wait: 5s`);
    const small = shrink(
      scenario,
      sends(({ body }) => body?.length >= 1234),
    );
    expect(small).toEqual(
      load("steps: [open: https://a.example/, { sendBeacon: https://a.example/, body: { bytes: 1234 } }]"),
    );
  });

  it("drops a step that only uses up a response", () => {
    const scenario = load(`
      routes:
        https://a.example/1: [{}, { headers: { Set-Cookie: "a=1; Path=/; Secure" } }]
      steps: [open: https://a.example/, fetch: https://a.example/1, fetch: https://a.example/1, fetch: https://a.example/2]`);
    const small = shrink(
      scenario,
      sends(({ headers }) => headers.has("cookie")),
    );
    expect(small.steps).toHaveLength(2);
    expect(small.routes[0].responses).toEqual([{ headers: { "Set-Cookie": "a=1" } }]);
  });

  it("keeps only the departures that matter, and renumbers them as steps go", () => {
    const isCanceled = (candidate) =>
      repair(candidate, model) !== null &&
      served(candidate).some(({ request, outcome }) => request.method === "PUT" && outcome === "canceled");
    const scenario = load(`
      steps:
        - open: https://a.example/
        - load: https://a.example/2
        - { fetch: https://a.example/1, method: PUT, settle: false }
        - close: tab
      schedule:
        - { run: "1|https://a.example/|body|1", before: "1|https://a.example/|fetch|2" }
        - { run: "3|https://a.example/1|fetch|1", before: "3|scenario|next-step|1" }
        - { run: "3|https://a.example/1|arrive|1", before: "3|scenario|next-step|1" }`);
    const small = shrink(scenario, isCanceled);
    expect(small.steps.map(({ verb }) => verb)).toEqual(["open", "fetch", "close"]);
    expect(small.schedule.map(({ before }) => before)).toEqual([
      "2|scenario|next-step|1",
      "2|scenario|next-step|1",
    ]);
  });

  it("gives only scenarios that can be written and read back", () => {
    for (let seed = 0; seed < 6; seed++) {
      const { scenario } = generateCase(seed, model, { steps: 6 }).play();
      let tried = 0;
      shrink(
        scenario,
        (candidate) =>
          load(writeScenario(candidate)).steps.length === scenario.steps.length && ++tried % 9 === 0,
        { budget: 120 },
      );
      expect(tried).toBeGreaterThan(5);
    }
  });

  it("stays within its budget, and gives the same result for a test that takes time", async () => {
    const { scenario } = generateCase(1, model).play();
    let tests = 0;
    const isLong = (candidate) => ++tests > 0 && candidate.steps.length >= 3;
    const result = shrink(scenario, isLong, { budget: 15 });
    expect(tests).toBe(15);
    expect(await shrinkAsync(scenario, async (candidate) => isLong(candidate), { budget: 15 })).toEqual(
      result,
    );
  });

  it("leaves a scenario alone when told to stop", () => {
    const scenario = generateCase(1, model).play().scenario;
    expect(shrink(scenario, () => true, { shouldStop: () => true })).toBe(scenario);
  });

  it("shrinks a fast-check counterexample", () => {
    const sendsNoPreflight = fc.property(
      scenarios(model),
      (scenario) => !served(scenario).some(({ request }) => request.isPreflight),
    );
    const { counterexample } = fc.check(sendsNoPreflight, { seed: 1 });
    expect(counterexample[0].steps.length).toBeLessThanOrEqual(3);
  });
});
