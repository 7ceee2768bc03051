import { keyIn, type Sighting } from "../../check/campaign/search.ts";
import { type Ending, findingsOf, namesOf, type Summary } from "../../check/campaign/summary.ts";
import { formatNumber, plural } from "../../infra/numbers.ts";
import type { Style } from "../../report/style.ts";
import { writeScenario } from "../../scenario/write.ts";
import { type ExitStatus, exitStatus, type Output } from "../output.ts";
import type { Reports } from "../reports.ts";
import type { FindingFiles } from "./finding-files.ts";
import { type FindingFile, WriteFaults } from "./unwritten.ts";

/** A lost case whose scenario could not be recovered has no file. */
export interface FindingReport extends FindingFile {
  id: string;
  message: string;
  steps: number;
  /** The case that it was shrunk from, and how many cases showed it. */
  case: number;
  cases: number;
}

export interface Reach {
  reached: number;
  total: number;
  missed: string[];
}

const LONGEST_SHOWN = 30;

const endings: Partial<Record<Ending, string>> = {
  interrupt: "Interrupted. What was found has been kept.",
  losses: "Stopped, because one case after another lost its worker.",
};

export function writeFindings(summary: Summary, files: FindingFiles): FindingReport[] {
  const findings = findingsOf(summary);
  const names = namesOf(findings);
  return findings.map((finding, at) => {
    const id = names[at] as string;
    return {
      id,
      message: finding.message,
      ...(finding.scenario.steps.length > 0 ? files.keep({ ...finding, id }) : { file: null }),
      steps: finding.scenario.steps.length,
      case: finding.case,
      cases: summary.tally.findings?.[keyIn(finding.id)] ?? 1,
    };
  });
}

export function reachOf({ catalogue, tally }: Summary): Record<string, Reach> {
  const groups = Object.entries(catalogue).map(([group, names]) => {
    const missed = names.filter((name) => !tally[group]?.[name]);
    return [group, { reached: names.length - missed.length, total: names.length, missed }];
  });
  return Object.fromEntries(groups);
}

/** The scenario without what the lines above it have said, if it is short enough to read at a glance. */
export function excerptOf({ scenario }: Pick<Sighting, "scenario">, { dim }: Style): string[] {
  const { name: _name, description: _description, spec: _spec, invariants: _invariants, ...rest } = scenario;
  const lines = writeScenario(rest).trimEnd().split("\n");
  if (lines.length > LONGEST_SHOWN || scenario.steps.length === 0) return [];
  return lines.map((line) => dim(`    ${line.length > 160 ? `${line.slice(0, 159)}…` : line}`));
}

function formatFinding(report: FindingReport, finding: Sighting, style: Style): string[] {
  const { id, message, file, steps, cases } = report;
  const where = file === null ? `case ${report.case}` : `${file}: ${plural(steps, "step")}`;
  return [
    `${style.red("✗")} ${style.bold(id)}${style.plain(`: ${message}`)}`,
    style.plain(`  ${where}, seen in ${plural(cases, "case")}`),
    ...(file === null ? [] : excerptOf(finding, style)),
    "",
  ];
}

function formatReach(reach: Record<string, Reach>, listsMissed: boolean, { plain, dim }: Style): string[] {
  const groups = Object.entries(reach);
  if (groups.length === 0) return [];
  const shares = groups.map(
    ([group, { reached, total }]) => `${formatNumber(reached)} of ${formatNumber(total)} ${group}`,
  );
  const lists = groups.flatMap(([group, { missed }]) =>
    listsMissed && missed.length > 0 ? dim(`  ${group} not reached: ${missed.join("; ")}`) : [],
  );
  return [plain(`Reached ${shares.join(", ")}`), ...lists];
}

export interface ReportOptions {
  readonly files: FindingFiles;
  readonly listsMissed: boolean;
  /** How long it took, where that is known. */
  readonly seconds?: number;
  /** What has gone unwritten so far. */
  readonly faults?: WriteFaults;
  readonly reports?: Reports | undefined;
  /** More for the JSON. */
  readonly fields?: object;
}

/** A case that lost its worker is not run again, since it would hang or end this thread too. */
async function writeReports(
  reports: Reports,
  { runs, seed, ending }: Summary,
  findings: FindingReport[],
): Promise<void> {
  for (const finding of findings) {
    const { id, message, file } = finding;
    if (!id.startsWith("worker-")) await reports.addFinding(id, finding);
    else await reports.addSearchResult({ name: id, file: file ?? "", problems: [{ message }] });
  }
  const note = endings[ending];
  if (findings.length === 0)
    await reports.addSearchResult({ name: "No findings", warnings: note ? [{ message: note }] : [] });
  await reports.write(`${plural(findings.length, "finding")} from ${plural(runs, "case")}, seed ${seed}`);
}

/** Writes the findings' files, prints the summary, and gives the exit status. */
export async function reportSummary(
  summary: Summary,
  options: ReportOptions,
  output: Output,
): Promise<ExitStatus> {
  const { runs, steps, seed, lost, ending } = summary;
  const { style } = output;
  const findings = writeFindings(summary, options.files);
  const reach = reachOf(summary);
  const hasVerdict = findings.length > 0 || ending !== "interrupt" || runs > 0;
  const ok = findings.length === 0;
  const { seconds, reports, faults = new WriteFaults() } = options;
  const pace =
    seconds === undefined
      ? ""
      : ` in ${seconds.toFixed(1)} s (${formatNumber(Math.round(runs / seconds))} a second)`;
  const verdict = ok ? style.green("No findings") : style.red(plural(findings.length, "finding"));
  const note = endings[ending];
  output.text(
    findingsOf(summary).flatMap((finding, index) =>
      formatFinding(findings[index] as FindingReport, finding, style),
    ),
    lost.slice(0, 10).map((loss) => style.yellow(`Lost case ${loss.case}: ${loss.message}`)),
    note ? [style.yellow(note)] : [],
    formatReach(reach, options.listsMissed, style),
    `${verdict} from ${plural(runs, "case")} and ${plural(steps, "step")}${pace}, seed ${seed}`,
  );
  faults.printUnwritten(findings, output);
  if (reports) await faults.attempt(() => writeReports(reports, summary, findings));
  faults.report(output);
  output.json({
    ok: ok && hasVerdict && faults.isEmpty,
    runs,
    steps,
    seed,
    findings,
    lost,
    ending,
    reach,
    ...summary.tally.totals,
    seconds,
    ...options.fields,
    ...faults.fields,
  });
  if (!faults.isEmpty) return exitStatus.badInput;
  if (!hasVerdict) return exitStatus.interrupted;
  return ok ? exitStatus.ok : exitStatus.failed;
}
