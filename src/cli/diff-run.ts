import { findingsOf } from "../check/campaign/summary.ts";
import { editedOf } from "../check/diff/clues.ts";
import { type Explanation, explain } from "../check/diff/explain.ts";
import { GivenScenarios } from "../check/diff/given.ts";
import { Judge } from "../check/diff/judge.ts";
import { formatAsMarkdown } from "../check/diff/markdown.ts";
import { Models } from "../check/diff/models.ts";
import {
  type DiffFinding,
  type DiffReport,
  formatForTerminal,
  scheduleNote,
  verdictOf,
} from "../check/diff/report.ts";
import type { DiffConfig } from "../check/diff/search.ts";
import { loadCodeIndex } from "../editing/code-index.ts";
import { compositionWarnings } from "../editing/warnings.ts";
import type { Note } from "../log/notes.ts";
import { loadPagesFor } from "../runner/pages.ts";
import { Runner } from "../runner/runner.ts";
import { FindingFiles } from "./campaign/finding-files.ts";
import { writeFindings } from "./campaign/report.ts";
import { type CampaignPlan, conductCampaign } from "./campaign/run.ts";
import { WriteFaults } from "./campaign/unwritten.ts";
import type { DiffFlags } from "./diff.ts";
import { type ExitStatus, exitStatus, Output } from "./output.ts";
import { openReports } from "./report-flags.ts";
import { Supervisor } from "./running/supervisor.ts";
import { allScenariosUnder } from "./scenarios-under.ts";

const DEFAULT_RUNS = 5000;
/** How many more cases to try, for other kinds of difference, once one has been found. */
const PATIENCE = 20;
/** Small, since patience is counted in whole batches. */
const BATCH = 4;

interface FinishedDiff extends Pick<DiffReport, "runs" | "steps" | "seed" | "uses"> {
  readonly findings: readonly (DiffFinding & { readonly models: Models })[];
  readonly models: Models;
  /** Whether any of the scenarios names a spec, which the base then begins with. */
  readonly hasOwnSpecs?: boolean;
  readonly isInterrupted: boolean;
  readonly faults: WriteFaults;
}

async function loadModels({ patches }: Runner, { base, head }: DiffConfig): Promise<Models> {
  return new Models(await patches.loadAll(base), await patches.loadAll(head));
}

async function onGenerated(config: DiffConfig, flags: DiffFlags): Promise<FinishedDiff> {
  const patience = flags.keepGoing ? undefined : PATIENCE;
  const plan: CampaignPlan = {
    command: "diff",
    config,
    defaultRuns: DEFAULT_RUNS,
    patience,
    batch: BATCH,
  };
  const [{ summary, files, faults }, models] = await Promise.all([
    conductCampaign(plan, flags),
    loadModels(new Runner(), config),
  ]);
  const written = writeFindings(summary, files);
  const hits = findingsOf(summary);
  for (const hit of hits) await loadPagesFor(hit.scenario);
  const findings = hits.map((hit, index) => {
    const { file = null, cases = 1, error, yaml } = written[index] ?? {};
    return { ...hit, file, error, yaml, cases, models, explanation: explain(hit, new Judge(models)) };
  });
  const isInterrupted = summary.ending === "interrupt";
  return { ...summary, findings, uses: summary.tally.uses ?? {}, models, isInterrupted, faults };
}

async function onGiven(
  paths: readonly string[],
  config: DiffConfig,
  flags: DiffFlags,
): Promise<FinishedDiff> {
  const runner = new Runner();
  const files = new FindingFiles(flags.out);
  const models = await loadModels(runner, config);
  const given = new GivenScenarios(runner, config);
  const scenarios = [...allScenariosUnder(paths)];
  for (const spec of [config.base, [...config.base, ...config.head]]) {
    await Supervisor.lend({ spec }, async (supervisor) => {
      for (const loaded of scenarios) await supervisor.vet(loaded);
    });
  }
  for (const loaded of scenarios) await given.add(loaded);
  const findings = [...given.findings.values()].map(({ hit, judge, sources }) => {
    const explanation = explain(hit, judge);
    return {
      ...hit,
      ...files.keep(hit),
      cases: sources.length,
      sources,
      models: judge.models,
      explanation,
    };
  });
  const { runs, steps, uses } = given;
  const hasOwnSpecs = scenarios.some(({ scenario }) => scenario.spec?.some((name) => name !== "living"));
  const faults = new WriteFaults();
  return { runs, steps, seed: null, findings, uses, models, hasOwnSpecs, isInterrupted: false, faults };
}

