import { createModel } from "../../../src/model.ts";
import { caseOfResult } from "../../../src/report/cases.ts";
import { describeRun, timelineOf } from "../../../src/report/html/run.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { replay } from "../../../src/runner/snapshots/replay.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";

/** A side for a report, from a scenario's YAML. */
export function side(yaml, patches = [], label = "") {
  return { label, scenario: loadScenarioText(yaml)[0].scenario, model: createModel(patches) };
}

export async function runOf({ label, scenario, model }) {
  return describeRun({ label, ...(await replay(scenario, model)) });
}

export function record(yaml, patches = []) {
  return runOf(side(yaml, patches));
}

/** A scenario as `run` hands it to the report. */
export async function caseOf(yaml, spec = []) {
  const [loaded] = loadScenarioText(yaml);
  const finished = await new Runner().run(loaded, { spec, takesSnapshots: true });
  return { ...caseOfResult(finished.result), ...timelineOf(finished, loaded) };
}

export const closingTab = `
routes:
  https://shop.example/slow: { delay: 5s }
  https://stats.example/click: { uploadDelay: 400ms }
steps:
  - open: https://shop.example/
  - { iframe: https://video.example/, as: player, allow: deferred-fetch }
  - { fetchLater: /watched, in: player, method: POST, body: { bytes: 24KiB } }
  - fetch: /slow
  - { sendBeacon: https://stats.example/click, body: { bytes: 20KiB } }
  - close: tab
  - wait: 1s
`;

export const dropsDeferred = {
  id: "drops-deferred",
  summary: "Deferred fetches are never sent",
  algorithms: () => ({ processDeferredFetches() {} }),
};
