// Whether a change moves a spec toward the browsers, and how the account says so.
import { plural } from "../../infra/numbers.ts";

/** What one simulated browser does in the scenario of a difference. */
export interface BrowserLeaning {
  readonly browser: string;
  readonly name: string;
  /** It does what the changed text does, what the old text does, or a third thing. Or it cannot be compared. */
  readonly direction: "toward" | "away" | "neither" | "lacks" | "unknown";
  /** What it shows, if that can be compared. */
  readonly value: string | null;
  readonly lacks: string | null;
  /** The quirks and settings that make it depart from the old text. */
  readonly causes: readonly string[];
}

/** The browsers' leanings on one of the review's differences. */
export interface Leaning {
  /** The difference's id, and its file. */
  readonly id: string;
  readonly file: string | null;
  readonly browsers: readonly BrowserLeaning[];
}

export type Direction = "toward" | "away" | "mixed" | "neither" | "unknown";

const inWords = new Intl.ListFormat("en", { type: "conjunction" });

function directionOf(browsers: readonly BrowserLeaning[]): Direction {
  const has = (wanted: BrowserLeaning["direction"]) => browsers.some(({ direction }) => direction === wanted);
  if (has("toward")) return has("away") ? "mixed" : "toward";
  return has("away") ? "away" : has("neither") ? "neither" : "unknown";
}

/** Each browser's direction over all the differences. */
function byBrowser(leanings: readonly Leaning[]): { browser: string; name: string; direction: Direction }[] {
  const all = leanings.flatMap(({ browsers }) => browsers);
  return (leanings[0]?.browsers ?? []).map(({ browser, name }) => ({
    browser,
    name,
    direction: directionOf(all.filter((one) => one.browser === browser)),
  }));
}

export function directionSentence(leanings: readonly Leaning[]): string[] {
  if (leanings.length === 0) return [];
  const browsers = byBrowser(leanings);
  const phrase = (wanted: Direction, words: string): string[] => {
    const names = browsers.filter(({ direction }) => direction === wanted).map(({ name }) => name);
    return names.length > 0 ? [`${words} ${inWords.format(names)}`] : [];
  };
  const moves = [
    ...phrase("toward", "toward"),
    ...phrase("away", "away from"),
    ...phrase("mixed", "partly toward and partly away from"),
    ...phrase("neither", "no nearer to"),
  ];
  const silent = phrase("unknown", "It cannot be compared with").map((text) => `${text}.`);
  return [
    [...(moves.length > 0 ? [`The change moves the spec ${moves.join(", and ")}.`] : []), ...silent].join(
      " ",
    ),
  ];
}

export function leaningPhrase({ direction, value, lacks, causes }: BrowserLeaning): string {
  const said = {
    toward: "toward: it does what the new text says",
    away: "away: it does what the old text says",
    neither: `neither: it gives ${value}`,
    lacks: `it lacks ${lacks}`,
    unknown: "unknown: it cannot be compared in this scenario",
  }[direction];
  return causes.length > 0 && direction !== "lacks" ? `${said} (${causes.join(", ")})` : said;
}

export function simulationCaveat(leanings: readonly Leaning[]): string[] {
  const [first] = leanings;
  if (!first) return [];
  const { file, browsers } = first;
  return [
    `These are simulated browsers, which follow the old text wherever no quirk of theirs is known, tried on ${plural(leanings.length, "scenario")}. To ask a real one: uasim compare ${file ?? "FILE"} --browser ${browsers[0]?.browser}`,
  ];
}

/** The field `browsers` of `--json`. */
export function jsonOfLeanings(leanings: readonly Leaning[]): object | null {
  if (leanings.length === 0) return null;
  return {
    direction: directionOf(leanings.flatMap(({ browsers }) => browsers)),
    summary: directionSentence(leanings)[0],
    byBrowser: Object.fromEntries(byBrowser(leanings).map(({ browser, direction }) => [browser, direction])),
    differences: leanings.map((leaning) => ({ ...leaning, direction: directionOf(leaning.browsers) })),
  };
}

/** The lines of the terminal's section. */
export function leaningLines(leanings: readonly Leaning[]): string[] {
  return [
    ...leanings.flatMap(({ id, browsers }) => [
      id,
      ...browsers.map((one) => `  ${one.name}: ${leaningPhrase(one)}`),
    ]),
    ...simulationCaveat(leanings),
  ];
}

/** The cells of the comment's table, with its head first. */
export function leaningRows(leanings: readonly Leaning[]): string[][] {
  const names = byBrowser(leanings).map(({ name }) => name);
  return [
    ["Difference", ...names],
    ["---", ...names.map(() => "---")],
    ...leanings.map(({ id, browsers }) => [id, ...browsers.map(leaningPhrase)]),
  ];
}
