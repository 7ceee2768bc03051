import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError } from "commander";
import { parseDuration } from "../../infra/quantities.ts";
import type { ReportFlags } from "../report-flags.ts";

export interface EffortFlags {
  runs?: number;
  time?: number;
  seed: number;
  jobs: number;
}

export interface CampaignFlags extends EffortFlags, ReportFlags {
  shard?: { number: number; of: number };
  out: string;
  caseTimeout: number;
  bail?: boolean;
  reach?: boolean;
}

const MOST_JOBS = 256;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number, ${range}.`);
  };
}

export function positiveDuration(text: string): number {
  const value = parseDuration(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Expected a duration above zero, such as 500ms, 30s or 10min.");
}

function shard(text: string): CampaignFlags["shard"] {
  const [number = 0, of = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= of) return { number, of };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 1/4.");
}

const seed = (text: string): number => (text === "random" ? randomInt(2 ** 31) : wholeNumber(0)(text));
const jobs = (text: string): number =>
  text === "auto" ? availableParallelism() : wholeNumber(1, MOST_JOBS)(text);

export function addJobsOption(command: Command): Command {
  return command.option("--jobs <n>", 'how many worker processes to use: a number, or "auto"', jobs, 1);
}

export function addOutOption(command: Command): Command {
  return command.option("--out <dir>", "where to write findings", "findings");
}

export function addReachOption(command: Command): Command {
  return command.option("--reach", "list what no case reached");
}

/** The flags that say which cases to try, and for how long. */
export function addEffortOptions(command: Command): Command {
  command
    .option("--runs <n>", "how many cases to try in all", wholeNumber(1))
    .option("--time <duration>", "how long to go on, such as 30s or 10min", positiveDuration)
    .option("--seed <n>", 'which cases to try: a number, or "random"', seed, 1);
  return addJobsOption(command);
}

/** The flags of a command that searches through generated cases. */
export function addCampaignOptions(command: Command): Command {
  addEffortOptions(command)
    .option("--shard <i/n>", 'take only the ith of every n cases, for "uasim merge" to put together', shard)
    .option(
      "--case-timeout <duration>",
      "how long a case may take before it counts as stuck",
      positiveDuration,
      5000,
    )
    .option("--bail", "stop soon after the first finding");
  return addReachOption(addOutOption(command));
}
