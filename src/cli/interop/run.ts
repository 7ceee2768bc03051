import { profiles } from "../../browsers/index.ts";
import { findingsOf, namesOf, type Summary } from "../../check/campaign/summary.ts";
import { merged, nameOf } from "../../compare/interop/group.ts";
import { formatInterop, jsonOfFinding, summaryOf } from "../../compare/interop/report.ts";
import type { Finding } from "../../compare/interop/result.ts";
import { type GroupedHit, type InteropConfig, sourcesOf, stopOf } from "../../compare/interop/search.ts";
import { standingSentence } from "../../compare/interop/sentences.ts";
import { loadSpecSteps } from "../../compare/interop/spec-steps.ts";
import { plural } from "../../infra/numbers.ts";
import type { FindingFiles } from "../campaign/finding-files.ts";
import { conductCampaign } from "../campaign/run.ts";
import type { InteropFlags } from "../interop.ts";
import { type ExitStatus, exitStatus, type Output } from "../output.ts";
import { confirmFindings, withConfirmers } from "./confirm.ts";
import { type Given, readGiven } from "./given.ts";

const DEFAULT_RUNS = 100;
const BATCH = 20;

async function findingsIn(
  summary: Summary,
  given: readonly Given[],
  files: FindingFiles,
): Promise<Finding[]> {
  const hits = findingsOf(summary).flatMap(({ id, group }: GroupedHit) =>
    group ? { pattern: id, group } : [],
  );
  const groups = merged(hits);
  const names = namesOf(groups.map(({ group }) => ({ id: nameOf(group) })));
  const specStepsOf = await loadSpecSteps();
  return groups.map(({ group, all }, at) => {
    const id = names[at] as string;
    const indexes = all.flatMap(({ pattern }) =>
      Object.keys(summary.tally[sourcesOf(pattern)] ?? {}).map(Number),
    );
    const sightings = all.reduce((sum, { pattern }) => sum + (summary.tally.findings?.[pattern] ?? 0), 0);
    const distinct = [...new Set(indexes)].sort((a, b) => a - b);
    const scenario = { ...group.scenario, name: id, description: standingSentence(group) };
    return {
      ...group,
      id,
      ...files.keep({ id, message: "", scenario }),
      specSteps: specStepsOf(group),
      cases: sightings - indexes.length + distinct.length,
      sources: distinct.map((index) => (given[index] as Given).label),
      confirmations: [],
      report: null,
      test: null,
      whyNoTest: null,
    };
  });
}

function gapsIn(summary: Summary, given: readonly Given[]): string[] {
  const labelOf = (index: number) => given[index]?.label ?? `case ${index - given.length}`;
  const ungrouped = findingsOf(summary).filter(
    ({ id, group }: GroupedHit) => !group && !id.startsWith("worker-"),
  );
  const unrun = given.length - summary.runs;
  return [
    ...summary.lost.map((loss) => `${labelOf(loss.case)} was given up: ${loss.message}`),
    ...given.flatMap(({ label }, index) =>
      Object.keys(summary.tally[stopOf(index)] ?? {}).map(
        (why) => `${label} was compared only as far as the specs can run it: ${why}`,
      ),
    ),
    ...ungrouped.map((hit) => `a difference in ${labelOf(hit.case)} did not show again, and has no group`),
    ...(summary.ending === "interrupt" ? ["the search was interrupted"] : []),
    ...(unrun > 0 ? [`it ended with ${plural(unrun, "given scenario")} still to run`] : []),
  ];
}

export async function runInterop(
  paths: readonly string[],
  flags: InteropFlags,
  output: Output,
): Promise<ExitStatus> {
  const { given, refusals } = await readGiven(paths, output);
  const generates = paths.length === 0 || flags.runs !== undefined || flags.time !== undefined;
  const config: InteropConfig = { given: given.map(({ scenario }) => scenario) };
  const plan = {
    command: "interop",
    config,
    defaultRuns: generates ? DEFAULT_RUNS : given.length,
    batch: BATCH,
    attempts: 1,
    writesNoFindings: true,
  } as const;
  // A browser that is not there is found out before the search, and not after it.
  return withConfirmers(flags, async (confirmers) => {
    const runs = flags.runs === undefined ? undefined : given.length + flags.runs;
    const { summary, files, faults } = await conductCampaign(plan, { ...flags, runs });
    const findings = await findingsIn(summary, given, files);
    const gaps = gapsIn(summary, given);
    const isInterrupted = summary.ending === "interrupt";
    if (!isInterrupted) gaps.push(...(await confirmFindings(findings, confirmers, files.folder, faults)));
    const seed = generates ? flags.seed : null;
    const result = { browsers: profiles.map(({ name }) => name), findings, runs: summary.runs, seed, gaps };
    output.text(formatInterop(result, output.style));
    faults.printUnwritten(findings, output);
    faults.report(output);
    for (const refusal of refusals) output.error(refusal);
    const errors = [...refusals.map(({ message }) => ({ message })), ...(faults.fields.errors ?? [])];
    output.json({
      ok: findings.length + gaps.length + errors.length === 0,
      summary: summaryOf(result),
      browsers: profiles.map(({ id }) => id),
      runs: summary.runs,
      seed,
      groups: findings.map(jsonOfFinding),
      gaps,
      ...(errors.length > 0 && { errors }),
    });
    if (errors.length > 0) return exitStatus.badInput;
    if (findings.length > 0) return exitStatus.failed;
    return isInterrupted ? exitStatus.interrupted : gaps.length > 0 ? exitStatus.incomplete : exitStatus.ok;
  });
}
