import { expect, test } from "vitest";
import { UseCounts } from "../../src/agent/use-counts.ts";
import { createModel } from "../../src/model.ts";
import { invariantsFor, runInModel } from "../../src/runner/run.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

/** How often the checker asks the model for a pool, in a tab that gets `frames` frames, one a step. */
function auditCalls(frames) {
  const [calls, times] = [new UseCounts(), {}];
  const model = createModel([], { calls });
  const [{ scenario }] = loadScenarioText(
    `steps: [open: https://a.example/, { repeat: ${frames}, steps: [iframe: https://x.example/] }]`,
    "a.yaml",
  );
  calls.during(
    () => runInModel(scenario, model, { invariants: invariantsFor(model) }),
    (name, count) => (times[name] = count),
  );
  return times.availableDeferredFetchQuota;
}

test("auditing the pools grows in line with the tab", () => {
  expect(auditCalls(2000) / auditCalls(500)).toBeLessThan(6);
});
