import { setImmediate } from "node:timers/promises";
import { Exploration } from "../../check/explore/explore.ts";
import { patchFault } from "../../editing/faults.ts";
import { plural } from "../../infra/numbers.ts";
import { loadPagesFor } from "../../runner/pages.ts";
import { refusedResult } from "../../runner/result.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { needsPages } from "../../session/pages.ts";
import { type ExitStatus, exitStatus, type Output } from "../output.ts";
import { openReports, type ReportFlags } from "../report-flags.ts";
import type { Reports } from "../reports.ts";
import { Supervisor } from "../running/supervisor.ts";
import { scenariosUnder } from "../scenarios-under.ts";
import { addExploration, type ExploreReport, formatExploration, reportOf } from "./explore-report.ts";
import { checkWritable } from "./finding-files.ts";
import { interruptibly, Progress } from "./progress.ts";
import { WriteFaults } from "./unwritten.ts";

export interface ExploreFlags extends ReportFlags {
  spec?: string[];
  out: string;
  runs?: number;
  time?: number;
  departures?: number;
  ordered?: boolean;
  exhaustive?: boolean;
}

class Explorer {
  readonly reports: ExploreReport[] = [];
  readonly errors: BadInput[] = [];
  readonly faults = new WriteFaults();
  isInterrupted = false;
  readonly #flags: ExploreFlags;
  readonly #output: Output;
  readonly #files: Reports | undefined;

  constructor(flags: ExploreFlags, output: Output, files: Reports | undefined) {
    this.#files = files;
    this.#flags = flags;
    this.#output = output;
  }

  /** Bad input in one file is reported, and the others are still explored. */
  async exploreAll(paths: string[], supervisor: Supervisor): Promise<void> {
    for (const found of scenariosUnder(paths)) {
      if (this.isInterrupted) break;
      if ("error" in found) this.#refuse(found.file, found.error);
      else await this.#explore(found, supervisor).catch((error) => this.#refuse(found.source.file, error));
    }
    this.#output.warnings(await supervisor.runner.patchWarnings());
  }

  #refuse(file: string, error: unknown): void {
    if (!(error instanceof BadInput)) throw error;
    this.errors.push(error);
    this.#output.error(error);
    this.#files?.addResult(refusedResult(file, file, error));
  }

  async #explore(loaded: LoadedScenario, supervisor: Supervisor): Promise<void> {
    const flags = this.#flags;
    const model = await supervisor.runner.modelFor(loaded, supervisor.patches);
    await supervisor.vet(loaded);
    await loadPagesFor(loaded.scenario);
    const exploration = new Exploration(loaded, model, {
      runs: flags.runs ?? (flags.time ? 5_000_000 : needsPages(loaded.scenario) ? 300 : 10_000),
      departures: flags.departures ?? Number.POSITIVE_INFINITY,
      isOrdered: flags.ordered,
      isExhaustive: flags.exhaustive,
    });
    const { search } = exploration;
    const progress = new Progress(
      () => `${plural(search.runs, "schedule")}, ${plural(exploration.outcomes.length, "outcome")}`,
    );
    try {
      const cutBy = await this.#drive(exploration).finally(() => progress.stop());
      const report = reportOf(exploration, loaded, cutBy, flags);
      this.reports.push(report);
      this.#output.text(formatExploration(report, this.#output.style));
      this.faults.printUnwritten(report.findings, this.#output);
      const files = this.#files;
      if (files)
        await addExploration(files, report, (schedule) =>
          files.runUnderSchedule(supervisor.runner, loaded, supervisor.patches, schedule),
        );
    } catch (error) {
      throw patchFault(error, model);
    }
  }

  /** It pauses now and then, so that signals and the progress line get their turn. */
  async #drive(exploration: Exploration): Promise<"time" | "interrupt" | null> {
    let paused = performance.now();
    const deadline = paused + (this.#flags.time ?? Number.POSITIVE_INFINITY);
    for (const _ of exploration.run()) {
      if (performance.now() >= deadline) return "time";
      if (performance.now() - paused < 50) continue;
      await setImmediate();
      if (this.isInterrupted) return "interrupt";
      paused = performance.now();
    }
    return null;
  }
}

export async function exploreFiles(
  paths: string[],
  flags: ExploreFlags,
  output: Output,
): Promise<ExitStatus> {
  checkWritable(flags.out);
  const files = await openReports("uasim explore", flags, output);
  const explorer = new Explorer(flags, output, files);
  await interruptibly(
    () => Supervisor.lend({ spec: flags.spec }, (supervisor) => explorer.exploreAll(paths, supervisor)),
    () => (explorer.isInterrupted = true),
  );
  const { reports, errors, faults, isInterrupted } = explorer;
  const findings = reports.flatMap((report) => report.findings);
  const sum = (key: "runs" | "steps") => reports.reduce((total, report) => total + report[key], 0);
  const complete = reports.filter((report) => report.complete).length;
  const summary = `${plural(findings.length, "finding")} in ${plural(reports.length, "scenario")}; the search was complete for ${complete}${isInterrupted ? ", and then it was interrupted" : ""}`;
  if (reports.length > 1 || isInterrupted) output.text("", summary);
  if (isInterrupted) files?.addInterruption("the search was interrupted");
  await faults.attempt(() => files?.write(summary));
  faults.report(output);
  const messages = [...errors.map(({ message }) => ({ message })), ...(faults.fields.errors ?? [])];
  output.json({
    ok: findings.length === 0 && messages.length === 0 && !isInterrupted,
    runs: sum("runs"),
    steps: sum("steps"),
    seed: 0,
    findings,
    complete: complete === reports.length && errors.length === 0 && !isInterrupted,
    scenarios: reports.map(({ findings: _findings, ...report }) => report),
    ...(messages.length > 0 && { errors: messages }),
  });
  if (messages.length > 0) return exitStatus.badInput;
  if (findings.length > 0) return exitStatus.failed;
  return isInterrupted ? exitStatus.interrupted : exitStatus.ok;
}
