import type { DraftHole, PassageAccount } from "../../editing/draft/index.ts";
import type { Problem } from "../../editing/lint/index.ts";
import { plural } from "../../infra/numbers.ts";
import { excerpt } from "../../report/excerpt.ts";
import { plainStyle } from "../../report/style.ts";
import { fenced, fitted, inert, LONGEST_COMMENT, sizeOf } from "../diff/markdown.ts";
import { directionSentence, leaningRows, simulationCaveat } from "./direction.ts";
import { type Review, unreachedOf } from "./review.ts";
import * as say from "./sentences.ts";

/** The workflow that posts a comment adds a few lines of its own. */
const ROOM = LONGEST_COMMENT - 1000;
/** The five lists and the faults get a tenth of the room each, and the differences get the rest. */
const SHARE = ROOM / 10;

/** As many whole entries as fit. */
function section(title: string, entries: readonly (readonly string[])[], head: string[] = []): string[] {
  if (entries.length === 0) return [];
  let size = 0;
  const shown = entries.filter((entry) => (size += sizeOf(entry)) <= SHARE);
  const hidden = entries.length - shown.length;
  const more = hidden > 0 ? [`And ${plural(hidden, "more", "more")}, which \`--json\` lists.`, ""] : [];
  return [`### ${title}`, "", ...head, ...shown.flat(), "", ...more];
}

function passageRow(passage: PassageAccount): string[] {
  return say.outcomeGroups(passage).map(({ steps, phrase }, index) => {
    const cells = [index === 0 ? `${passage.name} (${passage.how})` : "", steps, phrase];
    return `| ${cells.map(inert).join(" | ")} |`;
  });
}

function problemEntry(problem: Problem): string[] {
  const { file, line, rule, message, algorithm, step } = problem;
  const where = `${file}:${line}, in ${say.proseName({ passage: algorithm, step })}`;
  return [
    `**${rule}**: ${inert(message)} (${inert(where)})`,
    "",
    ...fenced(excerpt(problem, plainStyle), "text"),
    "",
  ];
}

function holeEntry(hole: DraftHole): string[] {
  return [`- **${inert(say.proseName(hole))}**: “${inert(hole.text)}” Why: ${inert(hole.reason)}`];
}

/** A comment for a pull request. It fits in one, and no text of the spec is read as Markdown, a link or a mention. */
export function formatAsMarkdown(review: Review): string[] {
  const { change, passages, problems, holes, searched, error } = review;
  const paragraphs = (texts: readonly string[]) => texts.flatMap((text) => [inert(text), ""]);
  const rows = passages.filter(({ outcome }) => outcome !== "editorial").map(passageRow);
  const leanings = searched?.leanings ?? [];
  const [names = "", rule = "", ...moves] = leaningRows(leanings).map(
    (cells) => `| ${cells.map(inert).join(" | ")} |`,
  );
  const head = [
    "## uasim review",
    "",
    `**${inert(say.verdictSentence(review))}**`,
    "",
    ...paragraphs([
      ...directionSentence(leanings),
      `${say.rangeSentence(change)}.`,
      ...say.holeCaveat(review),
      ...(error === null ? [] : [`Error: ${error}`]),
    ]),
    ...section("What changed", rows, ["| Passage | Steps | Outcome |", "| --- | --- | --- |"]),
    ...paragraphs([...say.unreadSentence(review), ...say.editorialSentence(review)]),
    ...section("New problems in the prose", problems.map(problemEntry)),
  ];
  const faults = searched?.faults ?? [];
  const foot = [
    ...section(
      "Toward the browsers or away",
      moves.map((row) => [row]),
      [names, rule],
    ),
    ...paragraphs(simulationCaveat(leanings)),
    ...(faults.length > 0 ? ["### New faults", "", ...fitted(faults, SHARE, 4)] : []),
    ...section("Holes", holes.map(holeEntry), [
      "These steps were not translated, so the searches ran without them.",
      "",
    ]),
    ...section(
      "Not reached",
      unreachedOf(review).map((one) => [`- ${inert(say.unreachedPhrase(one))}`]),
    ),
    ...paragraphs(say.effortSentence(review)),
  ];
  const differences = searched?.diff.findings ?? [];
  const title = differences.length > 0 ? ["### Differences", ""] : [];
  return [...head, ...title, ...fitted(differences, ROOM - sizeOf([...head, ...title, ...foot]), 4), ...foot];
}
