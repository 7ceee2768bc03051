import { plainStyle } from "../report/style.ts";
import { formatResult, formatSummary } from "../report/terminal.ts";
import type { ScenarioResult } from "../scenario/result.ts";
import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import type { GuardedPlayer } from "./play/guarded-player.ts";
import type { Played, Settings } from "./play/player.ts";
import { addReportOptions, openReports, type ReportFlags } from "./report-flags.ts";
import { addSiteOptions, planSite, type SiteOptions } from "./site-options.ts";

interface RunOptions extends SiteOptions, ReportFlags {
  spec?: string[];
  trace?: boolean;
  quiet?: boolean;
}

async function* playAll(paths: string[], player: GuardedPlayer): AsyncGenerator<Played> {
  const { refusedResult } = await import("../scenario/result.ts");
  const { scenariosUnder } = await import("./scenarios-under.ts");
  for (const found of scenariosUnder(paths))
    yield "error" in found
      ? { result: refusedResult(found.file, found.file, found.error) }
      : player.play(found);
}

async function run(paths: string[], flags: RunOptions, output: Output): Promise<ExitStatus> {
  const reports = await openReports("uasim run", flags, output);
  const { GuardedPlayer } = await import("./play/guarded-player.ts");
  const settings: Settings = {
    spec: flags.spec,
    site: await planSite(flags, output),
    trace: flags.trace ? { hasColor: output.hasColor } : undefined,
    keep: reports?.showsRuns ? "recording" : undefined,
  };
  let needsGap = false;
  const results: ScenarioResult[] = [];
  await GuardedPlayer.lend(settings, async (player) => {
    for await (const { result, recording } of playAll(paths, player)) {
      if (!(flags.quiet && result.ok)) {
        const lines = formatResult(result, output.style);
        output.text(lines);
        needsGap = lines.at(-1) !== "";
      }
      if (result.error) output.error(result.error);
      results.push(result);
      reports?.addResult(result, recording);
    }
    output.warnings(await player.driver.patchWarnings());
  });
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