function idleWarnings(uses: DiffReport["uses"]): string[] {
  const names = Object.keys(uses);
  const idle = names.filter((name) => uses[name] === 0);
  if (names.length === 0)
    return ["the head changes no algorithm or constant of the base, so there was nothing to compare"];
  if (idle.length === 0) return [];
  const listed = idle.slice(0, 10).join(", ") + (idle.length > 10 ? ` and ${idle.length - 10} more` : "");
  return [
    `${listed} never ran, so this says nothing of ${idle.length === 1 ? "it" : "them"}; write a scenario that gets there, and give its path`,
  ];
}

async function reportOf({
  models,
  hasOwnSpecs,
  isInterrupted,
  ...finished
}: FinishedDiff): Promise<DiffReport> {
  const { findings, runs, steps, seed } = finished;
  const uses = Object.fromEntries(
    editedOf(models, await loadCodeIndex()).map((name) => [name, finished.uses[name] ?? 0]),
  );
  const ids = (patches: Models["changes"]) => patches.map(({ id }) => id).join(" + ");
  const warnings = [
    ...(await compositionWarnings(models.head)),
    ...(isInterrupted ? ["the search was interrupted"] : []),
    ...(findings.length === 0 ? idleWarnings(uses) : []),
  ];
  const named = ids(models.base.patches);
  const common = named || "the living model";
  const base = hasOwnSpecs ? `each scenario's own spec${named && ` + ${named}`}` : common;
  return { base, head: ids(models.changes) || common, findings, runs, steps, seed, uses, warnings };
}

/** What else differs at that step, after the difference that the finding is named for. */
function notesOn({ differences, isScheduleOnly, base, head }: Explanation): Note[] {
  const isNew = ({ id }: { id: string }) => !base.broken.some((old) => old.id === id);
  return [
    ...(isScheduleOnly ? [{ text: scheduleNote }] : []),
    ...differences
      .slice(1, 6)
      .map((other) => ({ text: `${other.what}: ${other.base} on the base, ${other.head} on the head` })),
    ...head.broken
      .filter(isNew)
      .map(({ id, message }) => ({ text: `the head breaks an invariant: ${message}`, reason: id })),
  ];
}

async function addToReports(
  reports: Awaited<ReturnType<typeof openReports>>,
  { findings, isInterrupted }: FinishedDiff,
  report: DiffReport,
): Promise<void> {
  for (const { id, message, file, scenario, explanation, models } of findings) {
    await reports?.addSearchResult({
      name: id,
      file: file ?? undefined,
      problems: [{ message, step: explanation?.step, notes: explanation && notesOn(explanation) }],
      partsAt: explanation?.step,
      sides: explanation && [
        { label: `base: ${report.base}`, scenario, model: models.base },
        { label: `head: ${report.head}`, scenario, model: models.head },
      ],
    });
  }
  if (findings.length === 0)
    await reports?.addSearchResult({
      name: "no difference",
      warnings: report.warnings.map((message) => ({ message })),
    });
  if (isInterrupted) reports?.addInterruption("the search was interrupted");
  await reports?.write(verdictOf(report));
}

export async function runDiff(
  paths: readonly string[],
  flags: DiffFlags,
  output: Output,
): Promise<ExitStatus> {
  const isMarkdown = flags.format === "markdown";
  // Standard output is the comment, so what is said about other reports must stay out of it.
  const aside = new Output(
    { stdout: process.stderr, stderr: process.stderr, env: process.env },
    output.isJson,
  );
  const reports = await openReports("uasim diff", flags, isMarkdown ? aside : output);
  const config = { base: flags.base ?? [], head: flags.head };
  const finished = await (paths.length > 0 ? onGiven(paths, config, flags) : onGenerated(config, flags));
  const report = await reportOf(finished);
  const { runs, steps, uses, warnings } = report;
  const ok = report.findings.length === 0;
  output.text(isMarkdown ? formatAsMarkdown(report) : formatForTerminal(report, output.style));
  if (!ok && !isMarkdown && paths.length === 0 && !flags.keepGoing)
    output.text(output.style.dim("It stopped soon after the first. --keep-going looks for more kinds."));
  output.warnings(warnings);
  const { faults, isInterrupted } = finished;
  faults.printUnwritten(report.findings, isMarkdown ? aside : output);
  await faults.attempt(() => addToReports(reports, finished, report));
  faults.report(output);
  const findings = report.findings.map(
    ({ id, message, file, error, yaml, scenario, cases, sources, explanation }) => {
      return { id, message, file, error, yaml, steps: scenario.steps.length, cases, sources, ...explanation };
    },
  );
  output.json({
    ok: ok && !isInterrupted && faults.isEmpty,
    runs,
    steps,
    seed: flags.seed,
    findings,
    uses,
    warnings,
    ...(isMarkdown && { markdown: formatAsMarkdown(report).join("\n") }),
    ...faults.fields,
  });
  if (!faults.isEmpty) return exitStatus.badInput;
  if (!ok) return exitStatus.failed;
  return isInterrupted ? exitStatus.interrupted : exitStatus.ok;
}
