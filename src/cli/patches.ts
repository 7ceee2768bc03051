import type { CommandDefinition } from "./command.ts";
import { exitStatus } from "./output.ts";

export const patchesCommand: CommandDefinition<object> = {
  usage: "patches",
  summary: "list the built-in patches",
  examples: ["patches"],
  async run(_args, _options, output) {
    const { builtInPatches } = await import("../patches/index.ts");
    const { bold, plain } = output.style;
    const width = Math.max(...builtInPatches.map(({ id }) => id.length));
    output.text(builtInPatches.map(({ id, summary }) => `${bold(id.padEnd(width))}  ${plain(summary)}`));
    output.json({ patches: builtInPatches.map(({ id, summary }) => ({ id, summary })) });
    return exitStatus.ok;
  },
};
