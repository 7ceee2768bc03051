import { afterAll, describe, expect, it } from "vitest";
import { Chromium } from "../../../src/compare/chromium/browser.ts";
import { Comparer } from "../../../src/compare/comparer.ts";
import { createModel } from "../../../src/model.ts";
import chromium from "../../../src/patches/browsers/chromium.ts";
import { departures } from "./departures.ts";

const browser = new Chromium();
const comparer = new Comparer(browser, { tries: 3, longestWait: 10_000 });
const model = createModel([chromium]);

afterAll(() => browser.close());

describe("in a real Chromium, as under the patch", () => {
  it.each(departures)("%s", async (_, { scenario }) => {
    const outcome = await comparer.compare(scenario, model);
    expect(outcome).toMatchObject({ verdict: "agrees", differences: [], gaps: [] });
    expect(outcome.schedule).toBeUndefined();
  });
});
