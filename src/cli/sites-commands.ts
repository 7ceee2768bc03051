import type { CommandDefinition } from "./command.ts";
import { exportCommand } from "./export.ts";
import { visitCommand } from "./visit.ts";
import { wptCommand } from "./wpt.ts";

/** The commands that deal with real sites and with web-platform-tests. */
export const sitesCommands: CommandDefinition[] = [visitCommand, wptCommand, exportCommand];
