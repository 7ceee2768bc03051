import {
  addEffortOptions,
  addOutOption,
  type EffortFlags,
  positiveDuration,
  wholeNumber,
} from "./campaign/flags.ts";
import { type CommandDefinition, collect } from "./command.ts";

export interface InteropFlags extends EffortFlags {
  out: string;
  caseTimeout: number;
  confirm?: boolean;
  browserPath?: string[];
  tries: number;
}

/** Finding the causes in a scenario with a large page takes a hundred runs of it. */
const CASE_TIMEOUT = 120_000;

export const interopCommand: CommandDefinition<InteropFlags> = {
  usage: "interop [path...]",
  summary: "find where the specs and the browsers part, and who stands alone",
  examples: [
    "interop",
    "interop scenarios --confirm --out reports",
    "interop --runs 1000 --seed 7 --jobs auto --json",
  ],
  options(command) {
    command
      .option(
        "--confirm",
        "run each likely spec bug in the real browsers, and write a report and a test for it",
      )
      .option(
        "--browser-path <name=file>",
        "a real browser's program, if it is not on PATH; may be repeated",
        collect,
      )
      .option("--tries <n>", "how many times to ask a real browser that disagrees", wholeNumber(1, 10), 3);
    addOutOption(addEffortOptions(command)).option(
      "--case-timeout <duration>",
      "how long a scenario may take before it counts as stuck",
      positiveDuration,
      CASE_TIMEOUT,
    );
  },
  run: async (paths, flags, output) => (await import("./interop/run.ts")).runInterop(paths, flags, output),
};
