import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { Setting } from "../compare/files.ts";
import type { RealBrowser } from "../compare/observation.ts";
import type { ComparisonReport } from "../compare/report.ts";
import { parseDuration } from "../scenario/units.ts";
import { type CommandDefinition, specOption } from "./command.ts";
import { findScenarioFiles } from "./find-scenarios.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";

const browsers = {
  chromium: async (path?: string): Promise<RealBrowser> =>
    new (await import("../compare/chromium/browser.ts")).Chromium(path),
};

interface CompareOptions {
  browser: keyof typeof browsers;
  browserPath?: string;
  spec?: string[];
  longestWait: number;
  quiet?: boolean;
}

async function* reportsUnder(paths: string[], setting: Setting): AsyncGenerator<ComparisonReport> {
  const { compareFile, refused } = await import("../compare/files.ts");
  const seen = new Set<string>();
  for (const path of paths) {
    try {
      for (const file of findScenarioFiles(path)) {
        if (!seen.has(resolve(file))) yield* compareFile(file, setting);
        seen.add(resolve(file));
      }
    } catch (error) {
      yield refused(path, error);
    }
  }
}

async function run(paths: string[], options: CompareOptions, output: Output): Promise<ExitStatus> {
  const { Driver } = await import("../scenario/driver.ts");
  const { Comparer } = await import("../compare/comparer.ts");
  const { formatComparison, formatTotals } = await import("../compare/report.ts");
  const driver = new Driver();
  const patches = await driver.patches.loadAll(options.spec);
  const browser = await browsers[options.browser](options.browserPath);
  try {
    const version = await browser.version();
    const setting = { driver, patches, comparer: new Comparer(browser, options.longestWait) };
    const reports: ComparisonReport[] = [];
    for await (const report of reportsUnder(paths, setting)) {
      if (!(options.quiet && report.verdict === "agrees"))
        output.text(formatComparison(report, options.browser, output.style));
      if (report.error) output.error({ reason: report.error.message, place: report.error.place });
      reports.push(report);
    }
    const ok = !reports.some(({ verdict }) => verdict === "differs" || verdict === "bad input");
    output.text("", formatTotals(reports, version, output.style));
    output.json({ ok, browser: version, scenarios: reports });
    if (reports.some(({ error }) => error)) return exitStatus.badInput;
    return ok ? exitStatus.ok : exitStatus.failed;
  } finally {
    await browser.close();
  }
}

function duration(text: string): number {
  const value = parseDuration(text);
  if (!(value >= 0)) throw new InvalidArgumentError("Give a duration such as 500ms or 30s.");
  return value;
}

export const compareCommand: CommandDefinition<CompareOptions> = {
  usage: "compare [path...]",
  summary: "run scenarios in the model and in a real browser, and show where they differ",
  examples: ["compare scenarios --browser chromium", "compare scenarios --spec chromium"],
  options(command) {
    command
      .addOption(
        new Option("--browser <name>", "the real browser").choices(Object.keys(browsers)).default("chromium"),
      )
      .option("--browser-path <file>", "its program, if it is not on PATH")
      .addOption(specOption())
      .addOption(
        new Option("--longest-wait <duration>", "the most real time that one wait may take")
          .argParser(duration)
          .default(10_000, "10s"),
      )
      .option("-q, --quiet", "leave out the scenarios that are the same in both");
  },
  run,
};
