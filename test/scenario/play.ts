import { expect } from "vitest";
import { Driver } from "../../src/scenario/driver.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

/** Runs steps, one to a line, in a tab that is open at https://a.example/. `head` is the rest of the file. */
export function play(steps, head = "") {
  const lines = ["open: https://a.example/", ...steps.trim().split("\n")].map((line) => `- { ${line.trim()} }`);
  return new Driver().run(loadScenarioText(`steps:\n${lines.join("\n")}\n${head}`, "a.yaml")[0]);
}

/** Passes if every step does, and gives the result. */
export async function holds(steps, head) {
  const result = await play(steps, head);
  expect([result.error?.message, ...result.failures.map(({ message }) => message)]).toEqual([undefined]);
  return result;
}
