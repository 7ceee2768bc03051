import { describe, expect, it } from "vitest";
import { createModel } from "../../../src/model.ts";
import { inspect } from "../../support/behaviour.ts";
import { chromium } from "../../support/chromium.ts";

const model = createModel([chromium]);
const eventsOf = (yaml, wanted) =>
  inspect(yaml, model)
    .events()
    .filter(({ type }) => type === wanted);

describe("speculative loads under the chromium patch", () => {
  it("blame no record for the navigation of a queued prerender that has been destroyed", () => {
    const scenario = `
      routes: { https://a.example/h: { hold: true } }
      steps:
        - open: https://a.example/
        - rules: { prerender: [{ urls: [/h] }] }
        - { rules: { prerender: [{ urls: [/1] }] }, as: queued }
        - remove: queued`;
    expect(eventsOf(scenario, "prerender-destroyed")).toHaveLength(1);
    expect(eventsOf(scenario, "speculation-unused")).toEqual([]);
  });

  it("hold a click down until a cross-site prefetch has started, and its body has broken off", () => {
    const scenario = `
      routes: { https://x.example/: { body: abc, failAfter: 1 } }
      steps:
        - open: https://a.example/
        - rules: { prefetch: [{ source: document }] }
        - { link: https://x.example/, as: link }
        - click: link`;
    expect(eventsOf(scenario, "prefetch-discarded")).toMatchObject([{ reason: "network-error" }]);
    expect(eventsOf(scenario, "speculation-used")).toEqual([]);
  });
});
