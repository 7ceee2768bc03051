import { resolve } from "node:path";
import { plainStyle } from "../report/style.ts";
import { formatResult, formatSummary } from "../report/terminal.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { Driver, DriverOptions } from "../scenario/driver.ts";
import type { ScenarioResult } from "../scenario/result.ts";
import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { findScenarioFiles } from "./find-scenarios.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { addReportOptions, openReports, type ReportFlags } from "./report-flags.ts";
import { addSiteOptions, type SiteOptions, siteOf } from "./site-options.ts";

interface RunOptions extends SiteOptions, ReportFlags {
  spec?: string[];
  trace?: boolean;
  quiet?: boolean;
}

async function* resultsUnder(
  paths: string[],
  driver: Driver,
  options: DriverOptions,
): AsyncGenerator<ScenarioResult> {
  const { refusedResult } = await import("../scenario/result.ts");
  const seen = new Set<string>();
  for (const path of paths) {
    try {
      for (const file of findScenarioFiles(path)) {
        if (!seen.has(resolve(file))) yield* driver.runFile(file, options);
        seen.add(resolve(file));
      }
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      yield refusedResult(path, path, error);
    }
  }
}

async function run(paths: string[], flags: RunOptions, output: Output): Promise<ExitStatus> {
  const { spec, trace, quiet } = flags;
  const reports = await openReports("uasim run", flags, output);
  const { Driver } = await import("../scenario/driver.ts");
  const driver = new Driver();
  const patches = await driver.patches.loadAll(spec);
  driver.model([...new Set(patches)]);
  let needsGap = false;
  const results: ScenarioResult[] = [];
  const options = {
    spec: patches,
    witness: reports?.witness,
    site: await siteOf(flags, output),
    trace: trace && (output.isJson ? plainStyle : output.style),
  };
  for await (const result of resultsUnder(paths, driver, options)) {
    if (!(quiet && result.ok)) {
      const lines = formatResult(result, output.style);
      output.text(lines);
      needsGap = lines.at(-1) !== "";
    }
    if (result.error) output.error(result.error);
    results.push(result);
    reports?.addResult(result);
  }
  output.warnings(await driver.patchWarnings());
  const ok = results.every((result) => result.ok);
  output.text(needsGap ? [""] : [], formatSummary(results, output.style));
  await reports?.write(formatSummary(results, plainStyle));
  output.json({ ok, scenarios: results });
  if (results.some(({ error }) => error)) return exitStatus.badInput;
  return ok ? exitStatus.ok : exitStatus.failed;
}

export const runCommand: CommandDefinition<RunOptions> = {
  usage: "run <path...>",
  summary: "run scenario files and folders",
  examples: [
    "run scenarios",
    "run lost-beacon.yaml --trace",
    "run scenarios --report report.html --junit junit.xml",
    "run checkout.yaml --live http://localhost:3000",
    "run scenarios --spec chromium --spec ./proposal.ts",
  ],
  options(command) {
    command
      .addOption(specOption())
      .addOption(invariantsOption())
      .option("--trace", "show what happened at each step, and why")
      .option("-q, --quiet", "leave out the scenarios that pass");
    addReportOptions(command);
    addSiteOptions(command);
  },
  run,
};
