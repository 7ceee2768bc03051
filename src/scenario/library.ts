import type { Patch } from "../agent/patch.ts";
import { plainStyle } from "../report/style.ts";
import { formatFailure } from "../report/terminal.ts";
import { BadInput } from "./bad-input.ts";
import { Driver } from "./driver.ts";
import type { ScenarioInput } from "./input.ts";
import { type LoadedScenario, loadScenarioFile, loadScenarioValue } from "./load.ts";
import type { Failure, ScenarioResult } from "./result.ts";

export interface RunOptions {
  /** Patches to apply after the scenario's own: ids, paths, or what `definePatch` returns. */
  spec?: readonly (string | Patch)[] | undefined;
  /** Adds the timeline to the result. */
  trace?: boolean | undefined;
}

/** Steps failed. The message is what the command line would print for them. */
export class ScenarioFailure extends Error {
  override readonly name = "ScenarioFailure";
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[], trace: readonly string[] = []) {
    super([...failures.flatMap((failure) => formatFailure(failure, plainStyle)), ...trace].join("\n"));
    this.failures = failures;
  }
}

async function run(
  loaded: LoadedScenario,
  { spec, trace }: RunOptions,
  driver = new Driver(),
): Promise<ScenarioResult> {
  const result = await driver.run(loaded, {
    spec: await driver.patches.loadAll(spec),
    trace: trace && plainStyle,
  });
  if (result.error) throw new BadInput(result.error.reason, result.error.place);
  return result;
}

/** Runs a scenario that is written in code. A failed step is part of the result; bad input rejects. */
export async function runScenario(
  scenario: ScenarioInput,
  options: RunOptions = {},
): Promise<ScenarioResult> {
  return run(loadScenarioValue(scenario), options);
}

/** Runs each scenario of a YAML or JSON file. */
export async function runScenarioFile(path: string, options: RunOptions = {}): Promise<ScenarioResult[]> {
  const driver = new Driver();
  const results = [];
  for (const loaded of loadScenarioFile(path)) results.push(await run(loaded, options, driver));
  return results;
}

/** Runs a scenario, or those of a file, and rejects with a `ScenarioFailure` if any step fails. */
export async function assertScenario(
  scenario: ScenarioInput | string,
  options: RunOptions = {},
): Promise<void> {
  const results =
    typeof scenario === "string"
      ? await runScenarioFile(scenario, options)
      : [await runScenario(scenario, options)];
  const failed = results.filter(({ ok }) => !ok);
  if (failed.length > 0)
    throw new ScenarioFailure(
      failed.flatMap(({ failures }) => failures),
      failed.flatMap(({ trace = [] }) => trace),
    );
}
