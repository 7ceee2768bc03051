import { describe, expect, it } from "vitest";
import { stepsWithUpdateChecks, UpdateChecks } from "../../src/compare/update-checks.ts";

/** A number stands for a wait. */
function checksOf(...verbs) {
  const steps = verbs.map((verb) => (typeof verb === "number" ? { verb: "wait", duration: verb } : { verb }));
  let now = 0;
  const times = steps.map(({ duration = 0 }) => (now += duration));
  return new UpdateChecks({ routes: [], steps }, { times }, 1500);
}

describe("a browser's check for a new service worker", () => {
  it("is told from a page's by its referrer", () => {
    const url = "https://a.example/sw.js";
    const [pages, own] = ["https://a.example/", url].map((referer) => ({
      url,
      headers: { "service-worker": "script", referer },
    }));
    const predictions = [[pages], [pages, own], [pages, own, pages]].map((requests) => ({ requests }));
    expect(stepsWithUpdateChecks(predictions)).toEqual([1]);
  });

  it("is told by its Cache-Control and its step if it has no referrer", () => {
    const [first, check] = ["no-cache", "max-age=0"].map((value) => ({
      url: "https://a.example/sw.js",
      headers: { "service-worker": "script", "cache-control": value },
    }));
    expect(stepsWithUpdateChecks([{ requests: [first] }, { requests: [first, check] }])).toEqual([1]);
    expect([0, 1].map((index) => checksOf("reload", "update").mayBeAskedFor(index))).toEqual([false, true]);
  });

  it("is not put off by a step that has not put off the model's", () => {
    const steps = ["register", "reload", "wait", "back", "wait"].map((verb) => ({ verb }));
    const conditions = { times: [0, 0, 1000, 1000, 2000], updateChecks: [4] };
    expect(new UpdateChecks({ routes: [], steps }, conditions, 1500).arrival(3)).toBe(2000);
  });

  it("never arrives if the scenario ends before it is due", () => {
    expect(checksOf("register", "reload", "fetch", 1499).arrival(2)).toBe(Number.POSITIVE_INFINITY);
  });

  it("arrives when it is due after the latest navigation", () => {
    const checks = checksOf("register", "reload", 1000, "reload", 1000, 1000);
    expect([checks.arrival(1), checks.arrival(4)]).toEqual([1500, 2500]);
    expect([2, 4, 5].map((index) => checks.mayFallIn(index))).toEqual([false, false, true]);
  });

  it("is not kept waiting in front of another job", () => {
    expect(checksOf("register", "reload", "update", 2000).arrival(1)).toBe(0);
  });
});
