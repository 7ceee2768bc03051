import { describe, expect, it } from "vitest";
import { WebException } from "../../../src/agent/errors.ts";
import { shrink } from "../../../src/check/shrink/shrink.ts";
import { nameOf } from "../../../src/compare/interop/group.ts";
import { leaningsOn } from "../../../src/compare/interop/leanings.ts";
import { leastThatSuffice } from "../../../src/compare/interop/least.ts";
import { Parties } from "../../../src/compare/interop/parties.ts";
import { standingSentence } from "../../../src/compare/interop/sentences.ts";
import { createModel } from "../../../src/model.ts";
import { runInModel } from "../../../src/runner/run.ts";
import { anyOrigin, browserWith, groupsIn, redirectLimit, scenarioOf } from "./fixtures.ts";

const chain = scenarioOf(`
routes: { https://a.example/r: [${"{ status: 302, headers: { Location: /r } },".repeat(2)} {}] }
steps: [open: https://a.example/, fetch: /r]`);
const crossOrigin = scenarioOf("steps: [open: https://a.example/, fetch: https://b.example/]");
const noFetch = {
  id: "no-later",
  lacks: "fetchLater()",
  algorithms: () => ({
    fetchLater() {
      throw new WebException("ReferenceError", "browser-lacks", "fetchLater is not defined");
    },
  }),
};

const among = (scenario, ...browsers) => groupsIn(new Parties(browsers), scenario);
const standings = (groups) => groups.map((group) => [nameOf(group), group.kind, group.alone]);
const passes = (scenario, model) => runInModel(scenario, model).session.failures.length === 0;

describe("who stands alone", () => {
  it("is nobody, where all do the same", () => {
    expect(among(crossOrigin, browserWith("a", [redirectLimit(0)]), browserWith("b"))).toEqual([]);
  });

  it("is the specs, where the browsers agree against them, whatever their quirks are called", () => {
    const other = { ...redirectLimit(0), id: "short" };
    const groups = among(chain, browserWith("a", [anyOrigin, redirectLimit(0)]), browserWith("b", [other]));
    expect(standings(groups)).toEqual([["a-0-redirects-b-short", "likely spec bug", "specs"]]);
    expect([groups[0].specs, ...groups[0].browsers.map(({ value }) => value)]).toEqual(["3", "1", "1"]);
  });

  it("is the one browser that departs", () => {
    const groups = among(chain, browserWith("a"), browserWith("b", [redirectLimit(0)]));
    expect(standings(groups)).toEqual([["b-0-redirects", "one browser differs", "b"]]);
  });

  it("is the one browser that departs, even if the other has gone its own way in something else", () => {
    const both = { ...chain, steps: [...chain.steps, crossOrigin.steps[1]] };
    const groups = among(both, browserWith("a", [anyOrigin]), browserWith("b", [redirectLimit(0)]));
    expect(groups.map(({ alone }) => alone)).toEqual(["a", "b"]);
  });

  it("is nobody, where the browsers depart in different ways", () => {
    const groups = among(chain, browserWith("a", [redirectLimit(0)]), browserWith("b", [redirectLimit(1)]));
    expect(standings(groups)).toEqual([["a-0-redirects-b-1-redirects", "no agreement", null]]);
  });

  it("is not the specs, where a setting lets them do the same", () => {
    const back = scenarioOf("steps: [open: https://a.example/, navigate: /b, back: tab]");
    const groups = among(
      back,
      browserWith("a", [], { bfcache: false }),
      browserWith("b", [], { bfcache: false }),
    );
    expect(standings(groups)).toEqual([["bfcache", "left to browsers", null]]);
  });

  it("is not the specs, where the browsers depart in the same way on two different requests to one URL", () => {
    const tagging = (method) => ({
      id: "tag",
      algorithms: (base) => ({
        fetch(ua, request, ...rest) {
          if (request.cacheMode === method) request.headerList.set("X-Tag", "1");
          return base.fetch(ua, request, ...rest);
        },
      }),
    });
    const twice = scenarioOf(`steps:
      - open: https://a.example/
      - { fetch: /1, cache: reload, settle: false }
      - { fetch: /1, cache: no-store }`);
    const groups = among(
      twice,
      browserWith("a", [tagging("reload")]),
      browserWith("b", [tagging("no-store")]),
    );
    expect(groups.map(({ alone }) => alone)).toContain("a");
    expect(groups.map(({ alone }) => alone)).not.toContain("specs");
  });
});

