import {
  type BrowserRun,
  type Facts,
  NotObservable,
  type Observation,
  type Prediction,
  type RunConditions,
  Stalled,
} from "../browsers/observation.ts";
import type { Scenario } from "../scenario/types.ts";
import { type Difference, differencesBetween } from "./differences.ts";
import type { RealBrowser } from "./real-browser.ts";
import { stepsWithUpdateChecks } from "./update-checks.ts";

/** `index` is that of a step, or -1 for the scenario as a whole. */
export type StepDifference = Difference & { readonly index: number };
export interface Gap {
  readonly index: number;
  readonly why: string;
}

export interface Comparison {
  readonly verdict: "agrees" | "differs" | "not observable";
  /** Each is given once, at the step where it first showed. */
  readonly differences: StepDifference[];
  /** What the browser could not show. */
  readonly gaps: Gap[];
  /** What it showed, by the index of each step that settled. */
  readonly seen: Map<number, Observation>;
  /** Of the last try, in milliseconds. */
  readonly browserTime: number;
  readonly idleTime: number;
}

export interface CompareOptions {
  readonly longestWait: number;
  /** How many times a scenario that differs is run in all. */
  readonly tries: number;
}

/** How long a browser that is idle gets to come round to what the model says. */
const PATIENCE = 700;

interface Attempt extends Omit<Comparison, "verdict"> {
  readonly isLate: boolean;
  readonly hasStalled: boolean;
}

type Findings = Pick<Comparison, "differences" | "gaps" | "seen">;

const identity = ({ subject, model, browser }: Difference) => JSON.stringify([subject, model, browser]);

/** The prediction decides only how long to wait, since a busy machine can look idle. */
async function settledDifferences(
  run: BrowserRun,
  prediction: Prediction,
  result: Facts,
  known: Set<string>,
  patience: number,
): Promise<[Difference[], Observation]> {
  let [last, deadline] = ["", 0];
  for (;;) {
    const observed = await run.observe();
    const seen = { ...observed, facts: { ...observed.facts, ...result } };
    const found = differencesBetween(prediction, seen).filter(
      (difference) => !known.has(identity(difference)),
    );
    const state = JSON.stringify(seen);
    if (state !== last) [last, deadline] = [state, performance.now() + patience];
    const isFinal = ({ subject, kind }: Difference) => subject in result || kind.startsWith("header ");
    if (found.every(isFinal) || performance.now() > deadline) return [found, seen];
  }
}

/** Says whether the browser stalled. */
async function follow(
  run: BrowserRun,
  { steps }: Scenario,
  predictions: Prediction[],
  { differences, gaps, seen }: Findings,
  patience: number,
): Promise<boolean> {
  const known = new Set<string>();
  let hasStalled = false;
  for (const [index, prediction] of predictions.entries()) {
    try {
      const result = await run.perform(index);
      if (steps[index]?.settle === false && index < steps.length - 1) continue;
      const [found, observation] = await settledDifferences(run, prediction, result, known, patience);
      seen.set(index, observation);
      if (observation.unread?.length && index === steps.length - 1)
        gaps.push({ index, why: "it ends while a navigation keeps a document out of sight" });
      for (const difference of found) {
        differences.push({ ...difference, index });
        if (!(difference.subject in result)) known.add(identity(difference));
      }
    } catch (error) {
      if (!(error instanceof NotObservable)) throw error;
      gaps.push({ index, why: error.message });
      hasStalled ||= error instanceof Stalled;
      if (steps[index]?.verb !== "expect") break;
    }
  }
  return hasStalled;
}

async function attempt(
  browser: RealBrowser,
  scenario: Scenario,
  predictions: Prediction[],
  conditions: Omit<RunConditions, "times">,
): Promise<Attempt> {
  const found: Findings = { differences: [], gaps: [], seen: new Map() };
  let run: BrowserRun;
  try {
    const times = predictions.map(({ time }) => time);
    run = await browser.begin(scenario, {
      ...conditions,
      times,
      updateChecks: stepsWithUpdateChecks(predictions),
    });
  } catch (error) {
    if (!(error instanceof NotObservable)) throw error;
    return {
      ...found,
      gaps: [{ index: -1, why: error.message }],
      isLate: false,
      hasStalled: false,
      browserTime: 0,
      idleTime: 0,
    };
  }
  const start = performance.now();
  const patience = PATIENCE * conditions.slowness;
  const hasStalled = await follow(run, scenario, predictions, found, patience).finally(() => run.end());
  const { isLate, idleTime } = run;
  return { ...found, isLate, hasStalled, browserTime: performance.now() - start, idleTime };
}

/** A timer of the browser's own may end in the last wait before a difference, so that gets a try at being slept out. */
async function lastAttempt(
  attemptWith: (conditions: Pick<RunConditions, "slowness" | "sleptWait">) => Promise<Attempt>,
  { steps }: Scenario,
  tries: number,
): Promise<Attempt> {
  let last = await attemptWith({ slowness: 1 });
  for (let tried = 1; tried < tries && (last.differences.length > 0 || last.hasStalled); tried++)
    last = await attemptWith({ slowness: 1 + 2 * tried });
  const differsAt = last.differences[0]?.index ?? -1;
  const sleptWait = steps.findLastIndex(({ verb }, index) => verb === "wait" && index <= differsAt);
  if (tries === 1 || sleptWait < 0) return last;
  const slept = await attemptWith({ slowness: 1, sleptWait });
  return slept.differences.length + slept.gaps.length === 0 ? slept : last;
}

/** Runs a scenario in a browser and holds it against the model's predictions. A difference is tried again, more slowly. */
export async function compareWithBrowser(
  browser: RealBrowser,
  scenario: Scenario,
  predictions: Prediction[],
  { tries, longestWait }: CompareOptions,
): Promise<Comparison> {
  const last = await lastAttempt(
    (conditions) => attempt(browser, scenario, predictions, { ...conditions, longestWait }),
    scenario,
    tries,
  );
  const { isLate, hasStalled: _, ...found } = last;
  const [first] = found.differences;
  if (first && isLate) {
    const gap = { index: first.index, why: "the browser fell behind the scenario's clock" };
    return { ...found, verdict: "not observable", differences: [], gaps: [gap] };
  }
  return { ...found, verdict: first ? "differs" : found.gaps.length > 0 ? "not observable" : "agrees" };
}
