import { type Command, Option } from "commander";
import { addEffortOptions, type EffortFlags } from "./campaign/flags.ts";
import { type CommandDefinition, collect } from "./command.ts";

export interface ReviewFlags extends EffortFlags {
  from?: string;
  to?: string;
  out?: string;
  format: "text" | "markdown";
  scenarios?: string[];
}

export const reviewCommand: CommandDefinition<ReviewFlags> = {
  usage: "review <checkout>",
  summary: "find out what a change to a spec's prose does",
  examples: [
    "review ../fetch",
    "review . --from main --to my-branch --format markdown",
    "review ../fetch --time 2min --jobs auto",
  ],
  options(command: Command) {
    command
      .option("--from <rev>", "start at the merge base with this revision (default: the main branch)")
      .option("--to <rev>", "the revision to review (default: the working tree)")
      .option(
        "--out <dir>",
        "where to write the patch and the findings (default: CHECKOUT-review, beside it)",
      )
      .addOption(
        new Option("--format <format>", "markdown is for a pull request")
          .choices(["text", "markdown"])
          .default("text"),
      )
      .option(
        "--scenarios <path>",
        "also compare the scenarios in this file or folder; may be repeated",
        collect,
      );
    addEffortOptions(command);
  },
  async run([checkout = ""], flags, output) {
    return (await import("./reviewing/run.ts")).runReview(checkout, flags, output);
  },
};
