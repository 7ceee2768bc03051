import { expect } from "vitest";
import { plainStyle } from "../../src/report/style.ts";
import { withTrace } from "../../src/report/trace.ts";
import { Runner } from "../../src/runner/runner.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

const runner = new Runner();

/** The result of a scenario in YAML, under patches given as ids or objects. */
export async function run(yaml, ...spec) {
  const [loaded] = loadScenarioText(yaml, "a.yaml");
  const finished = await runner.run(loaded, { spec: await runner.patches.loadAll(spec) });
  return withTrace(finished, loaded.source, plainStyle);
}

/** The same, and asserts that every step passes and that no spec assertion fails. */
export async function passes(yaml, ...spec) {
  const result = await run(yaml, ...spec);
  const { error, failures, warnings, trace = [] } = result;
  const faults = [
    ...(error ? [error.message] : []),
    ...failures.map(({ step, message }) => `step ${step}: ${message}`),
    ...warnings.filter(({ reason }) => reason === "spec-assertions-hold").map(({ text }) => text),
  ];
  expect(faults, `\n${trace.join("\n")}\n`).toEqual([]);
  return result;
}

function inTab(steps, head) {
  const lines = ["open: https://a.example/", ...steps.trim().split("\n")].map(
    (line) => `- { ${line.trim()} }`,
  );
  return `steps:\n${lines.join("\n")}\n${head}`;
}

/** `run` for steps written one to a line, in a tab that is open at https://a.example/. `head` is the rest of the file. */
export const play = (steps, head = "", ...spec) => run(inTab(steps, head), ...spec);

/** `passes`, in the same way. */
export const holds = (steps, head = "", ...spec) => passes(inTab(steps, head), ...spec);
