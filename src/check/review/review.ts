import type { Draft, DraftHole, EditedStep, Outcome, PassageAccount } from "../../editing/draft/index.ts";
import type { Problem } from "../../editing/lint/index.ts";
import { plural } from "../../infra/numbers.ts";
import type { EditedLine } from "../diff/edits/index.ts";
import type { DiffFinding, DiffReport } from "../diff/report.ts";
import type { SpecChange } from "./change.ts";
import type { Leaning } from "./direction.ts";

export interface Searched {
  readonly diff: DiffReport;
  /** What the browsers do in the scenarios of the differences. */
  readonly leanings: readonly Leaning[];
  /** Scenarios that break an invariant with the change, and not without it. */
  readonly faults: readonly DiffFinding[];
  /** How many cases the invariants were checked in. */
  readonly fuzzed: number;
  readonly isInterrupted: boolean;
}

/** Everything that is known about one change to a spec. */
export interface Review extends Pick<Draft, "holes" | "passages" | "notes"> {
  readonly change: SpecChange;
  readonly problems: readonly Problem[];
  /** The path of the patch file. */
  readonly patch: string;
  /** Null if the patch changes nothing, or could not be run. */
  readonly searched: Searched | null;
  /** Why the patch could not be run. */
  readonly error: string | null;
}

export type Verdict = "incomplete" | "different" | "no difference" | "editorial" | "unchanged";

/** Edited code that no scenario reached. */
export interface Unreached {
  readonly edit: EditedLine;
  /** The step of the prose that it was drafted from. */
  readonly step: EditedStep | undefined;
}

const sizeOf = ({ lines }: EditedStep): number => (lines ? lines.last - lines.first : 0);

/** A hole is reported as a hole, whether or not it was reached. */
export function unreachedOf({ searched, passages, holes }: Review): Unreached[] {
  const steps = passages.flatMap((passage) => passage.steps).sort((a, b) => sizeOf(a) - sizeOf(b));
  return (searched?.diff.neverRan ?? []).flatMap((edit) => {
    const line = edit.line ?? 0;
    const holds = ({ lines }: EditedStep | DraftHole) => lines && lines.first <= line && line <= lines.last;
    return holes.some(holds) ? [] : { edit, step: steps.find(holds) };
  });
}

function outcomesOf({ outcome, steps }: PassageAccount): Outcome[] {
  return [outcome, ...steps.map((step) => step.outcome)];
}

/** Each reason why the searches do not speak for the whole change. */
export function gapsOf(review: Review): string[] {
  const { holes, passages, change, searched, error } = review;
  const having = (...wanted: Outcome[]) =>
    passages.filter((passage) => outcomesOf(passage).some((outcome) => wanted.includes(outcome))).length;
  const counted = (count: number, noun: string, one: string, many: string) =>
    count > 0 ? [`${plural(count, noun)} ${count === 1 ? one : many}`] : [];
  return [
    ...(error === null ? [] : ["the patch could not be run"]),
    ...counted(holes.length, "hole", "is not filled", "are not filled"),
    ...counted(
      having("not modelled", "left out"),
      "passage",
      "has changes that are not modelled",
      "have changes that are not modelled",
    ),
    ...counted(
      having("does not carry over"),
      "passage",
      "has changes that do not carry over",
      "have changes that do not carry over",
    ),
    ...counted(change.unread.length, "changed file", "was not read", "were not read"),
    ...counted(unreachedOf(review).length, "edited line", "was not reached", "were not reached"),
    ...(searched?.isInterrupted ? ["the search was interrupted"] : []),
  ];
}

export function countFindings({ searched }: Review): number {
  return searched ? searched.diff.findings.length + searched.faults.length : 0;
}

export function verdictOf(review: Review): Verdict {
  if (gapsOf(review).length > 0) return "incomplete";
  if (countFindings(review) > 0) return "different";
  if (review.change.sources.length === 0) return "unchanged";
  return review.passages.every(({ outcome }) => outcome === "editorial") ? "editorial" : "no difference";
}
