import { describe, expect, it } from "vitest";
import { loadCodeIndex } from "../../../src/editing/code-index.ts";
import { pinnedSpecs } from "../../../src/editing/specs/pinned.ts";
import { pinnedAlgorithms } from "../../../src/editing/specs/step-coverage.ts";
import { faultsOf } from "../../../src/editing/specs/step-map.ts";
import { uasim } from "../../support/uasim.ts";

const algorithms = pinnedAlgorithms(await loadCodeIndex());
const of = (wanted) => algorithms.filter(({ title }) => title === wanted);

describe("the model", () => {
  it.each(pinnedSpecs)("implements each step of $title, or says why it does not", ({ title }) => {
    expect(of(title).length).toBeGreaterThan(0);
    expect(of(title).flatMap(faultsOf)).toEqual([]);
  });

  it("implements nine in ten of Fetch's steps, apart from whole features that it lacks", () => {
    const feature = /^(WebDriver BiDi|service workers|connections|HTTP authentication|WebSocket)/;
    const marks = of("Fetch").flatMap(({ homes }) => [...homes.values()].map(({ mark }) => mark));
    const counted = marks.filter(({ kind, remark }) => !(kind === "left out" && feature.test(remark)));
    expect(counted.filter(({ kind }) => kind !== "left out").length / counted.length).toBeGreaterThanOrEqual(
      0.9,
    );
  });
});

describe("uasim eject --steps", () => {
  it.each([
    ["concept-http-redirect-fetch", "7-9", ["checkRedirect"]],
    ["httpRedirectFetch", "12.2", ["rewriteMethodOnRedirect"]],
    [
      "https://fetch.spec.whatwg.org/#concept-http-redirect-fetch",
      "5 - 6,18",
      ["httpRedirectFetch", "checkRedirect", "applyRedirect"],
    ],
  ])("gives the smallest parts of %s that hold %s", async (word, steps, expected) => {
    expect(JSON.parse((await uasim("eject", word, "--steps", steps, "--json")).stdout).algorithms).toEqual(
      expected,
    );
  });

  it.each([
    [["concept-http-redirect-fetch", "--steps", "40"], "has no step 40; its steps are 1-22"],
    [["concept-http-redirect-fetch", "--steps", "9-7"], "9-7 ends before it begins"],
    [["concept-http-redirect-fetch", "--steps", "seven"], "--steps takes numbers"],
    [["resolve-an-origin", "--steps", "1"], "is left out: connections"],
    [["sendBeacon", "--steps", "1"], "not an algorithm with numbered steps"],
    [["fetch", "mainFetch", "--steps", "1"], "--steps needs one algorithm"],
  ])("refuses %j", async (args, message) => {
    expect(await uasim("eject", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

it("uasim algorithms gives the steps of each entry, and counts those of the specs", async () => {
  const { algorithms: found, coverage } = JSON.parse(
    (await uasim("algorithms", "HTTP-redirect fetch", "--json")).stdout,
  );
  expect(found).toContainEqual(
    expect.objectContaining({ name: "checkRedirect", steps: "6-11", partOf: "httpRedirectFetch" }),
  );
  expect(found).toContainEqual(
    expect.objectContaining({ name: "httpRedirectFetch", steps: "1-22", partOf: null }),
  );
  expect(coverage).toEqual([{ title: "Fetch", steps: 26, implemented: 26, errata: 0, leftOut: 0 }]);
});
