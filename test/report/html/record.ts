import { createModel } from "../../../src/model.ts";
import { caseOfResult } from "../../../src/report/cases.ts";
import { recordingWitness, replay } from "../../../src/report/html/recorder.ts";
import { Driver } from "../../../src/runner/driver.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";

/** A side for a report, from a scenario's YAML. */
export function side(yaml, patches = [], label = "") {
  return { label, scenario: loadScenarioText(yaml)[0].scenario, model: createModel(patches) };
}

export function record(yaml, patches = []) {
  return replay(side(yaml, patches));
}

/** A scenario as `run` hands it to the report. */
export async function caseOf(yaml, spec = []) {
  let recording;
  const witness = recordingWitness((kept) => (recording = kept));
  const result = await new Driver().run(loadScenarioText(yaml)[0], { spec, witness });
  return { ...caseOfResult(result), ...recording };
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
