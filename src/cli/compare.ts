import { Option } from "commander";
import { profiles, usualBrowser } from "../browsers/index.ts";
import type { Setting } from "../compare/files.ts";
import type { ComparisonReport } from "../compare/report.ts";
import { readDuration } from "../runner/site/plan.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { wholeNumber } from "./campaign/flags.ts";
import { type FindingFile, WriteFaults, writeOrKeep } from "./campaign/unwritten.ts";
import { type CommandDefinition, specOption } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import type { Supervisor } from "./running/supervisor.ts";
import { writeNewFile } from "./write-file.ts";

interface CompareOptions {
  browser: string;
  browserPath?: string;
  spec?: string[];
  longestWait: number;
  tries: number;
  quiet?: boolean;
  generate?: number;
  seed: number;
  steps: number;
  having?: string;
  shrink: number;
  out: string;
}

type SupervisedSetting = Setting & { supervisor: Supervisor };

async function* reportsUnder(paths: string[], setting: SupervisedSetting): AsyncGenerator<ComparisonReport> {
  const { compareLoaded, refused } = await import("../compare/files.ts");
  const { scenariosUnder } = await import("./scenarios-under.ts");
  for (const found of scenariosUnder(paths)) {
    if ("error" in found) yield refused(found.file, found.error);
    else
      yield setting.supervisor.vet(found).then(
        () => compareLoaded(found, setting),
        (error) => refused(found.source.file, error, found.source.name),
      );
  }
}

async function* reportsOf(
  paths: string[],
  options: CompareOptions,
  setting: SupervisedSetting,
  write: (path: string, text: string) => string,
): AsyncGenerator<ComparisonReport> {
  yield* reportsUnder(paths, setting);
  if (options.generate === undefined) return;
  const { compareGenerated } = await import("../compare/generated.ts");
  const generation = { ...options, count: options.generate, write };
  yield* compareGenerated(generation, setting.runner.model(setting.patches), setting.comparer);
}

async function compareAll(
  paths: string[],
  options: CompareOptions,
  supervisor: Supervisor,
  output: Output,
): Promise<ExitStatus> {
  const { Comparer } = await import("../compare/comparer.ts");
  const { formatComparison, formatTotals } = await import("../compare/report.ts");
  const { runner, patches } = supervisor;
  const { RealBrowser } = await import("../compare/real-browser.ts");
  const profile = profiles.find(({ id }) => id === options.browser) ?? usualBrowser;
  const browser = await RealBrowser.open(profile, options.browserPath);
  try {
    const version = await browser.version();
    const setting = { supervisor, runner, patches, comparer: new Comparer(browser, options) };
    const reports: ComparisonReport[] = [];
    const faults = new WriteFaults();
    const unwritten = new Map<string, FindingFile>();
    const write = (path: string, text: string) => {
      const kept = writeOrKeep(
        () => writeNewFile(path, text).path,
        () => text,
      );
      faults.printUnwritten([{ id: path, ...kept }], output);
      if (kept.file === null) unwritten.set(path, kept);
      return kept.file ?? path;
    };
    for await (const report of reportsOf(paths, options, setting, write)) {
      if (!(options.quiet && report.verdict === "agrees"))
        output.text(formatComparison(report, options.browser, output.style));
      if (report.error) output.error({ reason: report.error.message, place: report.error.place });
      reports.push(report);
    }
    output.warnings(await runner.patchWarnings());
    const ok = !reports.some(({ verdict }) => verdict === "differs" || verdict === "bad input");
    output.text("", formatTotals(reports, version, output.style));
    faults.report(output);
    const scenarios = reports.map((report) => ({ ...report, yaml: unwritten.get(report.file)?.yaml }));
    output.json({ ok: ok && faults.isEmpty, browser: version, scenarios, ...faults.fields });
    if (!faults.isEmpty || reports.some(({ error }) => error)) return exitStatus.badInput;
    return ok ? exitStatus.ok : exitStatus.failed;
  } finally {
    await browser.close();
  }
}

async function checkHaving(verb: string, { generate }: CompareOptions): Promise<void> {
  if (generate === undefined)
    throw new BadInput("--having chooses among generated scenarios, so it needs --generate");
  const { verbForms } = await import("../scenario/format/steps.ts");
  if (!Object.hasOwn(verbForms, verb))
    throw new BadInput(`--having: ${quote(verb)} is not the verb of a step`);
}

async function run(paths: string[], options: CompareOptions, output: Output): Promise<ExitStatus> {
  if (paths.length === 0 && options.generate === undefined)
    throw new BadInput("name scenario files or folders to compare, or give --generate");
  if (options.having !== undefined) await checkHaving(options.having, options);
  if (options.generate !== undefined)
    (await import("./campaign/finding-files.ts")).checkWritable(options.out);
  const { Supervisor } = await import("./running/supervisor.ts");
  return Supervisor.lend({ spec: options.spec }, (supervisor) =>
    compareAll(paths, options, supervisor, output),
  );
}

export const compareCommand: CommandDefinition<CompareOptions> = {
  usage: "compare [path...]",
  summary: "run scenarios in the model and in a real browser, and show where they differ",
  examples: [
    `compare scenarios --browser ${usualBrowser.id}`,
    `compare scenarios --spec ${usualBrowser.id}`,
    `compare --generate 100 --seed 7 --spec ${usualBrowser.id} -q`,
  ],
  options(command) {
    command
      .addOption(
        new Option("--browser <name>", "the real browser")
          .choices(profiles.map(({ id }) => id))
          .default(usualBrowser.id),
      )
      .option("--browser-path <file>", "its program, if it is not on PATH or in its usual place")
      .addOption(specOption())
      .addOption(
        new Option("--longest-wait <duration>", "the most real time that one wait may take")
          .argParser((text) => readDuration(text, "--longest-wait"))
          .default(30_000, "30s"),
      )
      .option(
        "--tries <n>",
        "how many times to run a scenario before reporting that it differs",
        wholeNumber(1, 10),
        3,
      )
      .option("--generate <n>", "compare this many generated scenarios too", wholeNumber(1, 1_000_000))
      .option("--seed <n>", "the seed that they come from", wholeNumber(0, 0x7fffffff), 1)
      .option("--steps <n>", "how many steps each takes", wholeNumber(1, 500), 12)
      .option("--having <verb>", "only those that have a step with this verb, such as register")
      .option(
        "--shrink <n>",
        "how many simpler scenarios to try for each that differs",
        wholeNumber(0, 10_000),
        60,
      )
      .option("--out <dir>", "where to write those that do not agree", "findings")
      .option("-q, --quiet", "leave out the scenarios that are the same in both");
  },
  run,
};
