import { join } from "node:path";
import type { BrowserProfile } from "../browsers/profile.ts";
import { beyondBrowsers, generateCase, lifeCycleMixes, repair } from "../check/generate/index.ts";
import { shrinkAsync } from "../check/shrink/shrink.ts";
import { hashText } from "../infra/hash.ts";
import type { Model } from "../model.ts";
import { loadPages, loadPagesFor, openPages } from "../runner/pages.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { loadScenarioText } from "../scenario/load.ts";
import type { Scenario } from "../scenario/types.ts";
import { writeScenario } from "../scenario/write.ts";
import type { Comparer, ComparisonResult } from "./comparer.ts";
import { fitForBrowser } from "./fit.ts";
import { type ComparisonReport, comparisonReport } from "./report.ts";

export interface Generation {
  readonly count: number;
  readonly seed: number;
  readonly steps: number;
  /** Only the cases that have a step with this verb count. */
  readonly having?: string | undefined;
  /** How many simpler scenarios to try for each one that differs. */
  readonly shrink: number;
  readonly out: string;
  /** Writes a new file at or beside a path, and says where. */
  readonly write: (path: string, text: string) => string;
}

/** The model warns that it does not act on early hints. */
const without = [...beyondBrowsers, "early-hints"] as const;

/** A driver pauses a page while its popup opens, so the page misses the `visibilitychange` that it otherwise gets. */
const withoutForScripts = [...without, "popup"] as const;

/** One case in so many has scripts that act in life-cycle events. */
const SCRIPTED_EVERY = 4;

/** After so many cases without the verb that is asked for, it is taken to be one that is never generated. */
const LONGEST_DROUGHT = 2000;

/** The simplest scenario that still differs in the same way. */
async function shrunk(
  scenario: Scenario,
  outcome: ComparisonResult,
  model: Model,
  comparer: Comparer,
  budget: number,
): Promise<[Scenario, ComparisonResult]> {
  const [first] = outcome.differences;
  if (first === undefined) return [scenario, outcome];
  const cut = { ...scenario, steps: scenario.steps.slice(0, first.index + 1) };
  const whole: [Scenario, ComparisonResult] = [
    cut,
    { ...outcome, gaps: [], differences: outcome.differences.filter(({ index }) => index === first.index) },
  ];
  const differsAlike = ({ differences }: ComparisonResult) =>
    differences.some(({ kind }) => kind === first.kind);
  const test = async (candidate: Scenario) => {
    await loadPagesFor(candidate);
    const repaired = repair(candidate, model);
    return repaired && differsAlike(await comparer.compare(repaired, model, 1)) ? repaired : null;
  };
  const least = await shrinkAsync(cut, test, { budget });
  if (least === cut) return whole;
  const confirmed = await comparer.compare(least, model);
  return differsAlike(confirmed) ? [least, confirmed] : whole;
}

/** A case of the features that a real browser can be asked about. One with scripts needs the pages to have been loaded. */
export function playableScenario(
  seed: number,
  steps: number,
  model: Model,
  onlyLifeCycle: boolean,
): Scenario {
  const options = onlyLifeCycle
    ? { steps, onlyLifeCycle, favoured: lifeCycleMixes, without: withoutForScripts, pages: openPages() }
    : { steps, without };
  return generateCase(seed, model, options).play().scenario;
}

/** A seed's case, as far as it can be done to a real browser. */
export async function generatedScenario(
  seed: number,
  index: number,
  steps: number,
  model: Model,
  browser: BrowserProfile,
): Promise<Scenario> {
  const onlyLifeCycle = index % SCRIPTED_EVERY === 0;
  if (onlyLifeCycle) await loadPages();
  const scenario = playableScenario(hashText(seed, String(index)), steps, model, onlyLifeCycle);
  return fitForBrowser(scenario, model, browser);
}

/** The first cases of a seed that have what is asked for, each with its number. */
async function* casesOf(
  { count, seed, steps, having }: Generation,
  model: Model,
  browser: BrowserProfile,
): AsyncGenerator<[number, Scenario]> {
  for (let index = 1, found = 0, lastFound = 0; found < count; index++) {
    if (index - lastFound > LONGEST_DROUGHT)
      throw new BadInput(
        `--having: ${LONGEST_DROUGHT} generated scenarios in a row had no ${quote(having ?? "")} step`,
      );
    const scenario = await generatedScenario(seed, index, steps, model, browser);
    if (having !== undefined && !scenario.steps.some(({ verb }) => verb === having)) continue;
    [found, lastFound] = [found + 1, index];
    yield [index, scenario];
  }
}

/** Compares scenarios from the fuzzer's generator. Each one that differs is shrunk and written to a file. */
export async function* compareGenerated(
  generation: Generation,
  model: Model,
  comparer: Comparer,
): AsyncGenerator<ComparisonReport> {
  const { seed, shrink, out, write } = generation;
  for await (const [index, generated] of casesOf(generation, model, comparer.browser.profile)) {
    const name = `case ${index} of seed ${seed}`;
    const first = await comparer.compare(generated, model);
    const [scenario, outcome] = await shrunk(generated, first, model, comparer, shrink);
    const text = writeScenario({ ...scenario, name });
    const file =
      outcome.verdict === "agrees" ? name : write(join(out, `compare-${seed}-${index}.yaml`), text);
    for (const { source } of loadScenarioText(text, file)) yield comparisonReport(outcome, source);
  }
}
