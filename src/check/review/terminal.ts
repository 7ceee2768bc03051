import type { DraftHole, EditedStep, Outcome, PassageAccount } from "../../editing/draft/index.ts";
import { formatProblem } from "../../report/lint.ts";
import type { Style } from "../../report/style.ts";
import { formatFinding } from "../diff/report.ts";
import { directionSentence, leaningLines } from "./direction.ts";
import { countFindings, type Review, unreachedOf, verdictOf } from "./review.ts";
import * as say from "./sentences.ts";

/** More steps than this are grouped by their outcome, without their text. */
const MOST_STEPS = 8;
const WIDTH = 110;

const clipped = (text: string): string => (text.length > WIDTH ? `${text.slice(0, WIDTH - 1)}…` : text);
const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

function section(title: string, lines: readonly string[], style: Style): string[] {
  const body = lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  return lines.length > 0 ? [style.bold(title), ...indented(body), ""] : [];
}

function toneOf(outcome: Outcome, style: Style): Style["plain"] {
  if (outcome === "editorial" || outcome === "needs no code") return style.dim;
  return outcome === "translated" || outcome === "filled" ? style.green : style.yellow;
}

function formatStep(step: EditedStep, { patch }: Review, style: Style): string[] {
  const where = step.lines ? ` (${patch}:${step.lines.first})` : "";
  const outcome = toneOf(step.outcome, style)(say.outcomePhrase(step));
  return [
    `${style.plain(`${say.stepName(step)}, ${step.how}:`)} ${outcome}${style.dim(where)}`,
    style.dim(`  ${clipped(step.text)}`),
  ];
}

function formatPassage(passage: PassageAccount, review: Review, style: Style): string[] {
  const { name, how, file, line, steps } = passage;
  const title = style.plain(`${name} (${how}, ${file}:${line})`);
  if (steps.length > MOST_STEPS || how !== "changed" || steps.length === 0) {
    const groups = say
      .outcomeGroups(passage)
      .map(({ steps, phrase, outcome }) => `${style.plain(`${steps}:`)} ${toneOf(outcome, style)(phrase)}`);
    return [title, ...indented(groups)];
  }
  return [title, ...indented(steps.flatMap((step) => formatStep(step, review, style)))];
}

function formatHole(hole: DraftHole, { patch }: Review, style: Style): string[] {
  const earlier = "Your code for its earlier wording stands beside it, as a comment.";
  return [
    `${style.bold(`${patch}:${hole.lines.first}`)}${style.plain(`: ${say.proseName(hole)} (${hole.file}:${hole.line})`)}`,
    style.plain(`  ${hole.text}`),
    style.dim(`  Why: ${hole.reason}`),
    ...(hole.hasEarlierCode ? [style.yellow(`  ${earlier}`)] : []),
  ];
}

function nextSteps(review: Review): string[] {
  return [
    ...(review.holes.length > 0
      ? [`Fill the holes in ${review.patch}, and run this again. Your code is kept.`]
      : []),
    ...(unreachedOf(review).length > 0
      ? [
          "To reach what never ran, search longer (--time 1min), or write a scenario and give it with --scenarios.",
        ]
      : []),
  ];
}

export function formatForTerminal(review: Review, style: Style): string[] {
  const { change, passages, problems, holes, searched, patch } = review;
  const account = [
    ...passages
      .filter(({ outcome }) => outcome !== "editorial")
      .flatMap((passage) => formatPassage(passage, review, style)),
    ...say.unreadSentence(review).map(style.yellow),
    ...say.editorialSentence(review).map(style.dim),
  ];
  const isFailed = countFindings(review) + problems.length > 0;
  const tone = isFailed ? style.red : verdictOf(review) === "incomplete" ? style.yellow : style.green;
  const sections: [string, string[]][] = [
    ["What changed", account],
    ["New problems in the prose", problems.flatMap((problem) => [...formatProblem(problem, style), ""])],
    ["Differences", searched?.diff.findings.flatMap((finding) => formatFinding(finding, style)) ?? []],
    ["Toward the browsers or away", leaningLines(searched?.leanings ?? []).map(style.plain)],
    ["New faults", searched?.faults.flatMap((fault) => formatFinding(fault, style)) ?? []],
    ["Holes", holes.flatMap((hole) => formatHole(hole, review, style))],
    ["Not reached", unreachedOf(review).map(say.unreachedPhrase).map(style.plain)],
  ];
  return [
    style.plain(say.rangeSentence(change)),
    "",
    ...sections.flatMap(([title, lines]) => section(title, lines, style)),
    ...[...review.notes, ...say.holeCaveat(review)].map(style.yellow),
    ...[`The patch is ${patch}.`, ...say.effortSentence(review), ...nextSteps(review)].map(style.plain),
    ...directionSentence(searched?.leanings ?? []).map(style.plain),
    tone(say.verdictSentence(review)),
  ];
}
