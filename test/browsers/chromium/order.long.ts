import { expect, it } from "vitest";
import { generateCase } from "../../../src/check/generate/index.ts";
import { createModel } from "../../../src/model.ts";
import { requestReport } from "../../../src/runner/result.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { chromium } from "../../support/chromium.ts";
import { messages, quirkScenarios, reversed, withoutBrowser } from "./scenarios.ts";

it("the quirks depend on no order but the one that they declare", () => {
  const models = [createModel([chromium]), createModel([reversed])];
  const seeds = Array.from({ length: 1000 }, (_, seed) => seed);
  const differs = (seed) => {
    const [usual, other] = models.map((model) => {
      const { scenario, session } = generateCase(seed, model).play();
      return JSON.stringify([scenario, session.traffic.served.map(requestReport)]);
    });
    return usual !== other;
  };
  expect(seeds.filter(differs)).toEqual([]);
});

const runner = new Runner();

it.each(quirkScenarios)("with the quirks in reverse: %s", async (_, loaded) => {
  expect(messages((await runner.run(withoutBrowser(loaded), { spec: [reversed] })).result)).toEqual([]);
});
