import { describeCause, describeMiss } from "../check/diff/cause-text.ts";
import type { Explanation } from "../check/diff/explain.ts";
import { formatAsMarkdown } from "../check/diff/markdown.ts";
import { formatForTerminal, jsonOf, scheduleNote, verdictOf } from "../check/diff/report.ts";
import type { Note } from "../log/notes.ts";
import type { DiffFlags } from "./diff.ts";
import { type DiffResult, findDifferences } from "./diff-search.ts";
import { type ExitStatus, exitStatus, Output } from "./output.ts";
import { openReports } from "./report-flags.ts";

/** The cause, and what else differs at that step, after the difference that the finding is named for. */
function notesOn({ differences, isScheduleOnly, cause, base, head }: Explanation): Note[] {
  const isNew = ({ id }: { id: string }) => !base.broken.some((old) => old.id === id);
  return [
    ...describeCause(cause).map((line) => ({ text: `cause: ${line}` })),
    ...(isScheduleOnly ? [{ text: scheduleNote }] : []),
    ...differences
      .slice(1, 6)
      .map((other) => ({ text: `${other.what}: ${other.base} on the base, ${other.head} on the head` })),
    ...head.broken
      .filter(isNew)
      .map(({ id, message }) => ({ text: `the head breaks an invariant: ${message}`, reason: id })),
  ];
}

async function addToReports(
  reports: Awaited<ReturnType<typeof openReports>>,
  report: DiffResult,
): Promise<void> {
  const { findings, neverRan, verdict, isInterrupted } = report;
  for (const { id, message, file, scenario, explanation, models } of findings) {
    await reports?.addSearchResult({
      name: id,
      file: file ?? undefined,
      problems: [{ message, step: explanation?.step, notes: explanation && notesOn(explanation) }],
      partsAt: explanation?.step,
      sides: explanation && [
        { label: `base: ${report.base}`, scenario, model: models.base },
        { label: `head: ${report.head}`, scenario, model: models.head },
      ],
    });
  }
  const warnings = report.warnings.map((message) => ({ message }));
  const misses = neverRan.map((edit) => ({ message: describeMiss(edit) }));
  if (verdict === "same") await reports?.addSearchResult({ name: "no difference", warnings });
  else if (misses.length > 0)
    reports?.add({
      name: "edited code that never ran",
      file: "",
      description: "",
      verdict: verdict === "incomplete" ? verdict : "passed",
      runs: [],
      ...(verdict === "incomplete" ? { problems: misses, warnings } : { problems: [], warnings: misses }),
    });
  if (isInterrupted) reports?.addInterruption("the search was interrupted");
  await reports?.write(verdictOf(report));
}

export async function runDiff(
  paths: readonly string[],
  flags: DiffFlags,
  output: Output,
): Promise<ExitStatus> {
  const isMarkdown = flags.format === "markdown";
  // Standard output is the comment, so what is said about other reports must stay out of it.
  const aside = new Output(
    { stdout: process.stderr, stderr: process.stderr, env: process.env },
    output.isJson,
  );
  const reports = await openReports("uasim diff", flags, isMarkdown ? aside : output);
  const report = await findDifferences({ ...flags, paths });
  const { verdict, faults, isInterrupted } = report;
  output.text(isMarkdown ? formatAsMarkdown(report) : formatForTerminal(report, output.style));
  if (report.hasEndedEarly && !isMarkdown)
    output.text(output.style.dim("It stopped before it had run every case. --keep-going runs them all."));
  output.warnings(report.warnings);
  faults.printUnwritten(report.findings, isMarkdown ? aside : output);
  await faults.attempt(() => addToReports(reports, report));
  faults.report(output);
  output.json({
    ok: verdict === "same" && faults.isEmpty,
    ...jsonOf(report),
    seed: flags.seed,
    ...(isMarkdown && { markdown: formatAsMarkdown(report).join("\n") }),
    ...faults.fields,
  });
  if (!faults.isEmpty) return exitStatus.badInput;
  if (verdict === "different") return exitStatus.failed;
  if (isInterrupted) return exitStatus.interrupted;
  return verdict === "same" ? exitStatus.ok : exitStatus.incomplete;
}
