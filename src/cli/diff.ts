import { Option } from "commander";
import { usualBrowser } from "../browsers/index.ts";
import { addCampaignOptions, type CampaignFlags } from "./campaign/flags.ts";
import { type CommandDefinition, collect } from "./command.ts";
import { addReportOptions, type ReportFlags } from "./report-flags.ts";

export interface DiffFlags extends CampaignFlags, ReportFlags {
  base?: string[];
  head: string[];
  format: "text" | "markdown";
  keepGoing?: boolean;
}

/** Working out how to steer counts as one case. */
export const CASE_TIMEOUT = 20_000;

export const diffCommand: CommandDefinition<DiffFlags> = {
  usage: "diff [path...]",
  summary: "find the smallest scenarios whose behaviour a patch changes",
  examples: [
    "diff --head ./proposal.ts",
    "diff scenarios --head referrer-2016",
    `diff --base ${usualBrowser.id} --head ./proposal.ts --time 30s --format markdown`,
  ],
  options(command) {
    command
      .requiredOption(
        "--head <patch>",
        "the change: a patch to apply over the base; may be repeated",
        collect,
      )
      .option("--base <patch>", "a patch that both sides have; may be repeated", collect)
      .addOption(
        new Option("--format <format>", "markdown is for a pull request")
          .choices(["text", "markdown"])
          .default("text"),
      )
      .option("--keep-going", "use all the runs or time, in search of more differences");
    addReportOptions(addCampaignOptions(command));
    command.options.find(({ long }) => long === "--case-timeout")?.default(CASE_TIMEOUT);
    command.setOptionValueWithSource("caseTimeout", CASE_TIMEOUT, "default");
  },
  async run(paths, flags, output) {
    return (await import("./diff-run.ts")).runDiff(paths, flags, output);
  },
};
