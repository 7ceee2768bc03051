import type { ExploreFlags } from "./campaign/explore-files.ts";
import { addOutOption, positiveDuration, wholeNumber } from "./campaign/flags.ts";

import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { addReportOptions } from "./report-flags.ts";

export const exploreCommand: CommandDefinition<ExploreFlags> = {
  usage: "explore <path...>",
  summary: "run scenarios under every schedule, and list how they can end",
  examples: ["explore race.yaml", "explore scenarios --departures 2 --spec ./proposal.ts"],
  options(command) {
    addOutOption(command.addOption(specOption()).addOption(invariantsOption()))
      .option(
        "--runs <n>",
        "the most schedules for each scenario (default: 10000, or 300 with pages)",
        wholeNumber(1),
      )
      .option("--time <duration>", "the longest time for each scenario", positiveDuration)
      .option(
        "--departures <n>",
        "the most choices of a schedule that depart from the default",
        wholeNumber(0),
      )
      .option("--ordered", "tell outcomes apart by the order in which requests arrive, too")
      .option("--exhaustive", "go on even from a state that another schedule has reached");
    addReportOptions(command);
  },
  async run(paths, flags, output) {
    const { exploreFiles } = await import("./campaign/explore-files.ts");
    return exploreFiles(paths, flags, output);
  },
};
