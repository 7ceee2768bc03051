import { afterAll, expect, it } from "vitest";
import { chromium as profile } from "../../../src/browsers/chromium/profile.ts";
import { Comparer } from "../../../src/compare/comparer.ts";
import { RealBrowser } from "../../../src/compare/real-browser.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioValue } from "../../../src/scenario/load.ts";
import { chromium } from "../../support/chromium.ts";
import { cases, refusals } from "./cases.ts";

const browser = await RealBrowser.open(profile);
const comparer = new Comparer(browser, { tries: 3, longestWait: 10_000 });
const model = createModel([chromium]);

afterAll(() => browser.close());

it.each([...cases, ...refusals])("a real Chromium agrees: %s", async (_, written) => {
  const outcome = await comparer.compare(loadScenarioValue(written).scenario, model);
  expect(outcome).toMatchObject({ verdict: "agrees", differences: [], gaps: [] });
});
