import type { Command } from "commander";
import { defaultBudget } from "../network/live/budget.ts";
import { collect } from "./command.ts";

export function addSiteOptions(command: Command): void {
  command
    .option("--har <file>", "take routes from a recorded HAR file; may be repeated", collect)
    .option(
      "--live <origin>",
      "send this origin's requests to its real server, unless a route answers; may be repeated",
      collect,
    )
    .option("--force-live <origin>", "as --live, and set the routes for this origin aside", collect)
    .option("--live-timeout <duration>", "how long one real request may take (default: 30s)")
    .option(
      "--live-budget <count>",
      `how many real requests one scenario may make (default: ${defaultBudget.all})`,
    )
    .option(
      "--live-unsafe-budget <count>",
      `how many of them may be POST, DELETE and the like (default: ${defaultBudget.unsafe})`,
    )
    .option("--show-secrets", "print real cookie and Authorization values, which are otherwise masked");
}
