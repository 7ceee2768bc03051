import { describe, expect, it } from "vitest";
import { generateCase } from "../../../src/check/generate/index.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { writeScenario } from "../../../src/scenario/write.ts";
import { needsPages } from "../../../src/session/pages.ts";
import { runSteps } from "../../../src/session/session.ts";

const model = createModel();
const seeds = (length) => Array.from({ length }, (_, index) => index);
const played = (seed, options) => generateCase(seed, model, options).play();
const logOf = ({ ua }) =>
  JSON.stringify(ua.log.entries, (key, value) => (key === "record" && value?.scheme ? undefined : value));

describe("a generated scenario", () => {
  it("passes, needs no DOM, and gives the same log when read back from its file", () => {
    for (const seed of seeds(100)) {
      const { scenario, session } = played(seed);
      const text = writeScenario(scenario);
      const replay = runSteps(loadScenarioText(text)[0].scenario, model);
      expect([needsPages(scenario), replay.stop, replay.failures], text).toEqual([false, null, []]);
      expect(logOf(replay) === logOf(session), text).toBe(true);
    }
  });

  it("leaves out the features that it is told to", () => {
    const verbsOf = (options) =>
      seeds(40).flatMap((seed) => played(seed, options).scenario.steps.map(({ verb }) => verb));
    expect(verbsOf({})).toContain("fetchLater");
    expect(verbsOf({ without: ["fetchLater"] })).not.toContain("fetchLater");
  });

  it("aims bodies at the quota, and one byte to either side", () => {
    const options = { favoured: [["sendBeacon"]], steps: 6 };
    const sizes = seeds(40).flatMap((seed) =>
      played(seed, options).scenario.steps.map(({ body }) => body?.bytes),
    );
    expect(sizes).toEqual(expect.arrayContaining([65_535, 65_536, 65_537]));
  });

  it("depends only on its seed", () => {
    const first = played(7).scenario;
    expect(played(8).scenario).not.toEqual(first);
    expect(played(7).scenario).toEqual(first);
  });
});
