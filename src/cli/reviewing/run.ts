import { isAbsolute, relative } from "node:path";
import { readChange } from "../../check/review/change.ts";
import { jsonOf } from "../../check/review/json.ts";
import { formatAsMarkdown } from "../../check/review/markdown.ts";
import { countFindings, type Review, verdictOf } from "../../check/review/review.ts";
import { formatForTerminal } from "../../check/review/terminal.ts";
import { lintSource } from "../../editing/lint/index.ts";
import { type Passage, readPassages } from "../../editing/prose/passages.ts";
import { Checkout } from "../../editing/specs/checkout.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import { WriteFaults } from "../campaign/unwritten.ts";
import { type ExitStatus, exitStatus, type Output } from "../output.ts";
import type { ReviewFlags } from "../review.ts";
import { ReviewFolder } from "./folder.ts";
import { updatePatch } from "./patch.ts";
import { search } from "./searches.ts";

/** Beside the checkout, so that it is the same folder from wherever the command is run, and no file of the spec's. */
function defaultFolder({ root }: Checkout): string {
  const path = `${root}-review`;
  const near = relative(".", path);
  return isAbsolute(near) || /^\.\.[\\/]\.\./.test(near) ? path : near || ".";
}

function statusOf(review: Review): ExitStatus {
  if (countFindings(review) + review.problems.length > 0) return exitStatus.failed;
  if (review.searched?.isInterrupted) return exitStatus.interrupted;
  return verdictOf(review) === "incomplete" ? exitStatus.incomplete : exitStatus.ok;
}

export async function runReview(path: string, flags: ReviewFlags, output: Output): Promise<ExitStatus> {
  const checkout = new Checkout(path);
  const change = readChange(checkout, flags);
  const folder = new ReviewFolder(flags.out ?? defaultFolder(checkout));
  // Reading a spec takes longer than linting or drafting it, so the two share each reading.
  const readings = new Map<string, Passage[]>();
  const read = (text: string) => getOrCreate(readings, text, () => readPassages(text));
  const problems = change.sources.flatMap(({ file, before, after }) => lintSource(file, after, before, read));
  const sources = change.sources.map((one) => ({ ...one, before: read(one.before), after: read(one.after) }));
  const draft = await updatePatch(sources, folder);
  if (draft.holes.length > 0) folder.offerTypes();
  folder.clearFindings();
  // A patch that does not run is bad input, but the rest of the account is still worth having.
  const result = draft.hasChanges
    ? await search(folder, draft, flags).catch((error) =>
        error instanceof BadInput ? error : Promise.reject(error),
      )
    : null;
  const [searched, error] = result instanceof BadInput ? [null, result] : [result, null];
  const findings = [...(searched?.diff.findings ?? []), ...(searched?.faults ?? [])];
  folder.noteFindings(findings.flatMap(({ file }) => file ?? []));
  const { holes, passages, notes } = draft;
  const review = {
    change,
    problems,
    patch: folder.patch,
    holes,
    passages,
    notes,
    searched,
    error: error?.message ?? null,
  };
  const comment = flags.format === "markdown" ? formatAsMarkdown(review) : null;
  output.text(comment ?? formatForTerminal(review, output.style));
  output.warnings([...(comment ? notes : []), ...(searched?.diff.warnings ?? [])]);
  const unwritten = new WriteFaults();
  unwritten.printUnwritten(findings, output);
  unwritten.report(output);
  if (error) output.error(error);
  const errors = [...(error ? [{ message: error.message }] : []), ...(unwritten.fields.errors ?? [])];
  const status = errors.length > 0 ? exitStatus.badInput : statusOf(review);
  output.json({
    ok: status === exitStatus.ok,
    ...jsonOf(review),
    ...(comment && { markdown: comment.join("\n") }),
    ...(errors.length > 0 && { errors }),
  });
  return status;
}
