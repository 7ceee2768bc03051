/** Which faces of a family some text needs. https://drafts.csswg.org/css-fonts/#font-matching-algorithm */
import { weightOf } from "./cascade.ts";
import { splitOutsideBrackets, unquote } from "./syntax.ts";

/** A face's descriptors, or the properties of some text, as they are written. */
export interface FontTraits {
  readonly stretch: string;
  readonly style: string;
  readonly weight: string;
}

export interface Face extends FontTraits {
  readonly family: string;
  readonly unicodeRange: string;
}

type Range = readonly [low: number, high: number];

const STRETCHES = new Map(
  Object.entries({
    "ultra-condensed": 50,
    "extra-condensed": 62.5,
    condensed: 75,
    "semi-condensed": 87.5,
    "semi-expanded": 112.5,
    expanded: 125,
    "extra-expanded": 150,
    "ultra-expanded": 200,
  }),
);

/** Generic families, and those that every desktop has or has a stand-in for. No other font is taken to be installed. */
const INSTALLED =
  /^(serif|sans-serif|monospace|cursive|fantasy|system-ui|arial|helvetica|times( new roman)?|courier( new)?)$/;

export function familiesIn(list: string): string[] {
  return splitOutsideBrackets(list, ",").map((family) => unquote(family).toLowerCase());
}

/** An installed font is taken to have every character but those for private use, which is where icon fonts put theirs. */
export function isInInstalledFont(family: string, codePoint: number): boolean {
  return INSTALLED.test(family) && !/\p{Co}/u.test(String.fromCodePoint(codePoint));
}

export function parseUnicodeRange(text: string): Range[] {
  return [...text.matchAll(/u\+([\da-f?]+)(?:-([\da-f]+))?/gi)].map(([, first = "", last = first]) => [
    Number.parseInt(first.replaceAll("?", "0"), 16),
    Number.parseInt(last.replaceAll("?", "f"), 16),
  ]);
}

export function covers({ unicodeRange }: Face, codePoints: Iterable<number>): number[] {
  const ranges = parseUnicodeRange(unicodeRange);
  return [...codePoints].filter((point) => ranges.some(([low, high]) => low <= point && point <= high));
}

function rangeOf(text: string, parse: (word: string) => number): Range {
  const values = text.toLowerCase().trim().split(/\s+/).map(parse);
  return [Math.min(...values), Math.max(...values)];
}

const stretchOf = (word: string): number => STRETCHES.get(word) ?? (Number.parseFloat(word) || 100);
const isSlanted = (style: string): boolean => /^(italic|oblique(?!\s+0deg$))/i.test(style);

/** How far a range is from a value. One on the side that is not preferred comes after any on the side that is. */
function distance([low, high]: Range, wanted: number, prefersBelow: boolean): number {
  if (high < wanted) return wanted - high + (prefersBelow ? 1000 : 2000);
  return low <= wanted ? 0 : low - wanted + (prefersBelow ? 2000 : 1000);
}

const CRITERIA: ((face: FontTraits, wanted: FontTraits) => number)[] = [
  (face, { stretch }) =>
    distance(rangeOf(face.stretch, stretchOf), stretchOf(stretch), stretchOf(stretch) <= 100),
  (face, { style }) =>
    /^oblique\s+(-|0)\S*\s+\d/i.test(face.style) ? 0 : Number(isSlanted(face.style) !== isSlanted(style)),
  (face, { weight }) => {
    const [range, wanted] = [rangeOf(face.weight, weightOf), weightOf(weight)];
    const isJustAbove = wanted >= 400 && range[0] > wanted && range[0] <= 500;
    return isJustAbove ? range[0] - wanted : distance(range, wanted, wanted <= 500);
  },
];

/** The faces of a family that suit best, which differ only in their characters. The last to be defined comes first. */
export function bestFaces<Each extends Face>(
  faces: readonly Each[],
  family: string,
  wanted: FontTraits,
): Each[] {
  let best = faces.filter((face) => unquote(face.family).toLowerCase() === family);
  for (const criterion of CRITERIA) {
    const least = Math.min(...best.map((face) => criterion(face, wanted)));
    best = best.filter((face) => criterion(face, wanted) === least);
  }
  return best.reverse();
}
