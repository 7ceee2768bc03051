import { describe, expect, it } from "vitest";
import { randomScheduler } from "../../../src/agent/scheduler.ts";
import { Exploration } from "../../../src/check/explore/explore.ts";
import { factsOf } from "../../../src/check/explore/outcome.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { runSteps } from "../../../src/session/session.ts";

const model = createModel();

function explore(yaml, options = {}, explored = model) {
  const [loaded] = loadScenarioText(yaml);
  const exploration = new Exploration(loaded, explored, { runs: 5000, departures: Infinity, ...options });
  for (const _ of exploration.run());
  return Object.assign(exploration, { scenario: loaded.scenario });
}

/** The facts that the end of a run shows, without the results of its steps. */
const atTheEnd = (facts) => facts.filter(({ text }) => !text.startsWith("step "));
const texts = (facts) => facts.map(({ text }) => text);
const matching = ({ outcomes }, pattern) =>
  outcomes.map(({ facts }) =>
    texts(facts)
      .filter((text) => pattern.test(text))
      .join(),
  );

const fetchThenClose = "steps: [open: https://a.example/, { fetch: /x, settle: false }, close: tab]";

const twoCookies = `
  routes:
    https://a.example/1: { headers: { Set-Cookie: a=1 } }
    https://a.example/2: { headers: { Set-Cookie: a=2 } }
  steps: [open: https://a.example/, { sendBeacon: /1, settle: false }, sendBeacon: /2]`;

describe("exploring schedules", () => {
  it("finds the three fates of a fetch whose tab closes: not sent, canceled, or answered", () => {
    const exploration = explore(fetchThenClose);
    expect(matching(exploration, /x is (canceled|completed|pending)/)).toEqual([
      "",
      "GET https://a.example/x is canceled",
      "GET https://a.example/x is completed",
    ]);
    expect(exploration.outcomes.map(({ schedule }) => schedule.length)).toEqual([0, 2, 3]);
    expect(exploration.search.isComplete).toBe(true);
  });

  it("finds one fate for a beacon whose tab closes", () => {
    expect(explore(fetchThenClose.replace("fetch", "sendBeacon")).outcomes).toHaveLength(1);
  });

  it("tries each option of a choice that a patch leaves to the user agent", () => {
    const algorithms = (base) => ({
      sendBeacon: (ua, ...args) => ua.runtime.choose("tab", "drop", 2) === 1 || base.sendBeacon(ua, ...args),
    });
    const mayDrop = createModel([{ id: "may-drop", summary: "", algorithms }]);
    const exploration = explore("steps: [open: https://a.example/, sendBeacon: /x]", {}, mayDrop);
    expect(matching(exploration, /x is completed/)).toEqual(["POST https://a.example/x is completed", ""]);
    expect(exploration.outcomes[1].schedule).toEqual([{ choose: "2|tab|drop|1", option: 1 }]);
  });

  it("finds the four ends of two requests that set one cookie", () => {
    // Either may carry the other's cookie, and is then the last to set it. If neither does, either may be last.
    const exploration = explore(twoCookies);
    expect(matching(exploration, /has cookie|the cookie/).sort()).toEqual([
      "POST https://a.example/1 has cookie: a=2,a.example has the cookie a=1",
      "POST https://a.example/2 has cookie: a=1,a.example has the cookie a=2",
      "a.example has the cookie a=1",
      "a.example has the cookie a=2",
    ]);
    expect(exploration.search.isComplete).toBe(true);
  });

  it("tells the two orders of two deferred requests apart only when asked to", () => {
    const yaml = "steps: [open: https://a.example/, fetchLater: /1, fetchLater: /2, close: tab]";
    expect(
      [explore(yaml), explore(yaml, { isOrdered: true })].map(({ outcomes }) => outcomes.length),
    ).toEqual([1, 2]);
  });

  it("gives each outcome a schedule that replays it", () => {
    const { outcomes, scenario } = explore(twoCookies);
    for (const { facts, schedule } of outcomes)
      expect(factsOf(runSteps({ ...scenario, schedule }, model), [], false)).toEqual(atTheEnd(facts));
  });

  it("runs each schedule once when it is exhaustive", () => {
    const [loaded] = loadScenarioText(fetchThenClose);
    const { search } = new Exploration(loaded, model, {
      runs: 5000,
      departures: Infinity,
      isExhaustive: true,
    });
    const schedules = Array.from(
      search,
      (scheduler) => runSteps(loaded.scenario, model, { scheduler }).ua.runtime.departures,
    );
    const lengths = schedules.map(({ length }) => length);
    expect(new Set(schedules.map((schedule) => JSON.stringify(schedule))).size).toBe(schedules.length);
    expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
    expect(schedules.length).toBeGreaterThan(explore(fetchThenClose).search.runs);
  });

  it.each([
    ["runs", { runs: 3 }],
    ["departures", { departures: 2 }],
  ])("says when the bound on %s kept it from being complete", (bound, options) => {
    const { search, outcomes } = explore(fetchThenClose, options);
    expect([search.isComplete, search.cutBy]).toEqual([false, bound]);
    expect(outcomes.length).toBeLessThan(3);
  });

  it("tells apart two tasks of a navigation that log nothing", () => {
    const exploration = explore(`
      steps: [open: https://a.example/, { navigate: "about:srcdoc", settle: false }, { back: tab, settle: false }, discard: tab]`);
    expect(matching(exploration, /shows/)).toContain("tab shows https://a.example/, from the bfcache");
  });

  it.each([
    ["iframe: /f", "close: tab"],
    ["navigate: /n", "crash: tab"],
    ["fetch: /x, as: x", "abort: x"],
    ["rules: { prefetch: [{ urls: [/n] }] }, as: r", "remove: r"],
    ["fetchLater: /x, activateAfter: 0, as: x", "abort: x"],
    ["sendBeacon: /x", "offline: true"],
  ])("has the outcome of every random schedule when %s races with %s", (first, second) => {
    const { search, outcomes, scenario } = explore(
      `steps: [open: https://a.example/, { ${first}, settle: false }, ${second}]`,
    );
    expect([search.isComplete, outcomes.length > 1]).toEqual([true, true]);
    for (let seed = 0; seed < 30; seed++) {
      const session = runSteps(scenario, model, { scheduler: randomScheduler(seed) });
      expect(outcomes.map(({ facts }) => atTheEnd(facts))).toContainEqual(factsOf(session, [], false));
    }
  });
});
