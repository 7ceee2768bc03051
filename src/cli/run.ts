import { setImmediate } from "node:timers/promises";
import { plainStyle, type Style } from "../report/style.ts";
import { formatDifferences, formatResult, formatSummary, type Verdict } from "../report/terminal.ts";
import type { ScenarioResult } from "../runner/result.ts";
import type { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { interruptibly } from "./campaign/progress.ts";
import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { heapLimit, MORE_MEMORY, Packed } from "./memory.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import type { GuardedPlayer } from "./play/guarded-player.ts";
import type { Played, Settings } from "./play/player.ts";
import { addReportOptions, openReports, type ReportFlags } from "./report-flags.ts";
import type { Reports } from "./reports.ts";
import type { Refused } from "./scenarios-under.ts";
import { addSiteOptions, planSite, type SiteOptions } from "./site-options.ts";

interface RunOptions extends SiteOptions, ReportFlags {
  spec?: string[];
  trace?: boolean;
  quiet?: boolean;
  browsers: boolean;
}

/** In serialized bytes. A report is one string, which is copied a few times as it is made. */
const ROOM_FOR_RECORDINGS = Math.min(heapLimit / 12, 2 ** 28);

/** One `uasim run`: it tells of each scenario as it ends, and then of them all. */
class Run {
  readonly #flags: RunOptions;
  readonly #output: Output;
  readonly #reports: Reports | undefined;
  readonly #player: GuardedPlayer;
  readonly #verdicts: Verdict[] = [];
  readonly #results: Packed<ScenarioResult>[] = [];
  readonly #uses: Played["siteUse"][] = [];
  #room = ROOM_FOR_RECORDINGS;
  #needsGap = false;
  #isInterrupted = false;
  /** The file of the scenario that has begun and not ended. */
  #unfinished: string | undefined;

  constructor(flags: RunOptions, output: Output, reports: Reports | undefined, player: GuardedPlayer) {
    this.#flags = flags;
    this.#output = output;
    this.#reports = reports;
    this.#player = player;
  }

  interrupt(): void {
    this.#isInterrupted = true;
    void this.#player.interrupt();
  }

  async playAll(scenarios: Iterable<LoadedScenario | Refused>, site: Settings["site"]): Promise<ExitStatus> {
    const { refusedResult } = await import("../runner/result.ts");
    const { Interrupted } = await import("./play/guarded-player.ts");
    try {
      for (const found of scenarios) {
        if ("error" in found) this.#add({ result: refusedResult(found.file, found.file, found.error) });
        else await this.#play(found);
        // Signals are heard only as the event loop turns.
        await setImmediate();
        if (this.#isInterrupted) break;
      }
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
    this.#output.warnings(await this.#player.runner.patchWarnings());
    const { checkSiteUse } = await import("./site-use.ts");
    const unused = this.#isInterrupted ? undefined : checkSiteUse(site, this.#uses, this.#output);
    if (unused) {
      this.#output.error(unused);
      this.#reports?.addResult(refusedResult("", "--live and --har", unused));
    }
    return this.#finish(unused);
  }

  async #play(loaded: LoadedScenario): Promise<void> {
    const { withOtherBrowsers } = await import("./play/other-browsers.ts");
    this.#unfinished = loaded.source.file;
    const played = await this.#player.play(loaded);
    this.#unfinished = undefined;
    try {
      if (this.#flags.browsers) played.result = await withOtherBrowsers(played, loaded, this.#player);
    } finally {
      this.#add(played);
    }
  }

  #add({ result, recording, siteUse }: Played): void {
    const output = this.#output;
    const { ok, error, differsIn } = result;
    if (!(this.#flags.quiet && ok && !differsIn?.length)) {
      const lines = formatResult(result, output.style);
      output.text(lines);
      this.#needsGap = lines.at(-1) !== "";
    }
    if (error) output.error(error);
    this.#verdicts.push({ ok, error, differsIn });
    this.#uses.push(siteUse);
    if (output.isJson) this.#results.push(new Packed(result));
    this.#reports?.addResult(result, this.#fitted(result, recording));
  }

  #fitted({ file }: ScenarioResult, recording: Played["recording"]): Played["recording"] {
    if (recording === undefined) return undefined;
    const { length } = new Packed(recording).bytes;
    if (length <= this.#room) {
      this.#room -= length;
      return recording;
    }
    const why = `the report has no room for the timeline of ${file}; report on fewer steps, or ${MORE_MEMORY}`;
    this.#output.warnings([why]);
    return { description: `${recording.description}\n\n(${why})`.trim(), runs: [] };
  }

  async #finish(unused: BadInput | undefined): Promise<ExitStatus> {
    const [output, verdicts, interrupted] = [this.#output, this.#verdicts, this.#isInterrupted];
    const cut = `interrupted${this.#unfinished ? ` in ${this.#unfinished}` : ""}, and nothing more was run`;
    const caveat = interrupted ? cut : unused && "but --live or --har answered no request";
    const summary = (style: Style) =>
      formatSummary(verdicts, style) + (caveat ? `; ${style.red(caveat)}` : "");
    output.text(this.#needsGap ? [""] : [], formatDifferences(verdicts, output.style), summary(output.style));
    if (interrupted) this.#reports?.addInterruption(cut);
    await this.#reports?.write(summary(plainStyle));
    const ok = !caveat && verdicts.every((verdict) => verdict.ok);
    const errors = unused && [{ message: unused.message }];
    output.json({ ok, interrupted: interrupted || undefined, errors, scenarios: this.#results });
    if (interrupted) return exitStatus.interrupted;
    if (unused || verdicts.some(({ error }) => error)) return exitStatus.badInput;
    return ok ? exitStatus.ok : exitStatus.failed;
  }
}

async function run(paths: string[], flags: RunOptions, output: Output): Promise<ExitStatus> {
  const reports = await openReports("uasim run", flags, output);
  const { GuardedPlayer } = await import("./play/guarded-player.ts");
  const { scenariosUnder } = await import("./scenarios-under.ts");
  const settings: Settings = {
    spec: flags.spec,
    site: await planSite(flags, output),
    trace: flags.trace ? { hasColor: output.hasColor } : undefined,
    keep: reports?.showsRuns ? "recording" : undefined,
    listsRequests: output.isJson,
  };
  return GuardedPlayer.lend(settings, (player) => {
    const scenarios = scenariosUnder(paths);
    const run = new Run(flags, output, reports, player);
    return interruptibly(
      () => run.playAll(scenarios, settings.site),
      () => run.interrupt(),
    );
  });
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
      .option("--no-browsers", "do not also try scenarios that name no spec under each browser's patch")
      .option("--trace", "show what happened at each step, and why")
      .option("-q, --quiet", "leave out the scenarios that pass");
    addReportOptions(command);
    addSiteOptions(command);
  },
  run,
};
