import { BadInput, quote } from "../scenario/bad-input.ts";
import { addOutOption, addReachOption } from "./campaign/flags.ts";
import type { Shard } from "./campaign/shard-files.ts";
import type { CommandDefinition } from "./command.ts";
import { addReportOptions, openReports, type ReportFlags } from "./report-flags.ts";

interface MergeFlags extends ReportFlags {
  out: string;
  reach?: boolean;
  partial?: boolean;
}

type Filed = Shard & { file: string };

function checkFit(first: Filed, other: Filed): void {
  const traits = ({ summary, of, campaign }: Shard) => [`seed ${summary.seed}`, `${of} shards`, campaign];
  const [ours, theirs] = [traits(first), traits(other)];
  const at = ours.findIndex((trait, index) => trait !== theirs[index]);
  if (at < 0) return;
  throw new BadInput(
    `${quote(first.file)} and ${quote(other.file)} are from different campaigns: one has ${ours[at]}, and the other ${theirs[at]}`,
  );
}

/** A shard that was run twice tried the same cases, so the run that got further has all that the other has. */
function oneOfEach(shards: Filed[]): Map<number, Filed> {
  const inOrder = shards.toSorted((a, b) => a.number - b.number || a.summary.runs - b.summary.runs);
  return new Map(inOrder.map((shard) => [shard.number, shard]));
}

export const mergeCommand: CommandDefinition<MergeFlags> = {
  usage: "merge <path...>",
  summary: "put the results of shards together",
  examples: ["merge shards", "merge shards/1 shards/2 --partial --out findings"],
  options(command) {
    addReachOption(addOutOption(command)).option("--partial", "go on even if some shards are missing");
    addReportOptions(command);
  },
  async run(paths, flags, output) {
    const { findShardFiles, readShard } = await import("./campaign/shard-files.ts");
    const { mergeSummaries } = await import("../check/campaign/summary.ts");
    const { FindingFiles } = await import("./campaign/finding-files.ts");
    const { reportSummary } = await import("./campaign/report.ts");
    const all = paths.flatMap(findShardFiles).map((file) => ({ ...readShard(file), file })) as [
      Filed,
      ...Filed[],
    ];
    for (const shard of all) checkFit(all[0], shard);
    const shards = oneOfEach(all);
    const { of } = all[0];
    const missing = Array.from({ length: of }, (_, index) => index + 1).filter(
      (number) => !shards.has(number),
    );
    const gap = `of ${of} shards, these are missing: ${missing.slice(0, 20).join(", ")}${missing.length > 20 ? ", …" : ""}`;
    if (missing.length > 0 && !flags.partial) throw new BadInput(`${gap}; --partial merges the rest`);
    if (missing.length > 0) output.text(output.style.yellow(`Incomplete: ${gap}`));
    const summary = mergeSummaries([...shards.values()].map((shard) => shard.summary));
    const options = {
      files: new FindingFiles(flags.out),
      listsMissed: flags.reach === true,
      fields: { missing },
      reports: await openReports("uasim merge", flags, output),
    };
    return reportSummary(summary, options, output);
  },
};
