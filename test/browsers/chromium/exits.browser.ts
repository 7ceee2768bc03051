import { afterAll, describe, expect, it } from "vitest";
import { chromium as profile } from "../../../src/browsers/chromium/profile.ts";
import { Comparer } from "../../../src/compare/comparer.ts";
import { RealBrowser } from "../../../src/compare/real-browser.ts";
import { createModel } from "../../../src/model.ts";
import { chromium } from "../../support/chromium.ts";
import { cells, exitScenario, isRace } from "./exits.ts";

const browser = await RealBrowser.open(profile);
const comparer = new Comparer(browser, { tries: 3, longestWait: 10_000 });
const model = createModel([chromium]);

/** Every third has each way, event and exit. `UASIM_ALL_EXITS=1` takes all 140. */
const sample = cells.filter((_, index) => process.env.UASIM_ALL_EXITS || index % 3 === 0);

afterAll(() => browser.close());

describe("a real Chromium sends what the patch does, and only a race needs another schedule", () => {
  it.each(sample)("by $way in $event on $exit", async (cell) => {
    const outcome = await comparer.compare(exitScenario(cell).scenario, model);
    expect(outcome).toMatchObject({ verdict: "agrees", differences: [], gaps: [] });
    if (!isRace(cell)) expect(outcome.schedule).toBeUndefined();
  });
});
