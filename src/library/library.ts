import type { WireRequest } from "../agent/network.ts";
import { plainStyle } from "../report/style.ts";
import { formatFailure, formatNote, formatStack } from "../report/terminal.ts";
import { withTrace } from "../report/trace.ts";
import type { Failure, ScenarioResult, Warning } from "../runner/result.ts";
import { Runner } from "../runner/runner.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { ScenarioInput } from "../scenario/input.ts";
import { describeValue } from "../scenario/load/check.ts";
import { emptinessOf, type LoadedScenario, loadScenarioFile, loadScenarioValue } from "../scenario/load.ts";
import { checkOptions, patchesOf, type SpecOption } from "./options.ts";
import { type SentRequest, withBody } from "./requests.ts";
import { type OpenSite, type SiteOptions, siteOptionKeys, withOptionNames, withSite } from "./site.ts";

export interface RunOptions extends SiteOptions {
  /** Patches to apply after the scenario's own: ids, paths, or what `definePatch` returns. */
  spec?: SpecOption;
  /** Makes an error that no script of the page handles fail its step. */
  failOnPageError?: boolean | undefined;
  /** Adds the timeline to the result. */
  trace?: boolean | undefined;
}

/** What `uasim run --json` prints for a scenario, with requests whose bodies can be read. */
export interface RunResult extends ScenarioResult {
  requests: SentRequest[];
}

/** Steps failed. The message is what the command line would print for them. */
export class ScenarioFailure extends Error {
  override readonly name = "ScenarioFailure";
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[], trace: readonly string[] = []) {
    super(
      withOptionNames(
        [...failures.flatMap((failure) => formatFailure(failure, plainStyle)), ...trace].join("\n"),
      ),
    );
    this.failures = failures;
  }
}

const MOST_EMITTED = 10;

/** Has Node print warnings, for a caller who may never look at them. */
export function emitWarnings(name: string, warnings: readonly Warning[]): void {
  for (const { step, text, reason, stack } of warnings.slice(0, MOST_EMITTED))
    process.emitWarning(
      [
        `${name}: step ${step}: ${formatNote({ text, reason }, plainStyle).join("")}`,
        ...formatStack(stack, plainStyle),
      ].join("\n"),
      "UasimWarning",
    );
}

function checkRunOptions(caller: string, options: RunOptions): void {
  checkOptions(
    caller,
    options,
    ["spec", "trace", "failOnPageError", ...siteOptionKeys],
    [["routes", "state", "agent", "schedule", "invariants", "steps", "name"], "it is a key of the scenario"],
  );
}

async function run(
  { scenario, source }: LoadedScenario,
  { spec, trace, failOnPageError = scenario.failOnPageError }: RunOptions,
  runner: Runner,
  site: OpenSite,
): Promise<RunResult> {
  let sent: WireRequest[] = [];
  const ran = await runner.run(
    { scenario: { ...site.withFolders(scenario), failOnPageError }, source },
    { spec: await runner.patches.loadAll(patchesOf(spec)), site: site.site },
    (finished) => {
      sent = finished.transcript?.traffic.served.map(({ request }) => request) ?? [];
      return { result: trace ? withTrace(finished, source, plainStyle) : finished.result };
    },
  );
  const { result } = site.review(ran, scenario);
  if (result.error) throw new BadInput(result.error.reason, result.error.place);
  return {
    ...result,
    requests: result.requests.map((report, index) => withBody(report, sent[index] as WireRequest)),
  };
}

function runAll(all: readonly LoadedScenario[], options: RunOptions): Promise<RunResult[]> {
  return withSite(options, async (site) => {
    const runner = new Runner();
    const results = [];
    for (const loaded of all) results.push(await run(loaded, options, runner, site));
    return results;
  });
}

/** Runs a scenario that is written in code. A failed step is part of the result; bad input rejects. */
export async function runScenario(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  checkRunOptions("runScenario", options);
  const [result] = await runAll([loadScenarioValue(scenario)], options);
  return result as RunResult;
}

/** Runs each scenario of a YAML or JSON file. */
export async function runScenarioFile(path: string, options: RunOptions = {}): Promise<RunResult[]> {
  checkRunOptions("runScenarioFile", options);
  if (typeof path !== "string")
    throw new BadInput(`runScenarioFile takes a path as text, but found ${describeValue(path)}`);
  return runAll(loadScenarioFile(path), options);
}

/** Runs a scenario, or those of a file, and rejects with a `ScenarioFailure` if any step fails. Warnings are printed. */
export async function assertScenario(
  scenario: ScenarioInput | string,
  options: RunOptions = {},
): Promise<void> {
  checkRunOptions("assertScenario", options);
  const all = typeof scenario === "string" ? loadScenarioFile(scenario) : [loadScenarioValue(scenario)];
  const empty = all.map(emptinessOf).find(Boolean);
  if (empty) throw empty;
  const results = await runAll(all, options);
  for (const { name, warnings } of results) emitWarnings(name, warnings);
  const failed = results.filter(({ ok }) => !ok);
  if (failed.length > 0)
    throw new ScenarioFailure(
      failed.flatMap(({ failures }) => failures),
      failed.flatMap(({ trace = [] }) => trace),
    );
}
