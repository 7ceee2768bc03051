import { basename, dirname, extname, resolve } from "node:path";
import type { Departure } from "../../agent/scheduler.ts";
import type { Exploration, Fault } from "../../check/explore/explore.ts";
import { distinctions } from "../../check/explore/outcome.ts";
import { plural } from "../../infra/numbers.ts";
import type { RecordedCase } from "../../report/html/page.ts";
import { plainStyle, type Style } from "../../report/style.ts";
import { isPatchPath } from "../../runner/patches/loader.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Reports } from "../reports.ts";
import { FindingFiles } from "./finding-files.ts";
import type { FindingFile } from "./unwritten.ts";

export interface ExploreReport {
  file: string;
  name: string;
  runs: number;
  steps: number;
  complete: boolean;
  /** The most departures in any schedule that was run. */
  departures: number;
  /** Why the search is not complete. */
  stoppedBy: "runs" | "departures" | "time" | "interrupt" | null;
  outcomes: { distinctions: string[]; facts: string[]; schedule: readonly Departure[] }[];
  findings: (FindingFile & { id: string; message: string; steps: number; scenario: string })[];
}

interface Where {
  readonly out: string;
  readonly spec?: readonly string[] | undefined;
}

/** The whole scenario, with the schedule and the patches that make it fail. */
function writeFault(
  { id, message, schedule, isInvariant }: Fault,
  loaded: LoadedScenario,
  { out, spec = [] }: Where,
): FindingFile {
  const { file } = loaded.source;
  const own = (loaded.scenario.spec ?? []).map((name) =>
    isPatchPath(name) ? resolve(dirname(file), name) : name,
  );
  const patches = [...own, ...spec];
  const scenario = {
    ...loaded.scenario,
    name: loaded.source.name,
    spec: patches.length > 0 ? patches : undefined,
    invariants: isInvariant || loaded.scenario.invariants,
    schedule: schedule.length > 0 ? [...schedule] : undefined,
  };
  return new FindingFiles(out).keep({
    id: `${basename(file, extname(file)).slice(0, 40)}-${id}`,
    message,
    scenario,
  });
}

/** Also writes the findings' files. `cutBy` is why the caller stopped, if it did. */
export function reportOf(
  { search, steps, outcomes, faults }: Exploration,
  loaded: LoadedScenario,
  cutBy: "time" | "interrupt" | null,
  where: Where,
): ExploreReport {
  const { file, name } = loaded.source;
  const apart = distinctions(outcomes.map(({ facts }) => facts));
  return {
    file,
    name,
    runs: search.runs,
    steps,
    complete: search.isComplete,
    departures: search.departures,
    stoppedBy: search.isComplete ? null : (cutBy ?? search.cutBy),
    outcomes: outcomes.map(({ facts, schedule }, index) => ({
      distinctions: apart[index] ?? [],
      facts: facts.map(({ text }) => text),
      schedule,
    })),
    findings: faults.map((fault) => ({
      id: fault.id,
      message: fault.message,
      ...writeFault(fault, loaded, where),
      steps: loaded.scenario.steps.length,
      scenario: file,
    })),
  };
}

const MOST_SHOWN = 20;

function formatOutcome(
  { distinctions, schedule }: ExploreReport["outcomes"][number],
  index: number,
  style: Style,
): string[] {
  const lines = schedule.map((departure) => {
    const fields = Object.entries(departure).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    return style.dim(`      - { ${fields.join(", ")} }`);
  });
  return [
    style.cyan(
      `  Outcome ${index + 1}, ${schedule.length === 0 ? "in the default order" : `with ${plural(schedule.length, "departure")}`}`,
    ),
    ...distinctions.map((text) => style.plain(`    ${text}`)),
    ...(lines.length > 0 ? [style.dim("    schedule:"), ...lines] : []),
  ];
}

function formatCompleteness({ runs, stoppedBy, departures, outcomes }: ExploreReport, style: Style): string {
  const found = `${plural(outcomes.length, "outcome")} from ${plural(runs, "schedule")}`;
  if (stoppedBy === null) return style.green(`  Complete: ${found}, and there are no others`);
  const cause = stoppedBy === "interrupt" ? "it was interrupted" : `--${stoppedBy} stopped it`;
  return style.yellow(
    `  Not complete: ${found} with up to ${plural(departures, "departure")}, and then ${cause}`,
  );
}

export function formatExploration(report: ExploreReport, style: Style): string[] {
  const { name, file, outcomes, findings } = report;
  const hidden = outcomes.length - MOST_SHOWN;
  return [
    `${findings.length === 0 ? style.green("✓") : style.red("✗")} ${style.bold(name)} ${style.dim(file)}`,
    ...(outcomes.length > 1
      ? outcomes.slice(0, MOST_SHOWN).flatMap((outcome, index) => formatOutcome(outcome, index, style))
      : []),
    ...(hidden > 0 ? [style.dim(`  and ${plural(hidden, "more outcome")}, which --json lists`)] : []),
    ...findings.flatMap(({ id, message, file }) => [
      style.red(`  ${id}: ${message}`),
      ...(file === null ? [] : [style.plain(`    uasim run ${file} --trace`)]),
    ]),
    formatCompleteness(report, style),
  ];
}

/** A step that some schedule leaves nothing to act on ends that run, and is no finding. */
function asOutcome(recorded: RecordedCase, label: string): RecordedCase {
  const runs = recorded.runs.map((run) => ({ ...run, label }));
  const [stop, ...failures] = recorded.problems;
  if (recorded.verdict !== "error" || !stop) return { ...recorded, runs };
  const warning = { ...stop, message: `this schedule ends the run early: ${stop.message}` };
  const verdict = failures.length > 0 ? "failed" : "passed";
  return { ...recorded, runs, verdict, problems: failures, warnings: [warning, ...recorded.warnings] };
}

/** For the report files: the findings, the search itself with its first outcome, and each other outcome beside that. */
export async function addExploration(
  reports: Reports,
  report: ExploreReport,
  run: (schedule: readonly Departure[]) => Promise<RecordedCase>,
): Promise<void> {
  const { name, findings, outcomes, complete } = report;
  for (const finding of findings) await reports.addFinding(`${name}: ${finding.id}`, finding);
  const shown: RecordedCase[] = [];
  for (const { schedule } of outcomes.slice(0, MOST_SHOWN))
    shown.push(asOutcome(await run(schedule), `outcome ${shown.length + 1}`));
  const [first, ...others] = shown;
  if (first === undefined) return;
  const elsewhere = findings.map(({ id, message }) => ({
    message: `it passes in the default order, but not under another schedule: ${id}: ${message}`,
  }));
  const completeness = formatCompleteness(report, plainStyle).trim();
  const hidden = outcomes.length - shown.length;
  const caveats = [
    ...(complete ? [] : [completeness]),
    ...(hidden > 0 ? [`this report leaves out ${plural(hidden, "outcome")}, which --json lists`] : []),
  ];
  reports.add({
    ...first,
    description: complete ? completeness : "",
    verdict: findings.length > 0 ? "failed" : first.verdict,
    problems: first.problems.length > 0 ? first.problems : elsewhere,
    warnings: [...caveats.map((message) => ({ message })), ...first.warnings],
  });
  for (const [index, other] of others.entries())
    reports.add({
      ...other,
      name: `${name}: outcome ${index + 2}`,
      description: outcomes[index + 1]?.distinctions.join("; ") ?? "",
      runs: [...first.runs, ...other.runs],
    });
}
