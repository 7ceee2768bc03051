import { type Command, Option } from "commander";
import type { ExitStatus, Output } from "./output.ts";

/** One subcommand. The program adds `--json` to it, reports a `BadInput` that it throws, and sets the exit status. */
export interface CommandDefinition<Options = never> {
  /** The name and arguments, such as `run <path...>`. */
  readonly usage: string;
  readonly summary: string;
  /** Command lines for `--help`, without the program's name. */
  readonly examples: readonly string[];
  /** Adds the command's own flags. */
  options?(command: Command): void;
  /** Import what is slow to load in here, so that other commands do not pay for it. */
  run(args: string[], options: Options, output: Output): ExitStatus | Promise<ExitStatus>;
}

/** The parser of a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function specOption(): Option {
  return new Option(
    "--spec <patch>",
    'apply a patch, by id or path, or "living" for the specs; may be repeated',
  ).argParser(collect);
}

/** A file of invariants loads as a patch, so this flag adds to the same list as `--spec`. */
export function invariantsOption(): Option {
  const option = new Option(
    "--invariants <file>",
    "also check the invariants in a .ts file; may be repeated",
  );
  option.attributeName = () => "spec";
  return option.argParser((file, earlier?: string[]) =>
    collect(/[\\/]/.test(file) ? file : `./${file}`, earlier),
  );
}
