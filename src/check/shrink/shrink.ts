import type { Scenario } from "../../scenario/types.ts";
import type { Pass } from "./edit.ts";
import {
  dropPairs,
  dropSteps,
  dropStepsWithResponses,
  hoistSteps,
  joinSteps,
  renumberNames,
  skipLinks,
} from "./steps.ts";
import { simplifyUrls, skipRedirects } from "./urls.ts";
import { dropDepartures, dropOptions, dropRoutes, lowerNumbers, trimText } from "./values.ts";

/** Sizes are lowered only once nothing more can be dropped, since a tight sum needs every one of its terms. */
const stages: readonly (readonly Pass[])[] = [
  [dropDepartures, dropSteps, dropRoutes],
  [hoistSteps, dropOptions, skipRedirects, skipLinks, joinSteps, dropStepsWithResponses, dropPairs],
  [trimText, simplifyUrls, lowerNumbers, renumberNames],
];

/** Fewer steps, then less text, then earlier text. Only a simpler scenario is kept, so shrinking ends. */
export function isSimpler(a: Scenario, b: Scenario): boolean {
  if (a.steps.length !== b.steps.length) return a.steps.length < b.steps.length;
  const [first, second] = [JSON.stringify(a), JSON.stringify(b)];
  return first.length === second.length ? first < second : first.length < second.length;
}

/** Every scenario that is one edit simpler. Many will not be valid, as when a step has lost what it names. */
export function* simplerScenarios(scenario: Scenario): Generator<Scenario> {
  for (const pass of stages.flat()) {
    for (const make of pass(scenario)) {
      const candidate = make();
      if (isSimpler(candidate, scenario)) yield candidate;
    }
  }
}

/** Whether a candidate still shows the fault. In place of true, a test may give the candidate as it has repaired it. */
export type Answer = boolean | Scenario | null;

export interface ShrinkOptions {
  /** The most candidates to test. The default is 20,000. */
  readonly budget?: number | undefined;
  /** Asked before each test. Once it says yes, the best so far is the result. */
  readonly shouldStop?: (() => boolean) | undefined;
}

class Shrinking {
  best: Scenario;
  readonly #tried = new Set<string>();
  readonly #options: ShrinkOptions;

  constructor(scenario: Scenario, options: ShrinkOptions) {
    this.best = scenario;
    this.#options = options;
  }

  /** Goes back to the first browser whenever a browser has made progress. */
  *run(): Generator<Scenario, Scenario, Answer> {
    for (let browser = 0; browser < stages.length && !this.#isSpent(); ) {
      const before = this.best;
      for (const pass of stages[browser] ?? []) yield* this.#apply(pass);
      browser = this.best === before ? browser + 1 : 0;
    }
    return this.best;
  }

  #isSpent(): boolean {
    return this.#tried.size >= (this.#options.budget ?? 20_000) || this.#options.shouldStop?.() === true;
  }

  /** After a success, the pass goes on from about the same place in the new scenario. */
  *#apply(pass: Pass): Generator<Scenario, void, Answer> {
    let edits = [...pass(this.best)];
    for (let index = 0; index < edits.length && !this.#isSpent(); index++) {
      const candidate = edits[index]?.() ?? this.best;
      const key = JSON.stringify(candidate);
      if (candidate.steps.length === 0 || this.#tried.has(key) || !isSimpler(candidate, this.best)) continue;
      this.#tried.add(key);
      const answer = yield candidate;
      const accepted = answer === true ? candidate : answer;
      if (!accepted || !isSimpler(accepted, this.best)) continue;
      this.best = accepted;
      edits = [...pass(accepted)];
      index = pass === lowerNumbers || pass === dropSteps ? -1 : index - 1;
    }
  }
}

/** The simplest scenario that edits can reach, and for which `test` still holds. */
export function shrink(
  scenario: Scenario,
  test: (candidate: Scenario) => Answer,
  options: ShrinkOptions = {},
): Scenario {
  const shrinking = new Shrinking(scenario, options).run();
  for (let next = shrinking.next(); ; next = shrinking.next(test(next.value)))
    if (next.done) return next.value;
}

/** The same, for a test that takes time, such as one in a real browser. */
export async function shrinkAsync(
  scenario: Scenario,
  test: (candidate: Scenario) => Promise<Answer>,
  options: ShrinkOptions = {},
): Promise<Scenario> {
  const shrinking = new Shrinking(scenario, options).run();
  for (let next = shrinking.next(); ; next = shrinking.next(await test(next.value)))
    if (next.done) return next.value;
}
