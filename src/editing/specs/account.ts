import type { CodeIndex } from "../code-index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { type Definition, Terms } from "../prose/terms.ts";
import { allTokens } from "../prose/tokens.ts";
import { whyAbsent, whyCaveatsAreAbsent } from "./absent-features.ts";
import { type Change, type ChangedStep, changesBetween, stepsOf } from "./changes.ts";
import type { Home } from "./coverage.ts";
import { type Outline, type PinnedSpec, pinnedSpecs, readOutline } from "./pinned.ts";
import { isInModel, joinHomes, leftOut, parentStep, type Standing, Standings } from "./standings.ts";

export interface StepAccount extends ChangedStep, Standing {}

/** A change to one passage, and what the model has of it. Its home is that of its changed steps that are in the model. */
export interface ChangeAccount extends Change, Home, Pick<Standing, "standing" | "reason"> {
  /** The passage at the pin. */
  readonly pinned: Outline | undefined;
  readonly steps: readonly StepAccount[];
  /** If the model does not have it: the smallest parts whose steps link to it. */
  readonly usedBy: readonly string[];
}

/** One revision of a spec. */
interface Side {
  readonly passages: readonly Passage[];
  readonly terms: Terms;
  readonly standings: Standings;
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

/** How the steps of other algorithms stand that link to some definitions. */
function usesOf(definitions: readonly Definition[], { passages, terms, standings }: Side): Standing[] {
  const isUse = ({ conditions, tokens }: Step) =>
    allTokens([...conditions.flat(), ...tokens]).some(
      (token) =>
        token.kind === "link" && definitions.includes(terms.find(token.term)?.definition as Definition),
    );
  return passages
    .filter((user) => user.kind === "algorithm" && !user.definitions.some((one) => definitions.includes(one)))
    .flatMap((user) =>
      stepsOf(user)
        .filter(isUse)
        .map((step) => standings.of(user, step)),
    );
}

/** A record may be modelled without all of its fields. One that only steps outside the model use is left out with them. */
function leftOutField({ came, went }: ChangedStep, old: Side, now: Side): Standing | undefined {
  const [pieces, side] = came.length > 0 ? [came, now] : [went, old];
  const fields = pieces.flatMap((piece) =>
    allTokens(piece).flatMap(
      (token) => (token.kind === "definition" && side.terms.find(token.term)?.definition) || [],
    ),
  );
  const uses = fields.length > 0 ? usesOf(fields, side) : [];
  if (uses.length === 0 || uses.some(isInModel)) return undefined;
  return leftOut(uses.find((use) => use.reason)?.reason);
}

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

function accountOf(change: Change, old: Side, now: Side): ChangeAccount {
  const { how, passage, before } = change;
  const side = how === "removed" ? old : now;
  const steps = change.steps.map((step) => ({ ...step, ...standingOf(step, change, old, now) }));
  const judged =
    steps.length > 0
      ? steps
      : [
          ...(before ? [old.standings.of(before, before.body)] : []),
          side.standings.of(passage, passage.body),
        ];
  const rank = ({ standing }: Standing) => precedence.indexOf(standing);
  const { standing, reason } = judged.toSorted((a, b) => rank(a) - rank(b))[0] as Standing;
  const uses = standing === "not modelled" && how !== "editorial" ? usesOf(passage.definitions, side) : [];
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
  return changesBetween(old, now).map((change) => accountOf(change, older, newer));
}
