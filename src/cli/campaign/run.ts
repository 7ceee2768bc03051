import { Campaign, type CampaignOptions } from "../../check/campaign/campaign.ts";
import type { Summary } from "../../check/campaign/summary.ts";
import { formatNumber, plural } from "../../infra/numbers.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { ExitStatus, Output } from "../output.ts";
import { openReports } from "../report-flags.ts";
import { program, type ServiceName } from "../workers.ts";
import { FindingFiles } from "./finding-files.ts";
import type { CampaignFlags } from "./flags.ts";
import { interruptibly, Progress } from "./progress.ts";
import { reportSummary, writeFindings } from "./report.ts";
import { WriteFaults } from "./unwritten.ts";

export interface CampaignPlan {
  readonly command: Exclude<ServiceName, "scenarios">;
  /** The plain data that the command's `createSearch` is called with. */
  readonly config: unknown;
  /** With neither `--runs` nor `--time`. */
  readonly defaultRuns: number;
  /** By default it runs all its cases, whatever it finds. */
  readonly hasEnough?: CampaignOptions["hasEnough"] | undefined;
  readonly followsUp?: boolean;
  readonly batch?: number | undefined;
  readonly attempts?: number;
  /** Set if the findings are sorted anew at the end, and cannot be written as they come. */
  readonly writesNoFindings?: boolean;
}

export interface FinishedCampaign {
  readonly summary: Summary;
  readonly files: FindingFiles;
  readonly seconds: number;
  readonly faults: WriteFaults;
}

function describeProgress({ summary, share }: Campaign, seconds: number): string {
  const found = Object.keys(summary.tally.findings ?? {}).length;
  const runs = formatNumber(summary.runs) + (Number.isFinite(share) ? ` of ${formatNumber(share)}` : "");
  const pace = formatNumber(Math.round(summary.runs / seconds));
  return `${Math.floor(seconds)} s: ${runs} cases, ${pace} a second, ${plural(found, "finding")}`;
}

/** Runs a campaign with progress and Ctrl-C, writing findings as they come, and a shard's summary at the end. */
export async function conductCampaign(plan: CampaignPlan, flags: CampaignFlags): Promise<FinishedCampaign> {
  const files = new FindingFiles(flags.out);
  const { seed, jobs, caseTimeout, shard } = flags;
  const campaign = new Campaign({
    program,
    search: plan.command,
    config: plan.config,
    seed,
    jobs,
    caseTimeout,
    shard: shard ?? { number: 1, of: 1 },
    runs: flags.runs ?? (flags.time === undefined ? plan.defaultRuns : Number.POSITIVE_INFINITY),
    time: flags.time ?? Number.POSITIVE_INFINITY,
    hasEnough: flags.bail ? () => true : (plan.hasEnough ?? (() => false)),
    followsUp: plan.followsUp && !flags.bail,
    batch: plan.batch,
    attempts: plan.attempts,
    onAttempt: (summary) => plan.writesNoFindings || writeFindings(summary, files),
  });
  const start = performance.now();
  const elapsed = (): number => Math.round(performance.now() - start) / 1000;
  const progress = new Progress(() => describeProgress(campaign, elapsed()));
  const summary = await interruptibly(
    () => campaign.run(),
    () => campaign.interrupt(),
  ).finally(() => progress.stop());
  if (summary.ending === "time" && summary.runs === 0)
    throw new BadInput(`no case ran, since --time was only ${flags.time} ms; give a longer one, such as 30s`);
  const faults = new WriteFaults();
  if (shard) {
    const { writeShard } = await import("./shard-files.ts");
    const name = `${plan.command} ${JSON.stringify(plan.config)}`;
    await faults.attempt(() => writeShard(files.folder, { campaign: name, ...shard, summary }));
  }
  return { summary, files, seconds: elapsed(), faults };
}

/** `conductCampaign`, and the usual report. */
export async function runCampaign(
  plan: CampaignPlan,
  flags: CampaignFlags,
  output: Output,
): Promise<ExitStatus> {
  const reports = await openReports(`uasim ${plan.command}`, flags, output);
  const { summary, ...finished } = await conductCampaign(plan, flags);
  return reportSummary(summary, { ...finished, reports, listsMissed: flags.reach === true }, output);
}
