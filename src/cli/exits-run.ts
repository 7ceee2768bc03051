import { surveyBrowsers } from "../check/exits/browsers.ts";
import { type ExitFlags, isAddress, readPlan, scenarioOfFile, scenarioOfUrl } from "../check/exits/plan.ts";
import type { ExitResult, ExitsResult } from "../check/exits/result.ts";
import { plural } from "../infra/numbers.ts";
import {
  allExits,
  caseOfExit,
  formatExits,
  formatExitsFailure,
  summaryOf,
  tableOf,
} from "../report/exits.ts";
import { planSite, readHttpUrl, type SiteFlags } from "../runner/site/plan.ts";
import { checkSiteUse } from "../runner/site/use.ts";
import { BadInput } from "../scenario/bad-input.ts";
import { firstOrigin } from "../scenario/first-origin.ts";
import { readFolderOption } from "../scenario/load/files.ts";
import { type LoadedScenario, loadScenarioValue } from "../scenario/load.ts";
import { spellScenario } from "../scenario/write.ts";
import { canRedraw, Progress } from "./campaign/progress.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { openReports, type ReportFlags } from "./report-flags.ts";
import type { Reports } from "./reports.ts";
import type { RunOutput } from "./running/service.ts";
import { Supervisor } from "./running/supervisor.ts";

export interface ExitsOptions extends ExitFlags, SiteFlags, ReportFlags {
  dir?: string;
  fallback?: string | true;
  spec?: string[];
}

type Timelines = Map<string, RunOutput["timeline"]>;

const keyOf = ({ exit, network, browser }: Omit<ExitResult, "requests">): string =>
  `${exit} ${network} ${browser}`;

function withFolder({ scenario, source }: LoadedScenario, { dir, fallback }: ExitsOptions): LoadedScenario {
  if (dir === undefined && fallback !== undefined) throw new BadInput("--fallback needs --dir");
  const origin = firstOrigin(scenario);
  if (dir === undefined || origin === undefined) return { scenario, source };
  const route = { url: `${origin}/*`, responses: [readFolderOption(dir, fallback)] };
  return { scenario: { ...scenario, routes: [...(scenario.routes ?? []), route] }, source };
}

async function writeReports(
  reports: Reports,
  file: string,
  result: ExitsResult,
  timelines: Timelines,
): Promise<void> {
  for (const exit of allExits(result))
    reports.add({ ...caseOfExit(exit, result, file), runs: timelines.get(keyOf(exit))?.runs ?? [] });
  const judged = new Set(result.exits.map(keyOf));
  for (const failure of result.failures) {
    const { exit, network, browser = result.exits[0]?.browser ?? "" } = failure;
    const key = exit && network ? keyOf({ exit, network, browser }) : "";
    if (judged.has(key)) continue;
    const problems = [{ message: formatExitsFailure(failure) }];
    const runs = timelines.get(key)?.runs ?? [];
    reports.add({
      name: "A run stopped",
      file,
      description: "",
      verdict: "failed",
      problems,
      warnings: [],
      runs,
    });
  }
  await reports.write(summaryOf(result), tableOf(result));
}

export async function runExits(target: string, options: ExitsOptions, output: Output): Promise<ExitStatus> {
  const url = isAddress(target) ? readHttpUrl(target, "the address") : undefined;
  const plan = readPlan(options, url !== undefined);
  const loaded = withFolder(url ? scenarioOfUrl(url) : scenarioOfFile(target), options);
  const reports = await openReports("uasim exits", options, output);
  const isLive = options.dir === undefined && !options.har;
  const site = await planSite(options, {
    visited: isLive ? url?.origin.serialized : undefined,
    sharesBudget: true,
  });
  const timelines: Timelines = new Map();
  const uses: RunOutput["siteUse"][] = [];
  const survey = async (supervisor: Supervisor): Promise<ExitsResult> => {
    const found = await surveyBrowsers(loaded, plan, options.spec ?? [], async (scenario, cell) => {
      const ran = await supervisor.run(loadScenarioValue(spellScenario(scenario), loaded.source.file));
      if (cell) timelines.set(keyOf(cell), ran.timeline);
      uses.push(ran.siteUse);
      return ran;
    });
    output.warnings(await supervisor.runner.patchWarnings());
    return found;
  };
  const keep = reports?.showsRuns ? "timeline" : undefined;
  const progress = canRedraw() ? new Progress(() => `${plural(uses.length, "run")} done`) : undefined;
  const result = await Supervisor.lend({ spec: options.spec, site, keep, observes: true }, survey)
    .finally(() => progress?.stop())
    .catch((error: unknown) => {
      // A recording that lacks the page is why the page sends nothing.
      throw (error instanceof BadInput && uses.length > 0 && checkSiteUse(site, uses, output)) || error;
    });
  const unused = checkSiteUse(site, uses, output);
  if (unused) throw unused;
  output.text(formatExits(result, output.style));
  if (reports) await writeReports(reports, url ? "" : target, result, timelines);
  output.json(result);
  return result.ok ? exitStatus.ok : exitStatus.failed;
}
