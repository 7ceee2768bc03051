import { addTally, type Tally } from "../check/campaign/search.ts";
import { findingsOf, namesOf, type Summary } from "../check/campaign/summary.ts";
import { editedOf } from "../check/diff/clues.ts";
import { wholeOf } from "../check/diff/edits/index.ts";
import { explain } from "../check/diff/explain.ts";
import { GivenScenarios } from "../check/diff/given.ts";
import { isEndless } from "../check/diff/ids.ts";
import { Judge } from "../check/diff/judge.ts";
import { Models } from "../check/diff/models.ts";
import type { DiffFinding, DiffReport } from "../check/diff/report.ts";
import type { DiffConfig } from "../check/diff/search.ts";
import { loadCodeIndex } from "../editing/code-index.ts";
import { compositionWarnings } from "../editing/warnings.ts";
import { plural } from "../infra/numbers.ts";
import { loadPagesFor } from "../runner/pages.ts";
import { Runner } from "../runner/runner.ts";
import { FindingFiles } from "./campaign/finding-files.ts";
import type { CampaignFlags } from "./campaign/flags.ts";
import { writeFindings } from "./campaign/report.ts";
import { type CampaignPlan, conductCampaign } from "./campaign/run.ts";
import { WriteFaults } from "./campaign/unwritten.ts";
import { CASE_TIMEOUT } from "./diff.ts";
import { Supervisor } from "./running/supervisor.ts";
import { allScenariosUnder } from "./scenarios-under.ts";

const DEFAULT_RUNS = 5000;
/** Enough for nearly any edit to a single step, and over in a few seconds even if nothing is found. */
export const QUICK_RUNS = 600;
/** How many cases must show nothing new before a search that has found something ends. */
const PATIENCE = 100;
/** How many cases may follow the first finding, while new ones come or some of the edited code has not run. */
const LONGEST_SEQUEL = 280;
/** Small, since patience is counted in whole batches. */
const BATCH = 4;

/** The flags of `uasim diff`, and its paths. */
export interface DiffOptions extends Partial<CampaignFlags> {
  readonly head: readonly string[];
  readonly base?: readonly string[] | undefined;
  readonly out: string;
  readonly paths?: readonly string[];
  /** Scenarios to compare as well as the generated ones, where `paths` are compared in their place. */
  readonly morePaths?: readonly string[] | undefined;
  readonly keepGoing?: boolean;
}

export interface DiffResult extends DiffReport {
  readonly findings: readonly (DiffFinding & { readonly models: Models })[];
  readonly isInterrupted: boolean;
  /** Whether it ended before its runs or its time did, since it had found enough. */
  readonly hasEndedEarly: boolean;
  readonly faults: WriteFaults;
}

interface FinishedDiff extends Omit<DiffResult, "verdict" | "base" | "head" | "neverRan" | "warnings"> {
  readonly models: Models;
  /** How many scenarios reached each of the models' edits. */
  readonly edits: Readonly<Record<string, number>>;
  /** Whether any of the scenarios names a spec, which the base then begins with. */
  readonly hasOwnSpecs?: boolean;
  /** How many more differences were seen than are told. */
  readonly untold?: number;
}

function hasEnough({ runs, catalogue, tally }: Summary, foundAt: readonly number[]): boolean {
  const [first = 0, latest = 0] = [foundAt[0], foundAt.at(-1)];
  const hasAllRun = (catalogue.edits ?? []).every((edit) => tally.edits?.[edit]);
  if (Object.keys(tally.findings ?? {}).some(isEndless)) return true;
  return runs - first >= LONGEST_SEQUEL || (hasAllRun && runs - latest >= PATIENCE);
}

async function loadModels({ patches }: Runner, { base, head }: DiffConfig): Promise<Models> {
  return new Models(await patches.loadAll(base), await patches.loadAll(head), await loadCodeIndex());
}

