import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { safeText } from "../infra/safe-text.ts";
import { BadInput } from "../scenario/bad-input.ts";
import { algorithmsCommand } from "./algorithms.ts";
import type { CommandDefinition } from "./command.ts";
import { compareCommand } from "./compare.ts";
import { diffCommand } from "./diff.ts";
import { driftCommand } from "./drift.ts";
import { ejectCommand } from "./eject.ts";
import { exitsCommand } from "./exits.ts";
import { exploreCommand } from "./explore.ts";
import { exportCommand } from "./export.ts";
import { fuzzCommand } from "./fuzz.ts";
import { initCommand } from "./init.ts";
import { interopCommand } from "./interop.ts";
import { lintCommand } from "./lint.ts";
import { mergeCommand } from "./merge.ts";
import { type ExitStatus, exitStatus, Output, type Terminal } from "./output.ts";
import { patchesCommand } from "./patches.ts";
import { reviewCommand } from "./review.ts";
import { runCommand } from "./run.ts";
import { visitCommand } from "./visit.ts";
import { wptCommand } from "./wpt.ts";

const groups: Record<string, CommandDefinition[]> = {
  "Scenarios and sites:": [initCommand, runCommand, visitCommand, exitsCommand],
  "Searching:": [exploreCommand, fuzzCommand, mergeCommand],
  "Changing a spec:": [
    reviewCommand,
    lintCommand,
    driftCommand,
    algorithmsCommand,
    ejectCommand,
    diffCommand,
    patchesCommand,
  ],
  "Real browsers and web-platform-tests:": [compareCommand, interopCommand, wptCommand, exportCommand],
};

const commands = Object.entries(groups).flatMap(([group, list]) => list.map((one) => ({ ...one, group })));

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  uasim ${line}`).join("\n")}`;
}

function createProgram(terminal: Terminal, output: Output, finish: (status: ExitStatus) => void): Command {
  const manifest = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("uasim")
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: (text, write) => write(text.split("\n").map(safeText).join("\n")),
    })
    .addHelpText("after", examples(commands.flatMap((command) => command.examples.slice(0, 1))));
  for (const definition of commands) {
    const command = program
      .command(definition.usage)
      .description(definition.summary)
      .helpGroup(definition.group);
    definition.options?.(command);
    command
      .option("--json", "print one JSON value and nothing else")
      .addHelpText("after", examples(definition.examples))
      .action(async () => finish(await definition.run(command.args, command.opts() as never, output)));
  }
  return program.commandsGroup("Help:").helpCommand(true);
}

/** Runs a command line, without the program's own name. */
export async function runProgram(args: string[], terminal: Terminal): Promise<ExitStatus> {
  const output = new Output(terminal, args.includes("--json"));
  let status: ExitStatus = exitStatus.ok;
  try {
    await createProgram(terminal, output, (result) => (status = result)).parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return exitStatus.ok;
    if (error instanceof BadInput) output.refuse(error);
    else if (!(error instanceof CommanderError)) throw error;
    else output.json({ ok: false, errors: [{ message: error.message.replace(/^error: /, "") }] });
    return exitStatus.badInput;
  }
}
