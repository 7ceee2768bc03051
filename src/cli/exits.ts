import { profiles, usualBrowser } from "../browsers/index.ts";
import { DEFAULT_LATENCY, DEFAULT_WAIT } from "../check/exits/defaults.ts";
import { exitNames } from "../check/exits/ways.ts";
import { type CommandDefinition, collect, specOption } from "./command.ts";
import type { ExitsOptions } from "./exits-run.ts";
import { addReportOptions } from "./report-flags.ts";
import { addSiteOptions } from "./site-options.ts";

export const exitsCommand: CommandDefinition<ExitsOptions> = {
  usage: "exits <url-or-scenario>",
  summary: "leave a page in every way, and show which requests are delivered, lost, duplicated or racy",
  examples: [
    "exits http://localhost:3000/",
    "exits https://shop.example/ --dir dist --report exits.html",
    "exits checkout.yaml --watch 'https://log.example/*'",
    "exits checkout.yaml --watch 'Order Completed' --once --skip crash",
  ],
  options(command) {
    command
      .option("--watch <pattern>", "a URL pattern, path or event name to show; may be repeated", collect)
      .option("--once", "fail unless each watched event arrives exactly once on every exit")
      .option("--exit <names>", `try only these: ${exitNames.join(", ")}`, collect)
      .option("--skip <names>", "leave these exits out", collect)
      .option("--network <name>", "try only the instant or only the slow network", collect)
      .option(
        "--browser <names>",
        `try only these, and let each count: ${profiles.map(({ id }) => id).join(", ")}`,
        collect,
      )
      .option("--wait <duration>", `how long the user stays (default: ${DEFAULT_WAIT}; after a scenario, 0)`)
      .option("--latency <duration>", `the slow network's delay, each way (default: ${DEFAULT_LATENCY})`)
      .option("--link <selector>", "leave by this link of the page, not by an added link to another site")
      .option("--dir <folder>", "serve the page's origin from a folder")
      .option("--fallback [file]", "with --dir, the page for a path that has no file (default: index.html)");
    addSiteOptions(command);
    command.addOption(specOption());
    addReportOptions(command);
    command.addHelpText(
      "after",
      `\nIt shows each browser. Without --browser, only ${usualBrowser.name} decides the exit status. All its runs share one budget.`,
    );
  },
  run: async ([target = ""], options, output) =>
    (await import("./exits-run.ts")).runExits(target, options, output),
};
