import { afterAll, describe, expect, it } from "vitest";
import { chromium as profile } from "../../../src/browsers/chromium/profile.ts";
import { Comparer } from "../../../src/compare/comparer.ts";
import { RealBrowser } from "../../../src/compare/real-browser.ts";
import { createModel } from "../../../src/model.ts";
import { chromium } from "../../support/chromium.ts";
import { quirkScenarios, withoutBrowser } from "./scenarios.ts";

const browser = await RealBrowser.open(profile);
const comparer = new Comparer(browser, { tries: 3, longestWait: 35_000 });
const model = createModel([chromium]);

afterAll(() => browser.close());

describe("in a real Chromium, as under the patch", () => {
  it.each(quirkScenarios)("%s", async (_, loaded) => {
    const outcome = await comparer.compare(withoutBrowser(loaded).scenario, model);
    expect(outcome).toMatchObject({ verdict: "agrees", differences: [], gaps: [] });
    expect(outcome.schedule).toBeUndefined();
  });
});