async function onGenerated(config: DiffConfig, options: DiffOptions): Promise<FinishedDiff> {
  const flags = { seed: 1, jobs: 1, caseTimeout: CASE_TIMEOUT, ...options };
  const plan: CampaignPlan = {
    command: "diff",
    config,
    defaultRuns: DEFAULT_RUNS,
    hasEnough: options.keepGoing ? undefined : hasEnough,
    followsUp: true,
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
    const { id = hit.id, file = null, cases = 1, error, yaml } = written[index] ?? {};
    return { ...hit, id, file, error, yaml, cases, models, explanation: explain(hit, new Judge(models)) };
  });
  const { runs, steps, seed, ending } = summary;
  const { uses = {}, edits = {} } = summary.tally;
  const [isInterrupted, hasEndedEarly] = [ending === "interrupt", ending === "finding"];
  const untold = Object.keys(summary.tally.findings ?? {}).length - findings.length;
  return { runs, steps, seed, findings, untold, uses, edits, models, isInterrupted, hasEndedEarly, faults };
}

async function onGiven(paths: readonly string[], config: DiffConfig, out: string): Promise<FinishedDiff> {
  const runner = new Runner();
  const files = new FindingFiles(out);
  const models = await loadModels(runner, config);
  const given = new GivenScenarios(runner, config);
  const scenarios = [...allScenariosUnder(paths)];
  for (const spec of [config.base, [...config.base, ...config.head]]) {
    await Supervisor.lend({ spec }, async (supervisor) => {
      for (const loaded of scenarios) await supervisor.vet(loaded);
    });
  }
  for (const loaded of scenarios) await given.add(loaded);
  const found = [...given.findings.values()];
  const names = namesOf(found.map(({ hit }) => hit));
  const findings = found.map(({ hit: own, judge, sources }, at) => {
    const explanation = explain(own, judge);
    const hit = { ...own, id: names[at] as string };
    return {
      ...hit,
      ...files.keep(hit),
      cases: sources.length,
      sources,
      models: judge.models,
      explanation,
    };
  });
  const { runs, steps, uses, edits } = given;
  const hasOwnSpecs = scenarios.some(({ scenario }) => scenario.spec?.some((name) => name !== "living"));
  const faults = new WriteFaults();
  return {
    runs,
    steps,
    seed: null,
    findings,
    uses,
    edits,
    models,
    hasOwnSpecs,
    isInterrupted: false,
    hasEndedEarly: false,
    faults,
  };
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

async function resultOf({
  models,
  hasOwnSpecs,
  edits,
  untold = 0,
  ...finished
}: FinishedDiff): Promise<DiffResult> {
  const { findings, isInterrupted } = finished;
  const uses = Object.fromEntries(editedOf(models).map((name) => [name, finished.uses[name] ?? 0]));
  const hasLines = (name: string) => models.edits.all.some(({ holders }) => holders.includes(name));
  const idle = models.edits.names.filter((name) => uses[name] === 0 && !hasLines(name));
  const neverRan = [...models.edits.neverRan(edits), ...idle.map(wholeOf)];
  const isWhole = neverRan.length === 0 && !isInterrupted;
  const verdict = findings.length > 0 ? "different" : isWhole ? "same" : "incomplete";
  const ids = (patches: Models["changes"]) => patches.map(({ id }) => id).join(" + ");
  const warnings = [
    ...(await compositionWarnings(models.head)),
    ...(isInterrupted ? ["the search was interrupted"] : []),
    ...(untold > 0
      ? [`this leaves out ${plural(untold, "more difference")}; compare a part of the change at a time`]
      : []),
    ...(findings.length === 0 ? idleWarnings(uses) : []),
  ];
  const named = ids(models.base.patches);
  const common = named || "the living model";
  const base = hasOwnSpecs ? `each scenario's own spec${named && ` + ${named}`}` : common;
  return { ...finished, verdict, base, head: ids(models.changes) || common, uses, neverRan, warnings };
}

function together(generated: FinishedDiff, given: FinishedDiff): FinishedDiff {
  const tally: Tally = { uses: {}, edits: {} };
  for (const { uses, edits } of [generated, given]) addTally(tally, { uses, edits });
  return {
    ...generated,
    ...tally,
    findings: [...given.findings, ...generated.findings],
    runs: generated.runs + given.runs,
    steps: generated.steps + given.steps,
  };
}

/** What `uasim diff` does, without printing. It writes the findings' files. Throws `BadInput`. */
export async function findDifferences(options: DiffOptions): Promise<DiffResult> {
  const { base = [], head, paths = [], morePaths, out } = options;
  const config = { base, head };
  if (paths.length > 0) return resultOf(await onGiven(paths, config, out));
  const given = morePaths && (await onGiven(morePaths, config, out));
  const generated = await onGenerated(config, options);
  return resultOf(given ? together(generated, given) : generated);
}
