import { hashText } from "../../infra/hash.ts";
import type { Scenario } from "../../scenario/types.ts";

/** An id may be a name, this, and a key. Then the key alone says which finding it is, and only the name is shown. */
export const NAME_END = "\0";

export const nameIn = (id: string): string => id.split(NAME_END, 1)[0] ?? id;

export const keyIn = (id: string): string => id.slice(id.indexOf(NAME_END) + 1);

/** A scenario that shows something. Hits with one id are taken to show the same thing. */
export interface Hit {
  readonly id: string;
  readonly message: string;
  readonly scenario: Scenario;
  /** Set if each of its steps is there for a purpose, which the shrinker would not know. */
  readonly isShrunk?: boolean;
}

/** A hit, with the index of the case that showed it. */
export interface Sighting extends Hit {
  readonly case: number;
}

/** How many cases of one id are shrunk. Shrinking can end in a local minimum, so the best of a few is kept. */
export const ATTEMPTS = 3;

/** How often things happened, by group and then by name. */
export type Tally = Record<string, Record<string, number>>;

export interface Case {
  /** Its place in the campaign, from 0, whatever the jobs and shards. */
  readonly index: number;
  /** Made from the campaign's seed and the index. */
  readonly seed: number;
  /** The batch's counts, to add to. */
  readonly tally: Tally;
  /** Set when a case that lost its worker is run again. Call it with the scenario before each risk that it runs. */
  readonly onGrowth: ((scenario: Scenario) => void) | undefined;
}

export interface CaseResult {
  readonly steps: number;
  readonly hits: readonly Hit[];
}

/** What a campaign looks for. It lives in a worker, and no case may depend on those that ran before it. */
export interface Search {
  /** Makes ready what these cases, or this hit, need. It is given far longer than a case. */
  prepare?(work: readonly number[] | Hit): Promise<void>;
  /** Makes one case and judges it. */
  judge(one: Case): CaseResult;
  /** Runs the cases of a batch, and adds to the tally what is cheaper to count once than for each case. */
  counting?(tally: Tally, judgeAll: () => void): void;
  /** Judges a scenario that the shrinker made: the hit with this id, if it still shows. The hit may mend it. */
  reproduce(scenario: Scenario, id: string): Hit | null;
  /** How many candidates the shrinker may try for a hit, where those are slow. */
  shrinkBudget?(hit: Hit): number;
  /** Readies a hit for its file, as by adding `spec`, whose paths are relative to the working directory. */
  finish(hit: Hit): Hit;
  /** Looks near a finding, once the cases are over, for hits whose ids are not `known`. It calls `beat` as it goes. */
  followUp?(hit: Hit, known: readonly string[], tally: Tally, beat: () => void): Hit[];
  /** Every name that a group of the tally could have, so that reports can say what was missed. */
  readonly catalogue?: Readonly<Record<string, readonly string[]>>;
}

/** What a search's module exports. `config` is plain data. A `BadInput` from either function ends the campaign. */
export type CreateSearch<Config = never> = (config: Config, seed: number) => Search | Promise<Search>;

export function seedOfCase(campaignSeed: number, index: number): number {
  return hashText(0, `${campaignSeed} ${index}`);
}

/** A group of the tally. It has no prototype, so any name is safe. */
export function groupOf(tally: Tally, group: string): Record<string, number> {
  return (tally[group] ??= Object.create(null));
}

export function count(group: Record<string, number>, name: string, times = 1): void {
  group[name] = (group[name] ?? 0) + times;
}

export function addTally(sum: Tally, more: Tally): void {
  for (const [name, counts] of Object.entries(more)) {
    const group = groupOf(sum, name);
    for (const [key, times] of Object.entries(counts)) count(group, key, times);
  }
}
