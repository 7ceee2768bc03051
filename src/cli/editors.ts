import { algorithmsCommand } from "./algorithms.ts";
import type { CommandDefinition } from "./command.ts";
import { diffCommand } from "./diff.ts";
import { driftCommand } from "./drift.ts";
import { ejectCommand } from "./eject.ts";

/** The commands for those who edit specs. */
export const editorsCommands: CommandDefinition[] = [
  algorithmsCommand,
  ejectCommand,
  diffCommand,
  driftCommand,
];
