export { definePatch, type Patch } from "./agent/patch.ts";
export { type Check, defineInvariant, type Invariant } from "./check/invariants/invariant.ts";
export { BadInput, type Place } from "./scenario/bad-input.ts";
export { type Browser, type BrowserOptions, openBrowser } from "./scenario/browser.ts";
export type { Note } from "./scenario/failure.ts";
export type { ExpectationInput, ScenarioInput, StepInput } from "./scenario/input.ts";
export type { LedgerEntry } from "./scenario/ledger.ts";
export {
  assertScenario,
  type RunOptions,
  runScenario,
  runScenarioFile,
  ScenarioFailure,
} from "./scenario/library.ts";
export type { Failure, RequestReport, ScenarioResult, Warning } from "./scenario/result.ts";
