import fc from "fast-check";
import { expect, it } from "vitest";
import { scenarioJsonSchema } from "../../src/scenario/format/json-schema.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";
import { writeScenario } from "../../src/scenario/write.ts";

it("writes a scenario as a person would", () => {
  const text = `name: Small
spec: chromium
agent: { bfcache: false }
routes:
  OPTIONS https://api.example/*: [ { hold: true }, { status: 204 } ]
steps:
  - open: https://shop.example/
  - { fetchLater: /visit, body: { bytes: 5 }, settle: false }
  - wait: 6min
  - quit: true
  - expect: { quota: 0, in: tab }
schedule:
  - { run: a, before: b }
`;
  expect(writeScenario(loadScenarioText(text)[0].scenario)).toBe(text);
});

it("writes any text so that it loads back the same", () => {
  const unit = fc.constantFrom(
    ...Array.from("a1 \n\r\t:#-*&'\"{[,.é\0\x1b\x85\u2028\uFEFF\uFFFD😀"),
    "<<",
    "null",
    "1.10",
    "true",
    "---",
  );
  const text = fc.string({ unit, maxLength: 6 });
  const roundTrip = fc.property(text, text, (a, b) => {
    const scenario = {
      description: a,
      steps: [
        { verb: "fetch", url: a, body: b, headers: { [a]: b } },
        { verb: "eval", script: b, returns: { [b]: [a, null, 1.5] } },
      ],
    };
    expect(loadScenarioText(writeScenario(scenario))[0].scenario).toEqual(scenario);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 500 });
});

it("offers editors a JSON Schema with every verb", () => {
  const schema = scenarioJsonSchema();
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(["routes", "steps", "schedule"]));
  expect(JSON.stringify(schema)).toContain('"required":["fetchLater"]');
});
