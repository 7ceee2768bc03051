import type { CommandDefinition } from "./command.ts";
import { ejectCommand } from "./eject.ts";

/** The commands for those who edit specs. */
export const editorsCommands: CommandDefinition[] = [ejectCommand];
