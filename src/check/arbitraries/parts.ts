// What users and networks do, as fast-check arbitraries. Each shrinks towards the first of its choices.
import fc, { type Arbitrary } from "fast-check";
import { isOneOf } from "../../infra/lists.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import type { ScenarioInput, StepInput } from "../../scenario/input.ts";
import { suggest } from "../../scenario/suggest.ts";
import type { Step } from "../../scenario/types.ts";
import { parseUrlPattern, splitRouteKey } from "../../scenario/url-pattern.ts";
import { spellStep } from "../../scenario/write.ts";
import { type ExitName, exitNames, movesOf, type Way } from "../exits/ways.ts";

export interface ExitOptions {
  /** The name of the tab. The default is `tab`. */
  tab?: string | undefined;
  /** The exits to choose from. The default is all of them. */
  exits?: readonly ExitName[] | undefined;
  /** The selector of the page's own link by which to leave. */
  link?: string | undefined;
}

export interface NetworkOptions {
  /** The route keys of the requests that may be slowed or lost. The default is `POST *`. */
  requests?: string | readonly string[] | undefined;
}

/** Spread over the scales on which timers, networks and people work. */
const DURATIONS = [0, 10, 100, 300, 1000, 3000, 10_000, 60_000];

export function spelled(steps: readonly Step[]): StepInput[] {
  return steps.filter((step) => step.verb !== "wait" || step.duration > 0).map(spellStep) as StepInput[];
}

/** Unlike `constantFrom`, it shrinks through the choices between its own and the first. */
export function ranked<Value>(values: readonly Value[]): Arbitrary<Value> {
  return fc.noBias(fc.nat(values.length - 1)).map((index) => values[index] as Value);
}

export function durations(): Arbitrary<number> {
  return ranked(DURATIONS);
}

export function chosenExits({ exits = exitNames }: ExitOptions): readonly ExitName[] {
  for (const name of exits as readonly string[])
    if (!isOneOf(exitNames, name))
      throw new BadInput(`there is no exit ${quote(name)}${suggest(name, exitNames)}`);
  return exitNames.filter((name) => exits.includes(name));
}

export function stepsOfExit(exit: ExitName, way: Way): Step[] {
  return movesOf(exit, way).flatMap(({ steps }) => steps);
}

/** The user goes back and forward only between pages that have had `loadTime` to load. */
export function exits(options: ExitOptions = {}, loadTime = 0): Arbitrary<StepInput[]> {
  const { tab = "tab", link } = options;
  const names = chosenExits(options);
  if (names.length === 0) throw new BadInput('the option "exits" names no exit');
  return fc.tuple(ranked(names), durations(), durations()).map(([exit, pause, stay]) => {
    const least = exit === "back-forward" ? loadTime : 0;
    return spelled(
      stepsOfExit(exit, { tab, link, pause: Math.max(pause, least), stay: Math.max(stay, least) }),
    );
  });
}

function keys({ requests = "POST *" }: NetworkOptions): Arbitrary<string> {
  const all = [requests].flat();
  if (all.length === 0) throw new BadInput('the option "requests" names no request');
  const bad = all.find((key) => parseUrlPattern(splitRouteKey(key).url) === null);
  if (bad !== undefined)
    throw new BadInput(
      `the option "requests" takes route keys, such as "POST https://log.example/*", and ${quote(bad)} is none`,
    );
  return ranked(all);
}

export function delays(options: NetworkOptions = {}): Arbitrary<StepInput> {
  const delay = ranked(DURATIONS.slice(0, -1));
  return fc.tuple(keys(options), delay, delay).map(([network, up, down]) => ({
    network,
    ...(up > 0 && { uploadDelay: up }),
    ...(down > 0 && { delay: down }),
  }));
}

export function failures(options: NetworkOptions = {}): Arbitrary<StepInput> {
  return fc
    .tuple(keys(options), ranked(["request", "response"] as const), ranked([1, 2, 3]))
    .map(([network, lose, times]) => ({ network, lose, times }));
}

/** A scenario's `schedule`: the default order, or one of the other orders in which a browser may run its work. */
export function schedules(): Arbitrary<NonNullable<ScenarioInput["schedule"]>> {
  return fc.option(fc.nat(9999), { freq: 2 }).map((seed) => (seed === null ? [] : [{ shuffle: seed }]));
}
