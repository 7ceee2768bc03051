import type { CodeIndex } from "../code-index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { Terms } from "../prose/terms.ts";
import { whyAbsent, whyCaveatsAreAbsent } from "./absent-features.ts";
import { type Change, type ChangedStep, changesBetween } from "./changes.ts";
import type { Home } from "./coverage.ts";
import { isModelledField, leftOutField, type Side, usesOf } from "./fields.ts";
import { type Outline, type PinnedSpec, pinnedSpecs, readOutline } from "./pinned.ts";
import { isInModel, joinHomes, leftOut, parentStep, type Standing, Standings } from "./standings.ts";

export interface StepAccount extends ChangedStep, Standing {}

/** A change to one passage, and what the model has of it. Its home is that of its changed steps that are in the model. */
export interface ChangeAccount extends Change, Home, Pick<Standing, "standing" | "reason"> {
  /** The passage at the pin. */
  readonly pinned: Outline | undefined;
  readonly steps: readonly StepAccount[];
  /** If it has no code of its own: the smallest parts whose steps link to it. */
  readonly usedBy: readonly string[];
}

/** A passage stands as the first of these that any of its changed steps has. */
const precedence: readonly Standing["standing"][] = [
  "erratum",
  "implemented",
  "new",
  "not in the pin",
  "left out",
  "not modelled",
];

/** Whether an edit takes a step that is left out away from the condition, or the parent, that kept it from the model. */
function escapes({ before, after, isMoved }: ChangedStep, change: Change, old: Side, now: Side): boolean {
  if (!before || !after || !change.before) return false;
  const isUnderLeftOut = (passage: Passage, step: Step, { standings }: Side) =>
    !isInModel(standings.of(passage, parentStep(passage, step) ?? passage.body));
  if (isUnderLeftOut(change.passage, after, now) || whyAbsent(after)) return false;
  return whyAbsent(before) !== undefined || (isMoved && isUnderLeftOut(change.before, before, old));
}

function standingOf(step: ChangedStep, change: Change, old: Side, now: Side): Standing {
  const before = step.before && old.standings.of(change.before ?? change.passage, step.before);
  const after = step.after && now.standings.of(change.passage, step.after);
  const both = [before, after].filter((one) => one !== undefined);
  const found =
    both.find(({ home }) => home) ??
    both.find(({ standing }) => standing === "implemented") ??
    both.find(isInModel) ??
    (both[0] as Standing);
  if (!isInModel(found))
    return escapes(step, change, old, now) ? { ...found, standing: "new", reason: undefined } : found;
  const caveats =
    step.after && step.how === "reworded" && whyCaveatsAreAbsent(step.after, [...step.went, ...step.came]);
  if (caveats) return { ...found, ...leftOut(caveats) };
  if (found.standing === "not in the pin" && step.how === "added") return { ...found, standing: "new" };
  return (change.passage.kind === "definition" && leftOutField(step, old, now)) || found;
}

function accountOf(change: Change, old: Side, now: Side, index: CodeIndex): ChangeAccount {
  const { how, passage, before } = change;
  const side = how === "removed" ? old : now;
  const isField =
    how !== "editorial" &&
    !isInModel(side.standings.of(passage, passage.body)) &&
    isModelledField(passage, side, index);
  const steps = change.steps.map(
    (step): StepAccount => ({
      ...step,
      ...standingOf(step, change, old, now),
      ...(isField && { standing: "implemented" }),
    }),
  );
  const judged =
    steps.length > 0
      ? steps
      : [
          ...(before ? [old.standings.of(before, before.body)] : []),
          side.standings.of(passage, passage.body),
        ];
  const rank = ({ standing }: Standing) => precedence.indexOf(standing);
  const { standing, reason } = judged.toSorted((a, b) => rank(a) - rank(b))[0] as Standing;
  const uses =
    isField || (standing === "not modelled" && how !== "editorial") ? usesOf(passage.definitions, side) : [];
  return {
    ...change,
    pinned: side.standings.atPin(passage) ?? (before && old.standings.atPin(before)),
    steps,
    standing,
    reason: standing === "left out" ? reason : undefined,
    ...joinHomes(judged.filter(isInModel)),
    usedBy: joinHomes(uses.filter(isInModel)).algorithms,
  };
}

/**
 * What differs between two revisions of a spec, and what the model has of each changed step. Neither need be the pin.
 * With the pin's passages, steps that were reworded since are found by their words. Its outline has only their places.
 */
export function accountOfChanges(
  spec: Pick<PinnedSpec, "shortname" | "url">,
  old: readonly Passage[],
  now: readonly Passage[],
  index: CodeIndex,
  passagesAtPin?: readonly Passage[],
): ChangeAccount[] {
  const pinned = pinnedSpecs.find(({ url }) => url === spec.url);
  const pin = passagesAtPin ?? (pinned ? readOutline(pinned) : []);
  const sideOf = (passages: readonly Passage[]): Side => ({
    passages,
    terms: new Terms(passages),
    standings: new Standings(spec, passages, pin, index),
  });
  const [older, newer] = [sideOf(old), sideOf(now)];
  return changesBetween(old, now).map((change) => accountOf(change, older, newer, index));
}
