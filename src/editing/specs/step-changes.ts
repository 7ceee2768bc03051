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

/** The steps that went and came between two that stayed. */
interface Gap {
  readonly went: StepOutline[];
  readonly came: StepOutline[];
}

const depthOf = ({ number }: StepOutline): number => number.split(".").length;

/** A step is the same if it has the same words, in place or moved. Failing that, it is reworded if one for one stands in its place. */
export function stepChangesBetween(old: readonly StepOutline[], now: readonly StepOutline[]): StepChanges {
  const later = new Map<StepOutline, StepOutline>();
  const gaps: Gap[] = [{ went: [], came: [] }];
  const prints = (steps: readonly StepOutline[]) => steps.map(({ fingerprint }) => fingerprint);
  for (const [i, j] of align(prints(old), prints(now))) {
    const [before, after, gap] = [old[i ?? -1], now[j ?? -1], gaps.at(-1) as Gap];
    if (before && after) {
      later.set(before, after);
      gaps.push({ went: [], came: [] });
    } else if (before) gap.went.push(before);
    else if (after) gap.came.push(after);
  }
  const added = new Set(gaps.flatMap(({ came }) => came));
  for (const before of gaps.flatMap(({ went }) => went)) {
    const moved = [...added].find(({ fingerprint }) => fingerprint === before.fingerprint);
    if (moved && added.delete(moved)) later.set(before, moved);
  }
  const reworded: string[] = [];
  for (const gap of gaps) {
    const [went, came] = [
      gap.went.filter((step) => !later.has(step)),
      gap.came.filter((step) => added.has(step)),
    ];
    if (went.map(depthOf).join() !== came.map(depthOf).join()) continue;
    for (const [index, after] of came.entries()) {
      later.set(went[index] as StepOutline, after);
      added.delete(after);
      reworded.push(after.number);
    }
  }
  return {
    numbers: new Map([...later].map(([before, after]) => [before.number, after.number])),
    reworded,
    added: [...added].map(({ number }) => number),
    removed: old.filter((step) => !later.has(step)).map(({ number }) => number),
  };
}