describe("a feature that a browser lacks", () => {
  const later = scenarioOf("steps: [open: https://a.example/, fetchLater: /1]");

  it("is no spec bug, even if all the browsers lack it", () => {
    const groups = among(later, browserWith("a", [noFetch]), browserWith("b", [noFetch]));
    expect(standings(groups)).toEqual([["lacks-fetchLater", "missing feature", null]]);
  });

  it("gives that browser no say on how another has built it", () => {
    const refusing = { ...noFetch, id: "refuses", lacks: undefined };
    const groups = among(later, browserWith("a", [refusing]), browserWith("b", [noFetch]));
    expect(groups.map(standingSentence)).toEqual([
      "A stands alone; B lacks fetchLater().",
      "B lacks fetchLater().",
    ]);
  });
});

describe("a group", () => {
  const browser = browserWith("a", [
    redirectLimit(0),
    { ...anyOrigin, algorithms: (base) => ({ ...anyOrigin.algorithms(), locationUrl: base.locationUrl }) },
  ]);
  const parties = new Parties([browser, browserWith("b")]);
  const both = { ...chain, steps: [...chain.steps, crossOrigin.steps[1]] };

  it("is found for each cause, even after the browser has gone its own way", () => {
    expect(groupsIn(parties, both).map(nameOf)).toEqual(["a-0-redirects", "a-any-origin"]);
  });

  it("names only the algorithms that the difference needs", () => {
    expect(groupsIn(parties, crossOrigin)[0].browsers[0].algorithms).toEqual(["corsCheck"]);
  });

  it("keeps its cause as it shrinks", () => {
    const [pattern, scenario] = [...parties.patternsIn(both).found].at(-1);
    const least = shrink(scenario, (candidate) => parties.reproduce(candidate, pattern));
    expect(least.steps).toHaveLength(2);
    expect(nameOf(parties.groupOf(least, pattern))).toBe("a-any-origin");
  });

  it("has a scenario that only the specs pass, and one that only the browser passes", () => {
    const [{ scenario, browsers }] = groupsIn(parties, chain);
    const models = [parties.specs, parties.browsers[0].whole];
    expect(models.map((model) => passes(scenario, model))).toEqual([true, false]);
    expect(models.map((model) => passes(browsers[0].witness, model))).toEqual([false, true]);
  });
});

it("the least that suffice are found among many, in few trials", () => {
  let trials = 0;
  const suffice = (some) => ++trials > 0 && some.includes(7) && some.includes(200);
  expect(leastThatSuffice([...Array(256).keys()], suffice)).toEqual([7, 200]);
  expect(trials).toBeLessThan(20);
});

it("a change leans toward a browser that does as it says, away from one that does not, and neither way for a third", () => {
  const models = { base: createModel(), head: createModel([{ summary: "", ...redirectLimit(0) }]) };
  const explanation = { step: 2, differences: [{ what: "requests for GET https://a.example/r" }] };
  const browsers = [
    browserWith("a", [redirectLimit(0)]),
    browserWith("b"),
    browserWith("c", [redirectLimit(1)]),
  ];
  const [leaning] = leaningsOn(
    [{ id: "request", file: null, scenario: chain, explanation, models }],
    browsers,
  );
  expect(leaning.browsers.map(({ direction, value, causes }) => [direction, value, causes])).toEqual([
    ["toward", "1", ["a/0-redirects"]],
    ["away", "3", []],
    ["neither", "2", ["c/1-redirects"]],
  ]);
});
