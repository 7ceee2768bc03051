import { isSimpler } from "../shrink/shrink.ts";
import { ATTEMPTS, addTally, keyIn, nameIn, type Sighting, type Tally } from "./search.ts";

export interface LostCase {
  readonly case: number;
  readonly kind: "crashed" | "stuck";
  readonly message: string;
}

/** Why a campaign ended: it did all its runs, its time was up, it had found enough, or it was cut short. */
export type Ending = "runs" | "time" | "finding" | "interrupt" | "losses";

/** All that a campaign, or one shard of it, has learned. It is plain data. */
export interface Summary {
  readonly seed: number;
  runs: number;
  steps: number;
  ending: Ending;
  /** Shrunk cases, a few for each id. */
  readonly attempts: Sighting[];
  readonly lost: LostCase[];
  /** The group `findings` has the number of cases that showed each id. */
  readonly tally: Tally;
  catalogue: Readonly<Record<string, readonly string[]>>;
}

export function emptySummary(seed: number): Summary {
  return {
    seed,
    runs: 0,
    steps: 0,
    ending: "runs",
    attempts: [],
    lost: [],
    tally: Object.create(null),
    catalogue: {},
  };
}

/** A finding of so few steps is plain enough, and later cases of its id need no shrinking. A key holds steps in place. */
export function isPlain({ id, scenario }: Sighting): boolean {
  return scenario.steps.length <= (keyIn(id) === id ? 3 : 5);
}

/** One for each id, from its first few cases. That is the same however the cases were shared out. */
export function findingsOf({ attempts }: Pick<Summary, "attempts">): Sighting[] {
  const inOrder = attempts.toSorted((a, b) => a.case - b.case || (a.id < b.id ? -1 : 1));
  return [...new Set(inOrder.map(({ id }) => keyIn(id)))].map((key) =>
    inOrder
      .filter((attempt) => keyIn(attempt.id) === key)
      .slice(0, ATTEMPTS)
      .reduce((best, next) => (!isPlain(best) && isSimpler(bare(next), bare(best)) ? next : best)),
  );
}

/** What reports call each of some findings. Those that would share a name are numbered from the second on. */
export function namesOf(findings: readonly { readonly id: string }[]): string[] {
  const taken = new Set(findings.map(({ id }) => nameIn(id)));
  return findings.map(({ id }, at) => {
    const stem = nameIn(id);
    if (findings.findIndex((other) => nameIn(other.id) === stem) === at) return stem;
    let number = 2;
    while (taken.has(`${stem}-${number}`)) number++;
    taken.add(`${stem}-${number}`);
    return `${stem}-${number}`;
  });
}

function bare({ scenario }: Sighting): Sighting["scenario"] {
  return { ...scenario, name: "", description: "" };
}

export function mergeSummaries(summaries: readonly Summary[]): Summary {
  const merged = emptySummary(summaries[0]?.seed ?? 0);
  for (const summary of summaries) {
    merged.catalogue = summary.catalogue;
    merged.runs += summary.runs;
    merged.steps += summary.steps;
    if (summary.ending !== "runs") merged.ending = summary.ending;
    merged.attempts.push(...summary.attempts);
    merged.lost.push(...summary.lost);
    addTally(merged.tally, summary.tally);
  }
  merged.lost.sort((a, b) => a.case - b.case);
  return merged;
}
