import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { Terms } from "../prose/terms.ts";
import { align } from "./alignment.ts";
import type { Outline } from "./pinned.ts";
import { piecesOf, type Rewording, rewordingOf, type TermsOfBoth } from "./rewording.ts";
import { stepChangesBetween } from "./step-changes.ts";
import { parentOf } from "./step-numbers.ts";

/** A step that differs. A passage's own words are the step whose number is "". */
export interface ChangedStep extends Rewording {
  /** A step that is moved has another parent, or another place among its siblings. */
  readonly how: "added" | "removed" | "reworded" | "moved";
  /** It is true of a reworded step too, if that has also moved. */
  readonly isMoved: boolean;
  readonly before: Step | undefined;
  readonly after: Step | undefined;
}

export interface Change {
  /** `editorial` touches only notes, examples, markup or acknowledgments. */
  readonly how: "changed" | "added" | "removed" | "editorial";
  /** As it is now, unless it was removed. */
  readonly passage: Passage;
  /** As it was, if it is in both revisions. */
  readonly before: Passage | undefined;
  /** In the order of the newer text. They are all of its steps, if it was added or removed. */
  readonly steps: readonly ChangedStep[];
}

/** A passage's own words, and then its steps. */
export const stepsOf = ({ body }: Passage): Step[] => [body, ...body.descendants];

function lone(how: "added" | "removed", step: Step): ChangedStep {
  const nothing = { how, isMoved: false, before: undefined, after: undefined, went: [], came: [], links: [] };
  return how === "added"
    ? { ...nothing, after: step, came: piecesOf(step) }
    : { ...nothing, before: step, went: piecesOf(step) };
}

/** The new numbers of the steps that keep their parent, and their order among its other substeps. */
function stepsInPlace(
  old: readonly Step[],
  now: readonly Step[],
  numbers: ReadonlyMap<string, string>,
): Set<string> {
  const inPlace = old.flatMap(({ number, substeps }) => {
    const siblings = now.map((step) => step.number).filter((one) => parentOf(one) === numbers.get(number));
    const renumbered = substeps.map((step) => numbers.get(step.number));
    return align(renumbered, siblings).flatMap(([i, j]) => (i === null ? [] : (siblings[j ?? -1] ?? [])));
  });
  return new Set(["", ...inPlace]);
}

function changedSteps(earlier: Passage, passage: Passage, terms: TermsOfBoth): ChangedStep[] {
  const [old, now] = [stepsOf(earlier), stepsOf(passage)];
  const numbers = new Map([["", ""], ...stepChangesBetween(old.slice(1), now.slice(1)).numbers]);
  const inPlace = stepsInPlace(old, now, numbers);
  function removedAfter(step: Step): ChangedStep[] {
    const next = old[old.indexOf(step) + 1];
    return next && !numbers.has(next.number) ? [lone("removed", next), ...removedAfter(next)] : [];
  }
  return now.flatMap((after): ChangedStep[] => {
    const before = old.find(({ number }) => numbers.get(number) === after.number);
    if (before === undefined) return [lone("added", after)];
    const [rewording, isMoved] = [rewordingOf(before, after, terms), !inPlace.has(after.number)];
    if (!rewording && !isMoved) return removedAfter(before);
    const how = rewording ? "reworded" : "moved";
    return [
      { how, isMoved, before, after, went: [], came: [], links: [], ...rewording },
      ...removedAfter(before),
    ];
  });
}

/** A section that has nothing outside its definitions and algorithms but its heading. */
function isBareHeading({ kind, name, body }: Passage): boolean {
  const letters = (text: string) => text.replace(/\W/g, "");
  return kind === "section" && letters(body.text) === letters(name);
}

function compare(before: Passage, passage: Passage, terms: TermsOfBoth): Change[] {
  const makesNoDemands = passage.section.startsWith("acknowledg") || [before, passage].every(isBareHeading);
  const steps = makesNoDemands ? [] : changedSteps(before, passage, terms);
  if (steps.length > 0) return [{ how: "changed", passage, before, steps }];
  return before.source === passage.source ? [] : [{ how: "editorial", passage, before, steps }];
}

const printOf = (passage: Outline | Passage): string =>
  ("body" in passage && passage.steps.length === 0 ? [passage.body] : passage.steps)
    .map(({ fingerprint }) => fingerprint)
    .join();

/** Ways to tell that a passage is an earlier one, the surest first. Ids and names both change now and then. */
const likenesses: ((old: Outline, now: Outline) => boolean)[] = [
  (old, now) => old.key === now.key,
  (old, now) => old.key === old.id && now.anchors.includes(old.id),
  (old, now) => old.name === now.name && old.kind === now.kind,
  (old, now) => printOf(old) !== "" && printOf(old) === printOf(now),
];

/** For each passage of one revision, the same passage in another, if that has it. */
export function counterparts<Old extends Outline, Now extends Outline>(
  old: readonly Old[],
  now: readonly Now[],
): Map<Now, Old> {
  const unmatched = new Set(old);
  const earlier = new Map<Now, Old>();
  for (const isLike of likenesses) {
    for (const passage of now.filter((candidate) => !earlier.has(candidate))) {
      const before = [...unmatched].find((candidate) => isLike(candidate, passage));
      if (before && unmatched.delete(before)) earlier.set(passage, before);
    }
  }
  return earlier;
}

/** What differs between two revisions of a spec, in the order of the newer. */
export function changesBetween(old: readonly Passage[], now: readonly Passage[]): Change[] {
  const terms = { old: new Terms(old), now: new Terms(now) };
  const earlier = counterparts(old, now);
  const kept = new Set(earlier.values());
  const whole = (how: "added" | "removed", passage: Passage): Change[] => [
    isBareHeading(passage)
      ? { how: "editorial", passage, before: undefined, steps: [] }
      : { how, passage, before: undefined, steps: stepsOf(passage).map((step) => lone(how, step)) },
  ];
  return [
    ...now.flatMap((passage) => {
      const before = earlier.get(passage);
      return before ? compare(before, passage, terms) : whole("added", passage);
    }),
    ...old.flatMap((passage) => (kept.has(passage) ? [] : whole("removed", passage))),
  ];
}
