import type { StepOutline } from "../prose/steps.ts";
import { align } from "./alignment.ts";

/** Where the steps of an algorithm have gone in a later revision. */
export interface StepChanges {
  /** The new number of each old one. A step that was removed is missing. */
  readonly numbers: ReadonlyMap<string, string>;
  /** By their new numbers. */
  readonly reworded: readonly string[];
  readonly added: readonly string[];
  /** By their old numbers. */
  readonly removed: readonly string[];
}

/** The outline of a pin has no text. */
type Known = StepOutline & { readonly text?: string };

/** The steps that went and came between two that stayed. */
interface Gap {
  readonly went: Known[];
  readonly came: Known[];
}

const depthOf = ({ number }: Known): number => number.split(".").length;

/** The share of their words that two steps have in common, or 0 if that is under a half. */
function likenessOfWords(a: Known, b: Known): number {
  const [ours, theirs] = [a, b].map(({ text }) => new Set(text?.toLowerCase().match(/[\w-]+/g))) as [
    Set<string>,
    Set<string>,
  ];
  const share = (2 * [...ours].filter((word) => theirs.has(word)).length) / (ours.size + theirs.size);
  return share >= 0.5 ? share : 0;
}

/** Adds to `later` the steps of a gap that are alike, and gives the gaps that are left between them. */
function pairUp(
  { went, came }: Gap,
  likeness: (a: Known, b: Known) => number,
  later: Map<Known, Known>,
): Gap[] {
  const gaps: Gap[] = [{ went: [], came: [] }];
  for (const [i, j] of align(went, came, likeness)) {
    const [before, after, gap] = [went[i ?? -1], came[j ?? -1], gaps.at(-1) as Gap];
    if (before && after) {
      later.set(before, after);
      gaps.push({ went: [], came: [] });
    } else if (before) gap.went.push(before);
    else if (after) gap.came.push(after);
  }
  return gaps;
}

/**
 * A step is the same if it has the same words, in place or moved. Failing that, it is reworded if a step with most of
 * its words stands in its place, or if the steps there were replaced one for one.
 */
export function stepChangesBetween(old: readonly Known[], now: readonly Known[]): StepChanges {
  const later = new Map<Known, Known>();
  const prints = new Map([...old, ...now].map((step) => [step, step.fingerprint]));
  const isSame = (a: Known, b: Known): boolean => prints.get(a) === prints.get(b);
  const gaps = pairUp({ went: [...old], came: [...now] }, (a, b) => Number(isSame(a, b)), later);
  const unclaimed = new Set(gaps.flatMap(({ came }) => came));
  for (const before of gaps.flatMap(({ went }) => went)) {
    const moved = [...unclaimed].find((after) => isSame(before, after));
    if (moved && unclaimed.delete(moved)) later.set(before, moved);
  }
  for (const gap of gaps) {
    const rest = {
      went: gap.went.filter((step) => !later.has(step)),
      came: gap.came.filter((step) => unclaimed.has(step)),
    };
    for (const { went, came } of pairUp(rest, likenessOfWords, later)) {
      if (went.map(depthOf).join() !== came.map(depthOf).join()) continue;
      for (const [index, after] of came.entries()) later.set(went[index] as Known, after);
    }
  }
  const kept = new Set(later.values());
  const numbersOf = (steps: readonly Known[]) => steps.map(({ number }) => number);
  return {
    numbers: new Map([...later].map(([before, after]) => [before.number, after.number])),
    reworded: numbersOf([...unclaimed].filter((step) => kept.has(step))),
    added: numbersOf([...unclaimed].filter((step) => !kept.has(step))),
    removed: numbersOf(old.filter((step) => !later.has(step))),
  };
}
