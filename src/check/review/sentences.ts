// The wording that the terminal's account and the pull request's comment share.
import type { EditedStep, Outcome, PassageAccount, ProsePlace } from "../../editing/draft/index.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { plural } from "../../infra/numbers.ts";
import { describeMiss } from "../diff/cause-text.ts";
import type { SpecChange } from "./change.ts";
import { countFindings, gapsOf, type Review, type Unreached, verdictOf } from "./review.ts";

const inWords = new Intl.ListFormat("en", { type: "conjunction" });

const outcomes: Record<Outcome, string> = {
  translated: "in the patch",
  filled: "in the patch, with your code",
  hole: "a hole",
  "needs no code": "changes nothing in the model",
  "left out": "left out of the model",
  "not modelled": "not modelled",
  editorial: "editorial",
  "does not carry over": "does not carry over",
};

export function rangeSentence({ sources, base, to }: SpecChange): string {
  const specs = inWords.format(sources.map(({ spec, file }) => `${spec.title} (${file})`));
  const start = base.commit.slice(0, 7);
  const from = base.commit.startsWith(base.line) ? start : `${start} (the merge base with ${base.line})`;
  const commits = base.commits > 0 ? `, over ${plural(base.commits, "commit")}` : "";
  return `${specs ? `${specs}, from` : "From"} ${from} to ${to ?? "the working tree"}${commits}`;
}

export function outcomePhrase({ outcome, reason }: EditedStep | PassageAccount): string {
  // A hole's reason is given with the hole.
  return reason && outcome !== "hole" ? `${outcomes[outcome]}: ${reason}` : outcomes[outcome];
}

export function stepName({ step }: ProsePlace): string {
  return step ? `step ${step}` : "its text";
}

export interface OutcomeGroup {
  readonly outcome: Outcome;
  readonly phrase: string;
  /** Such as `steps 3, 4.1 added; step 5 reworded`. */
  readonly steps: string;
}

function stepList(steps: readonly EditedStep[]): string {
  const phrases = [...new Set(steps.map(({ how }) => how))].map((how) => {
    const all = steps.filter((step) => step.how === how).map(({ step }) => step);
    const numbers = all.filter((one) => one !== "");
    const named =
      numbers.length > 0 ? [`${numbers.length > 1 ? "steps" : "step"} ${numbers.join(", ")}`] : [];
    return `${inWords.format([...(all.includes("") ? ["its text"] : []), ...named])} ${how}`;
  });
  return phrases.join("; ");
}

/** The changes to a passage, grouped by what became of them. */
export function outcomeGroups(passage: PassageAccount): OutcomeGroup[] {
  const groups = new Map<string, EditedStep[]>();
  for (const step of passage.steps) getOrCreate(groups, outcomePhrase(step), () => []).push(step);
  const { how, outcome } = passage;
  if (groups.size === 0 || (how !== "changed" && groups.size === 1))
    return [{ outcome, phrase: outcomePhrase(passage), steps: "all of it" }];
  return [...groups].map(([phrase, steps]) => ({
    outcome: (steps[0] as EditedStep).outcome,
    phrase,
    steps: stepList(steps),
  }));
}

export function proseName({ passage, step }: Pick<ProsePlace, "passage" | "step">): string {
  return step ? `${passage}, step ${step}` : passage;
}

export function unreachedPhrase({ edit, step }: Unreached): string {
  return step ? `${proseName(step)}: ${describeMiss(edit)}` : describeMiss(edit);
}

export function editorialSentence({ passages }: Review): string[] {
  const names = passages.filter(({ outcome }) => outcome === "editorial").map(({ name }) => name);
  return names.length > 0 ? [`Only notes, examples or markup changed in: ${names.join("; ")}`] : [];
}

export function unreadSentence({ change }: Review): string[] {
  return change.unread.length > 0
    ? [`Changed, but not read for want of a Shortname: ${change.unread.join(", ")}`]
    : [];
}

export function holeCaveat(review: Review): string[] {
  const isDoubtful = review.holes.length > 0 && countFindings(review) > 0;
  return isDoubtful ? ["The searches ran with holes open, so a finding may be due to a missing step."] : [];
}

export function effortSentence({ searched }: Review): string[] {
  if (!searched) return [];
  const { diff, fuzzed } = searched;
  return [
    `Compared ${plural(diff.runs, "case")} with and without the change, and checked the invariants in ${plural(fuzzed, "more", "more")} (seed ${diff.seed}).`,
  ];
}

function foundPhrase({ searched, problems }: Review): string {
  const [differences, faults] = [searched?.diff.findings.length ?? 0, searched?.faults.length ?? 0];
  return inWords.format([
    ...(differences > 0 ? [plural(differences, "difference")] : []),
    ...(faults > 0 ? [plural(faults, "new fault")] : []),
    ...(problems.length > 0 ? [`${plural(problems.length, "new problem")} in the prose`] : []),
  ]);
}

function conclusion(review: Review): string {
  const { searched, change } = review;
  switch (verdictOf(review)) {
    case "incomplete":
      return `Incomplete: ${inWords.format(gapsOf(review))}.`;
    case "different":
      return "The change alters behaviour.";
    case "no difference":
      return searched
        ? `No difference in ${plural(searched.diff.runs, "case")}, which reached all the edited code.`
        : "No difference: the change alters no step that the model runs.";
    case "editorial":
      return "Editorial: no algorithm or definition changed.";
    case "unchanged": {
      const hint = ` To review the last commit, give --from ${change.to ?? "HEAD"}~1.`;
      return `Nothing to review: no spec's source changed.${change.base.commits === 0 ? hint : ""}`;
    }
  }
}

export function verdictSentence(review: Review): string {
  const hasFound = countFindings(review) + review.problems.length > 0;
  return hasFound ? `${conclusion(review)} Found ${foundPhrase(review)}.` : conclusion(review);
}
