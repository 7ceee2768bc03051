import { plural } from "../../infra/numbers.ts";
import type { Style } from "../../report/style.ts";
import type { DriftEntry, SpecDrift } from "./drift.ts";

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
  { algorithms, helpers, usedBy }: DriftEntry,
  sourceOf: (name: string) => string,
): string[] {
  if (algorithms.length > 0) return algorithms.map((name) => `${name}  ${sourceOf(name)}`);
  if (helpers.length > 0) return [`in ${some(helpers, 3)}, which a patch cannot replace`];
  return usedBy.length > 0 ? [`used by ${some(usedBy, 6)}`] : [];
}

function entryLines(
  entry: DriftEntry,
  file: string,
  style: Style,
  sourceOf: (name: string) => string,
): string[] {
  const { how, kind, name, line, spec, lines } = entry;
  const steps = lines
    .slice(0, MOST_LINES)
    .map((text) => (text[0] === "+" ? style.green : style.red)(shorten(text, lines)));
  if (lines.length > MOST_LINES)
    steps.push(style.dim(`and ${plural(lines.length - MOST_LINES, "more line")}`));
  const what = `${how}${kind === "algorithm" ? "" : ` ${kind}`}${how === "removed" ? "" : `, ${file}:${line}`}`;
  const details = [style.dim(spec), ...steps, ...homeLines(entry, sourceOf).map(style.cyan)];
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
