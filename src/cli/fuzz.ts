import { InvalidArgumentError } from "commander";
import { type Feature, features } from "../check/generate/mix.ts";
import { isOneOf } from "../infra/lists.ts";
import { suggest } from "../scenario/suggest.ts";
import { addCampaignOptions, type CampaignFlags, wholeNumber } from "./campaign/flags.ts";

import { type CommandDefinition, invariantsOption, specOption } from "./command.ts";
import { addReportOptions } from "./report-flags.ts";

interface FuzzFlags extends CampaignFlags {
  spec?: string[];
  steps: number;
  without?: Feature[];
  scripts?: boolean;
}

function collectFeatures(text: string, earlier: Feature[] = []): Feature[] {
  const named = text.split(",").map((word) => {
    if (isOneOf(features, word)) return word;
    throw new InvalidArgumentError(`There is no feature "${word}"${suggest(word, features)}`);
  });
  return [...earlier, ...named];
}

export const fuzzCommand: CommandDefinition<FuzzFlags> = {
  usage: "fuzz",
  summary: "generate scenarios and check the invariants",
  examples: [
    "fuzz --time 30s",
    "fuzz --spec ./proposal.ts --runs 100000 --jobs auto",
    "fuzz --runs 1000000 --shard 1/4 --out shards/1",
  ],
  options(command) {
    addCampaignOptions(command.addOption(specOption()).addOption(invariantsOption()))
      .option("--steps <n>", "how many steps a case takes", wholeNumber(1, 500), 20)
      .option("--scripts", "generate scripts and markup too, which is far slower")
      .option(
        "--without <features>",
        "features of the generator to leave out, with commas between",
        collectFeatures,
      );
    addReportOptions(command);
  },
  async run(_, flags, output) {
    const { runCampaign } = await import("./campaign/run.ts");
    const { spec = [], steps, without, scripts } = flags;
    if (spec.length > 0) {
      const { runner } = await (await import("./running/service.ts")).ScenarioService.create({ spec });
      output.warnings(await runner.patchWarnings());
    }
    const config = { spec, steps, without, scripts };
    const pace = scripts ? { defaultRuns: 200, batch: 4 } : { defaultRuns: 10_000 };
    return runCampaign({ command: "fuzz", config, ...pace }, flags, output);
  },
};
