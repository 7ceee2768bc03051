export { definePatch, type Patch } from "./agent/patch.ts";
export type { ExitRequest, ExitResult, ExitsResult, Fate } from "./check/exits/result.ts";
export type { ExitName } from "./check/exits/ways.ts";
export { type Check, defineInvariant, type Invariant } from "./invariants/invariant.ts";
export { type AsyncBrowser, type Browser, type BrowserOptions, openBrowser } from "./library/browser.ts";
export { assertArrivesOnce, ExitsFailure, type ExitsOptions, runExits } from "./library/exits.ts";
export type { ConsoleLine, PageError, StoredCookie } from "./library/inspection.ts";
export {
  assertScenario,
  type RunOptions,
  type RunResult,
  runScenario,
  runScenarioFile,
  ScenarioFailure,
} from "./library/library.ts";
export { matchers, type UasimMatchers } from "./library/matchers.ts";
export type { SentRequest } from "./library/requests.ts";
export type { SiteOptions } from "./library/site.ts";
export type { LedgerEntry } from "./log/ledger.ts";
export type { Note } from "./log/notes.ts";
export type { Failure, RequestReport, ScenarioResult, Warning } from "./runner/result.ts";
export { BadInput, type Place } from "./scenario/bad-input.ts";
export type { RouteFunction } from "./scenario/handlers.ts";
export type {
  ExpectationInput,
  ResponseInput,
  RouteInput,
  ScenarioInput,
  StepInput,
} from "./scenario/input.ts";
