import { describe, expect, it } from "vitest";
import { generateCase } from "../../../src/check/generate/index.ts";
import { createModel } from "../../../src/model.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { needsPages } from "../../../src/scenario/pages.ts";
import { runSteps } from "../../../src/scenario/session.ts";
import { writeScenario } from "../../../src/scenario/write.ts";

const model = createModel();
const seeds = (length) => Array.from({ length }, (_, index) => index);
const played = (seed, options) => generateCase(seed, model, options).play();
const logOf = ({ ua }) =>
  JSON.stringify(ua.log.entries, (key, value) => (key === "record" && value?.scheme ? undefined : value));

describe("a generated scenario", () => {
  it("passes, needs no DOM, and gives the same log when read back from its file", () => {
    for (const seed of seeds(300)) {
      const { scenario, session } = played(seed);
      const text = writeScenario(scenario);
      const replay = runSteps(loadScenarioText(text)[0].scenario, model);
      expect([needsPages(scenario), replay.stop, replay.failures], text).toEqual([false, null, []]);
      expect(logOf(replay) === logOf(session), text).toBe(true);
    }
  });

  it("depends only on its seed", () => {
    const first = played(7).scenario;
    expect(played(8).scenario).not.toEqual(first);
    expect(played(7).scenario).toEqual(first);
  });
});
