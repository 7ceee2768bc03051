import type { CommandDefinition } from "./command.ts";
import { exitStatus } from "./output.ts";

interface Range {
  from?: string;
  to?: string;
}

const inShell = (word: string): string => (/^[\w./:\\+@-]+$/.test(word) ? word : `"${word}"`);

function reviewCommandFor(checkout: string, { from, to }: Range): string {
  const words = [checkout, ...(from ? ["--from", from] : []), ...(to ? ["--to", to] : [])];
  return `uasim review ${words.map(inShell).join(" ")}`;
}

export const driftCommand: CommandDefinition<Range> = {
  usage: "drift <checkout>",
  summary: "list the algorithms whose text changed in a spec's git checkout",
  examples: ["drift ../fetch", "drift . --from main --to my-branch"],
  options(command) {
    command
      .option("--from <rev>", "the older revision (default: the commit that uasim follows)")
      .option("--to <rev>", "the newer revision (default: the working tree)");
  },
  async run([checkout = ""], range, output) {
    const { loadCodeIndex } = await import("../editing/code-index.ts");
    const { algorithmsToEject, findDrift } = await import("../editing/specs/drift.ts");
    const { formatDrift } = await import("../editing/specs/drift-report.ts");
    const specs = await findDrift(checkout, range);
    const { algorithms } = await loadCodeIndex();
    const names = algorithmsToEject(specs);
    const next = names.length > 0 ? `uasim eject ${names.join(" ")} --out proposal.ts` : null;
    for (const spec of specs)
      output.text(formatDrift(spec, output.style, (name) => algorithms[name]?.source ?? ""));
    const reachesModel = specs.some(({ changes }) =>
      changes.some(({ how, modelled, usedBy }) => how !== "editorial" && (modelled || usedBy.length > 0)),
    );
    const review = reachesModel ? reviewCommandFor(checkout, range) : null;
    if (review) output.text(output.style.plain(`To draft a patch and see what it does: ${review}`));
    output.text(output.style.plain(next ? `Next: ${next}` : "There is nothing to eject."));
    const ok = specs.every(
      ({ changes, brokenLinks }) =>
        changes.every(({ how }) => how === "editorial") && brokenLinks.length === 0,
    );
    output.json({ ok, specs, eject: names, next, review });
    return ok ? exitStatus.ok : exitStatus.failed;
  },
};
