import { LimitExceeded } from "../../agent/errors.ts";
import { UseCounts } from "../../agent/use-counts.ts";
import { patchFault } from "../../editing/faults.ts";
import { Checker, InvariantError, type InvariantSet } from "../../invariants/index.ts";
import { createModel, type Model } from "../../model.ts";
import { loadPages, openPages } from "../../runner/pages.ts";
import { PatchLoader } from "../../runner/patches/loader.ts";
import { invariantsFor, runInModel } from "../../runner/run.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { Scenario } from "../../scenario/types.ts";
import { BadStep } from "../../session/failure.ts";
import { needsPages } from "../../session/pages.ts";
import {
  type Case,
  type CaseResult,
  count,
  groupOf,
  type Hit,
  type Search,
  type Tally,
} from "../campaign/search.ts";
import { type GenerateOptions, generateCase, withScripts } from "../generate/index.ts";
import { Repairer } from "../generate/repair.ts";
import { catalogueOf, tallyLog } from "./reach.ts";

export interface FuzzConfig extends Pick<GenerateOptions, "steps" | "without"> {
  /** Patch ids and paths. */
  readonly spec: readonly string[];
  /** Whether cases run scripts in a DOM. */
  readonly scripts?: boolean | undefined;
  /** Other patches. A fault that the same scenario shows under these too is left out. */
  readonly base?: readonly string[] | undefined;
}

type Fault = Omit<Hit, "scenario">;

/** Looks for scenarios that break an invariant, never settle, or make the model throw. */
export class FuzzSearch implements Search {
  readonly catalogue: Record<string, string[]>;
  readonly #model: Model;
  readonly #set: InvariantSet;
  readonly #config: FuzzConfig;
  readonly #calls = new UseCounts();

  constructor(patches: Model["patches"], config: FuzzConfig) {
    this.#model = createModel(patches, { calls: this.#calls });
    this.#set = invariantsFor(this.#model);
    this.#config = config;
    this.catalogue = catalogueOf(this.#model);
  }

  counting(tally: Tally, judgeAll: () => void): void {
    this.#calls.during(judgeAll, (name, times) => count(groupOf(tally, "algorithms"), name, times));
  }

  judge(one: Case): CaseResult {
    const options = { steps: this.#config.steps, without: this.#config.without, onGrowth: one.onGrowth };
    const play = (given: GenerateOptions) => this.#play(one, given);
    return this.#config.scripts ? withScripts(openPages(), options, play) : play(options);
  }

  #play({ seed, tally }: Case, options: GenerateOptions): CaseResult {
    const played = generateCase(seed, this.#model, options);
    const { session } = played;
    const checker = new Checker(session.ua, this.#set);
    const thrown: Fault[] = [];
    try {
      played.play((isLast) => checker.settled(isLast));
    } catch (error) {
      // A patch may refuse the starting state, or leave a step nothing to act on. The case just ends there.
      if (!(error instanceof BadStep)) thrown.push(this.#faultOf(error));
    }
    tallyLog(session.ua.log.entries, tally);
    const faults = [...checker.violations, ...thrown];
    return {
      steps: session.steps.length,
      hits: faults.map(({ id, message }) => ({ id, message, scenario: played.scenario })),
    };
  }

  reproduce(scenario: Scenario, id: string): Hit | null {
    if (!this.#config.scripts && needsPages(scenario)) return null;
    const ifSame = (fault: Fault | undefined, repaired: Scenario | null) =>
      fault?.id === id && repaired ? { id, message: fault.message, scenario: repaired } : null;
    try {
      const repairer = new Repairer(scenario);
      const { session, violations } = runInModel(scenario, this.#model, {
        ...repairer.options,
        invariants: this.#set,
      });
      const cause = session.stop?.cause;
      if (cause instanceof BadStep) return null;
      const fault = cause ? this.#faultOf(cause) : violations.find((violation) => violation.id === id);
      return ifSame(fault, repairer.repaired(session));
    } catch (error) {
      return ifSame(this.#faultOf(error), scenario);
    }
  }

  finish(hit: Hit): Hit {
    const { spec } = this.#config;
    const summary = this.#set.invariants.find(({ id }) => id === hit.id)?.summary;
    const description = [hit.message, ...(summary ? [`It should hold that: ${summary}`] : [])].join("\n");
    const head = { name: hit.id, description, ...(spec.length > 0 && { spec: [...spec] }), invariants: true };
    return { ...hit, scenario: { ...hit.scenario, ...head } };
  }

  #faultOf(error: unknown): Fault {
    if (error instanceof InvariantError) throw new BadInput(error.message);
    if (error instanceof LimitExceeded) return { id: "never-settles", message: error.message };
    return { id: "model-threw", message: patchFault(error, this.#model).message };
  }
}

/** Only the faults of `head` that `base` does not have in the same scenario, however far that is shrunk. */
function newlyBroken(head: Search, base: Search): Search {
  const isNew = ({ scenario, id }: Hit) => base.reproduce(scenario, id) === null;
  return {
    judge(one) {
      const { steps, hits } = head.judge(one);
      return { steps, hits: hits.filter(isNew) };
    },
    reproduce(scenario, id) {
      const hit = head.reproduce(scenario, id);
      return hit && isNew(hit) ? hit : null;
    },
    finish: (hit) => head.finish(hit),
  };
}

export async function createSearch({ base, ...config }: FuzzConfig): Promise<Search> {
  const search = await loadSearch(config);
  return base ? newlyBroken(search, await loadSearch({ ...config, spec: base })) : search;
}

async function loadSearch(config: FuzzConfig): Promise<Search> {
  const patches = [...new Set(await new PatchLoader().loadAll(config.spec))];
  if (config.scripts) await loadPages();
  try {
    return new FuzzSearch(patches, config);
  } catch (error) {
    throw patchFault(error, { patches });
  }
}
