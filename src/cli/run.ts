import { setImmediate } from "node:timers/promises";
import { usualBrowser } from "../browsers/index.ts";
import { plainStyle, type Style } from "../report/style.ts";
import { formatDifferences, formatResult, formatSummary, type Verdict } from "../report/terminal.ts";
import { heapLimit, MORE_MEMORY, Packed } from "../runner/isolation/memory.ts";
import type { ScenarioResult } from "../runner/result.ts";
import { planSite, type SiteFlags } from "../runner/site/plan.ts";
import type { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { addJobsOption } from "./campaign/flags.ts";
import { canRedraw, interruptibly, Progress } from "./campaign/progress.ts";
import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { addReportOptions, openReports, type ReportFlags } from "./report-flags.ts";
import type { Reports } from "./reports.ts";
import { inOrder } from "./running/in-order.ts";
import type { RunOutput, RunPlan } from "./running/service.ts";
import type { Supervisor } from "./running/supervisor.ts";
import type { Refused } from "./scenarios-under.ts";
import { addSiteOptions } from "./site-options.ts";

interface RunOptions extends SiteFlags, ReportFlags {
  spec?: string[];
  trace?: boolean;
  quiet?: boolean;
  browsers: boolean;
  jobs: number;
}

/** In serialized bytes. A report is one string, which is copied a few times as it is made. */
const ROOM_FOR_TIMELINES = Math.min(heapLimit / 12, 2 ** 28);

/** One `uasim run`: it tells of each scenario as it ends, and then of them all. */
class Run {
  readonly #flags: RunOptions;
  readonly #output: Output;
  readonly #reports: Reports | undefined;
  readonly #supervisor: Supervisor;
  readonly #verdicts: Verdict[] = [];
  readonly #results: Packed<ScenarioResult>[] = [];
  readonly #uses: RunOutput["siteUse"][] = [];
  #room = ROOM_FOR_TIMELINES;
  #needsGap = false;
  #isInterrupted = false;
  /** The scenarios that have begun and not ended, earliest first. */
  readonly #unfinished = new Set<LoadedScenario>();
  /** Only a terminal has one, so that a log has the same bytes however long the run takes. */
  #progress: Progress | undefined;

  constructor(flags: RunOptions, output: Output, reports: Reports | undefined, supervisor: Supervisor) {
    this.#flags = flags;
    this.#output = output;
    this.#reports = reports;
    this.#supervisor = supervisor;
  }

  interrupt(): void {
    this.#isInterrupted = true;
    void this.#supervisor.interrupt();
  }

  async runAll(scenarios: Iterable<LoadedScenario | Refused>, site: RunPlan["site"]): Promise<ExitStatus> {
    const { refusedResult } = await import("../runner/result.ts");
    const { Interrupted } = await import("./running/supervisor.ts");
    const run = async (found: LoadedScenario | Refused): Promise<RunOutput> =>
      "error" in found ? { result: refusedResult(found.file, found.file, found.error) } : this.#run(found);
    if (canRedraw()) this.#progress = new Progress(() => this.#describeProgress());
    try {
      for await (const ran of inOrder(scenarios, this.#flags.jobs, run)) {
        this.#add(ran);
        // Signals are heard only as the event loop turns.
        await setImmediate();
        if (this.#isInterrupted) break;
      }
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    } finally {
      this.#progress?.stop();
    }
    this.#output.warnings(await this.#supervisor.runner.patchWarnings());
    const { checkSiteUse } = await import("../runner/site/use.ts");
    const unused = this.#isInterrupted ? undefined : checkSiteUse(site, this.#uses, this.#output);
    if (unused) {
      this.#output.error(unused);
      this.#reports?.addResult(refusedResult("", "--live and --har", unused));
    }
    return this.#finish(unused);
  }

  async #run(loaded: LoadedScenario): Promise<RunOutput> {
    const { withOtherBrowsers } = await import("./running/other-browsers.ts");
    const { Interrupted } = await import("./running/supervisor.ts");
    this.#unfinished.add(loaded);
    const ran = await this.#supervisor.run(loaded);
    try {
      if (this.#flags.browsers) ran.result = await withOtherBrowsers(ran, loaded, this.#supervisor);
    } catch (error) {
      // Its own verdict is known by now.
      if (!(error instanceof Interrupted)) throw error;
    }
    this.#unfinished.delete(loaded);
    return ran;
  }

  get #currentFile(): string | undefined {
    const [earliest] = this.#unfinished;
    return earliest?.source.file;
  }

  #describeProgress(): string {
    const failed = this.#verdicts.filter(({ ok }) => !ok).length;
    return `${this.#verdicts.length} done${failed > 0 ? `, ${failed} failed` : ""}; running ${plainStyle.plain(this.#currentFile ?? "")}`;
  }

  #add({ result, timeline, siteUse }: RunOutput): void {
    const output = this.#output;
    const { ok, error, differsIn } = result;
    this.#progress?.clear();
    if (!(this.#flags.quiet && ok && !differsIn?.length)) {
      const lines = formatResult(result, output.style);
      output.text(lines);
      this.#needsGap = lines.at(-1) !== "";
    }
    if (error) output.error(error);
    this.#verdicts.push({ ok, error, differsIn });
    this.#uses.push(siteUse);
    if (output.isJson) this.#results.push(new Packed(result));
    this.#reports?.addResult(result, this.#fitted(result, timeline));
  }

  #fitted({ file }: ScenarioResult, timeline: RunOutput["timeline"]): RunOutput["timeline"] {
    if (timeline === undefined) return undefined;
    const { length } = new Packed(timeline).bytes;
    if (length <= this.#room) {
      this.#room -= length;
      return timeline;
    }
    const why = `the report has no room for the timeline of ${file}; report on fewer steps, or ${MORE_MEMORY}`;
    this.#output.warnings([why]);
    return { description: `${timeline.description}\n\n(${why})`.trim(), runs: [] };
  }

  async #finish(unused: BadInput | undefined): Promise<ExitStatus> {
    const [output, verdicts, interrupted] = [this.#output, this.#verdicts, this.#isInterrupted];
    const cut = `interrupted${this.#currentFile ? ` in ${this.#currentFile}` : ""}, and nothing more was run`;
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
  const { Supervisor } = await import("./running/supervisor.ts");
  const { scenariosUnder } = await import("./scenarios-under.ts");
  const plan: RunPlan = {
    spec: flags.spec,
    site: await planSite(flags),
    trace: flags.trace ? { hasColor: output.hasColor } : undefined,
    keep: reports?.showsRuns ? "timeline" : undefined,
    listsRequests: output.isJson,
    jobs: flags.jobs,
  };
  return Supervisor.lend(plan, (supervisor) => {
    const scenarios = scenariosUnder(paths);
    const run = new Run(flags, output, reports, supervisor);
    return interruptibly(
      () => run.runAll(scenarios, plan.site),
      () => run.interrupt(),
    );
  });
}

export const runCommand: CommandDefinition<RunOptions> = {
  usage: "run <path...>",
  summary: "run scenario files and folders",
  examples: [
    "run scenarios",
    "run scenarios --jobs auto",
    "run lost-beacon.yaml --trace",
    "run scenarios --report report.html --junit junit.xml",
    "run checkout.yaml --live http://localhost:3000",
    `run scenarios --spec ${usualBrowser.id} --spec ./proposal.ts`,
  ],
  options(command) {
    command
      .addOption(specOption())
      .addOption(invariantsOption())
      .option("--no-browsers", "do not also try scenarios that name no spec under each browser's patch")
      .option("--trace", "show what happened at each step, and why")
      .option("-q, --quiet", "leave out the scenarios that pass");
    addJobsOption(command);
    addReportOptions(command);
    addSiteOptions(command);
  },
  run,
};
