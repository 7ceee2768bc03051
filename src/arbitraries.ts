// The entry point "uasim/arbitraries". It is apart from the library, which therefore never loads fast-check.
import type { Arbitrary } from "fast-check";
import * as parts from "./check/arbitraries/parts.ts";
import * as scenarios from "./check/arbitraries/scenarios.ts";
import { checkOptions } from "./library/options.ts";
import type { ScenarioInput, StepInput } from "./scenario/input.ts";

export { type ExitOptions, type NetworkOptions, schedules } from "./check/arbitraries/parts.ts";
export type { HappeningOptions } from "./check/arbitraries/scenarios.ts";
export { saveScenario } from "./library/save.ts";

function checked<Options>(caller: string, options: Options, known: readonly string[]): Options {
  checkOptions(caller, options, known, [siteKeys, "give it to assertScenario or runScenario"]);
  return options;
}

const siteKeys = ["dir", "har", "live", "spec"];

/** The steps of one way of leaving the page. */
export function exits(options: parts.ExitOptions = {}): Arbitrary<StepInput[]> {
  return parts.exits(checked("exits", options, ["tab", "exits", "link"]));
}

/** A `network` step that slows requests on their way up, on their way down, or both. */
export function delays(options: parts.NetworkOptions = {}): Arbitrary<StepInput> {
  return parts.delays(checked("delays", options, ["requests"]));
}

/** A `network` step that loses the next few requests, or their responses. */
export function failures(options: parts.NetworkOptions = {}): Arbitrary<StepInput> {
  return parts.failures(checked("failures", options, ["requests"]));
}

/**
 * The scenario, with a network that may turn bad before its last action, and a user who then does anything. The
 * expectations at its end are checked after all that.
 */
export function whateverHappens(
  scenario: ScenarioInput,
  options: scenarios.HappeningOptions = {},
): Arbitrary<ScenarioInput> {
  const known = ["exits", "link", "requests", "delays", "failures", "schedules", "maxLength"];
  return scenarios.whateverHappens(scenario, checked("whateverHappens", options, known));
}
