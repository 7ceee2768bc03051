import { plural } from "../../infra/numbers.ts";
import type { Style } from "../../report/style.ts";
import type { DriftEntry, DriftStep, SpecDrift } from "./drift.ts";
import { formatSteps } from "./step-numbers.ts";

const MOST_STEPS = 12;
const MOST_LINES = 8;
const MOST_CHARACTERS = 220;

function some(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** A long step, cut down to the part around where it leaves the step that it replaces. */
function shorten(line: string, others: readonly string[]): string {
  if (line.length <= MOST_CHARACTERS) return line;
  const sharedWith = (other: string) => line.split("").findIndex((char, at) => at > 0 && char !== other[at]);
  const parting = Math.max(0, ...others.filter((other) => other[0] !== line[0]).map(sharedWith));
  const start = Math.max(2, parting - MOST_CHARACTERS / 3);
  const end = start + MOST_CHARACTERS;
  return `${line.slice(0, 2)}${start > 2 ? "…" : ""}${line.slice(start, end)}${end < line.length ? "…" : ""}`;
}

function homeLines(
  { kind, algorithms, helpers, usedBy }: DriftEntry,
  sourceOf: (name: string) => string,
): string[] {
  if (kind === "section" && algorithms.length > 0) return [some(algorithms, 6)];
  if (algorithms.length > 0) return algorithms.map((name) => `${name}  ${sourceOf(name)}`);
  if (helpers.length > 0) return [`in ${some(helpers, 3)}, which a patch cannot replace`];
  return usedBy.length > 0 ? [`used by ${some(usedBy, 6)}`] : [];
}

/** As in `implemented in checkRedirect`, or `left out (service workers)`. */
function standingText({ standing, reason, algorithms, helpers }: DriftStep): string {
  const code = some([...algorithms, ...helpers], 3);
  const said = {
    implemented: code ? `implemented in ${code}` : "a field of the model's records",
    erratum: `an erratum in ${code}`,
    "left out": "left out",
    new: `not in the model yet; its place is in ${code}`,
    "not in the pin": `not in the text that uasim follows; its place is in ${code}`,
    "not modelled": "not modelled",
  }[standing];
  return reason ? `${said} (${reason})` : said;
}

function stepHeading(step: DriftStep, { kind }: DriftEntry): string {
  const { how, number, was, pinned } = step;
  if (number === "" && kind === "section" && step.standing === "implemented")
    return "its text, which has no steps to tell what is implemented; this code links to the section";
  if (number === "")
    return `${kind === "algorithm" ? "its opening words" : "its text"}: ${standingText(step)}`;
  const numbers = [
    ...(was !== null && was !== number ? [`was ${was}`] : []),
    ...(pinned !== null && pinned !== number && pinned !== was ? [`${pinned} at the pin`] : []),
  ];
  return `step ${number}${numbers.length > 0 ? ` (${numbers.join(", ")})` : ""} ${how}: ${standingText(step)}`;
}

function stepLines(step: DriftStep, entry: DriftEntry, style: Style): string[] {
  const lines = step.how === "moved" ? step.lines.slice(1).map((text) => ` ${text.slice(1)}`) : step.lines;
  const colour = (text: string) => ({ "+": style.green, "-": style.red })[text.charAt(0)] ?? style.plain;
  const shown = lines.slice(0, MOST_LINES).map((text) => colour(text)(shorten(text, lines)));
  if (lines.length > MOST_LINES)
    shown.push(style.dim(`and ${plural(lines.length - MOST_LINES, "more line")}`));
  return [style.plain(stepHeading(step, entry)), ...shown.map((text) => `  ${text}`)];
}

/** Steps by their numbers alone, with a line for each way in which they stand. */
function summaryLines(steps: readonly DriftStep[], style: Style): string[] {
  const numbered = steps.filter(({ number }) => number !== "");
  const describe = (step: DriftStep) =>
    `${step.how}: ${standingText({ ...step, reason: step.standing === "implemented" ? null : step.reason })}`;
  return [...new Set(numbered.map(describe))].map((said) => {
    const numbers = numbered.filter((step) => describe(step) === said).map(({ number }) => number);
    return style.plain(`${numbers.length > 1 ? "steps" : "step"} ${formatSteps(numbers)} ${said}`);
  });
}

function changeLines(entry: DriftEntry, style: Style): string[] {
  const { how, steps, modelled, reason } = entry;
  if (how !== "changed" && !modelled) return reason ? [style.plain(`left out (${reason})`)] : [];
  const inFull = how === "changed" ? MOST_STEPS : 0;
  return [
    ...steps.slice(0, inFull).flatMap((step) => stepLines(step, entry, style)),
    ...summaryLines(steps.slice(inFull), style),
  ];
}

function entryLines(
  entry: DriftEntry,
  file: string,
  style: Style,
  sourceOf: (name: string) => string,
): string[] {
  const { how, kind, name, line, spec } = entry;
  const what = `${how}${kind === "algorithm" ? "" : ` ${kind}`}${how === "removed" ? "" : `, ${file}:${line}`}`;
  const details = [
    style.dim(spec),
    ...changeLines(entry, style),
    ...homeLines(entry, sourceOf).map(style.cyan),
  ];
  return [`  ${style.bold(name)} ${style.plain(`(${what})`)}`, ...details.map((text) => `    ${text}`)];
}

export function formatDrift(drift: SpecDrift, style: Style, sourceOf: (name: string) => string): string[] {
  const { title, file, from, to, changes, brokenLinks } = drift;
  const real = changes.filter(({ how }) => how !== "editorial");
  const editorial = changes.filter(({ how }) => how === "editorial").map(({ name }) => name);
  const algorithms = real.filter(({ kind }) => kind === "algorithm").length;
  const others = real.length > algorithms ? ` and ${plural(real.length - algorithms, "other passage")}` : "";
  const group = (heading: string, lines: string[]) =>
    lines.length > 0 ? ["", style.bold(heading), ...lines] : [];
  const entries = (modelled: boolean) =>
    real
      .filter((entry) => entry.modelled === modelled)
      .flatMap((entry) => entryLines(entry, file, style, sourceOf));
  return [
    style.plain(
      `${title} (${file}), from ${from} to ${to}: ${plural(algorithms, "algorithm")}${others} changed`,
    ),
    ...group("Modelled", entries(true)),
    ...group("Not modelled", entries(false)),
    ...group(
      "Changed only in notes, examples or markup",
      editorial.length > 0 ? [`  ${style.plain(some(editorial, 20))}`] : [],
    ),
    ...group(
      "Links of uasim's that point at nothing",
      brokenLinks.map(({ link, from: places }) => `  ${style.yellow(link)}  ${style.dim(some(places, 2))}`),
    ),
    "",
  ];
}
