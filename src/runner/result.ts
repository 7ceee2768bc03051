import { LimitExceeded } from "../agent/errors.ts";
import type { LogEntry } from "../agent/log.ts";
import type { Violation } from "../invariants/invariant.ts";
import { type LedgerEntry, ledgerOf } from "../log/ledger.ts";
import { because, type Note } from "../log/notes.ts";
import type { ServedRequest } from "../log/traffic.ts";
import type { Model } from "../model.ts";
import { BadInput, type Place } from "../scenario/bad-input.ts";
import { decodeHeader } from "../scenario/bodies.ts";
import type { LoadedScenario, ScenarioSource } from "../scenario/load.ts";
import { doubtsOf } from "../session/doubts/review.ts";
import { BadStep, type StepFailure } from "../session/failure.ts";
import type { Session, Stop } from "../session/session.ts";
import type { Run } from "./run.ts";

export interface RequestReport {
  time: number;
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  bodyBytes: number;
  outcome: "pending" | "completed" | "canceled";
  status: number | null;
  /** The key of the route that answers it. */
  route: string | null;
}

export interface Failure {
  /** Counts from 1. */
  step: number;
  /** Its step's place among all that ran, from 1, where a `repeat` makes that differ from `step`. */
  position?: number;
  /** The step's first line, or 0 for a scenario that has no file. */
  line: number;
  /** All that `mismatches` and `notes` say, in one. */
  message: string;
  mismatches: { message: string; place?: Place | undefined; stack?: string[] }[];
  notes: Note[];
}

export interface Warning extends Note, Pick<Failure, "step" | "position"> {}

/** A browser under whose patch a scenario gets another verdict. */
export interface BrowserDifference {
  /** The id of its patch. */
  browser: string;
  /** The verdict under it. */
  ok: boolean;
  /** The verdict and its first step in a few words, such as `would fail in BROWSER, at step 3`. */
  summary: string;
  /** The summary, with what that step finds and why. */
  message: string;
  /** The steps that fail, or cannot be carried out, on the side that does not pass. */
  failures: Failure[];
}

export interface ScenarioResult {
  file: string;
  name: string;
  ok: boolean;
  /** The ids of the patches that were applied. */
  spec: string[];
  failures: Failure[];
  /** The bad input that kept it from running to its end. */
  error?: { message: string; reason: string; place: Place | undefined; step?: number };
  /** Only where the scenario was also run under the browsers' patches. Empty if they all agree. */
  differsIn?: BrowserDifference[];
  warnings: Warning[];
  requests: RequestReport[];
  ledger: LedgerEntry[];
  trace?: string[];
}

export function requestReport({ time, request, outcome, response, route }: ServedRequest): RequestReport {
  const headers = Object.fromEntries(
    request.headers.all.map(({ key }) => [key, decodeHeader(request.headers.get(key) ?? "")]),
  );
  return {
    time,
    method: request.method,
    url: request.url.href,
    headers,
    bodyBytes: request.body?.length ?? 0,
    outcome,
    status: response?.status ?? null,
    route,
  };
}

export function stepAt(index: number, source: ScenarioSource): Pick<Failure, "step" | "position"> {
  const step = source.stepNumber(index);
  return step === index + 1 ? { step } : { step, position: index + 1 };
}

export function failureReport({ index, mismatches, notes }: StepFailure, source: ScenarioSource): Failure {
  return {
    ...stepAt(index, source),
    line: source.locateStep(index)?.line ?? 0,
    message: [...mismatches.map(({ message }) => message), ...notes.map(({ text }) => text)].join("; "),
    mismatches: mismatches.map(({ keys, message, stack }) => ({
      message,
      ...(stack?.length && { stack }),
      place: source.locateStep(index, ...keys),
    })),
    notes,
  };
}

export function stopError({ index, cause }: Stop, source: ScenarioSource): BadInput {
  const keys = cause instanceof BadStep ? cause.keys : [];
  if (index < 0)
    return new BadInput(
      cause.message,
      source.locate(...keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key))),
    );
  const place = source.locateStep(index, ...keys);
  return new BadInput(place ? cause.message : `step ${source.stepNumber(index)}: ${cause.message}`, place);
}

/** A run that never settles is the fault of its pages or routes, not of the file, so its step fails. */
export function runawayFailure({ index, cause }: Stop): StepFailure {
  return { index: Math.max(0, index), mismatches: [{ keys: [], message: cause.message }], notes: [] };
}

function noteOf({ event }: LogEntry): Note | undefined {
  if (event.type === "warning") return because("", event.reason, event.detail);
  if (event.type === "uncaught-error")
    return {
      text: `a script threw ${event.text}`,
      reason: "uncaught-error",
      ...(event.stack?.length && { stack: event.stack }),
    };
  return undefined;
}

/** The result of a scenario that could not be run, or not to its end. */
export function refusedResult(
  file: string,
  name: string,
  { message, reason, place }: BadInput,
): ScenarioResult {
  return {
    file,
    name,
    ok: false,
    spec: [],
    failures: [],
    error: { message, reason, place },
    warnings: [],
    requests: [],
    ledger: [],
  };
}

/** The signs that it proves less than it seems to come first. */
export function warningsOf(session: Session, source: ScenarioSource): Warning[] {
  const doubts = doubtsOf(session).map(({ index, ...note }) => ({ ...stepAt(index, source), ...note }));
  const logged = session.ua.log.entries.flatMap((entry) => {
    const note = noteOf(entry);
    return note && !session.traffic.withdrawn.has(entry.seq)
      ? [{ ...stepAt(indexOf(entry), source), ...note }]
      : [];
  });
  return [...doubts, ...logged];
}

function indexOf({ step }: LogEntry): number {
  return Math.max(0, step - 1);
}

function asFailure({ id, message, spec, entry }: Violation): StepFailure {
  const mismatches = [{ keys: [], message: `the invariant ${id} is broken` }];
  return { index: indexOf(entry), mismatches, notes: [{ text: message, reason: id, spec }] };
}

function asWarning({ id, message, spec, entry }: Violation, source: ScenarioSource): Warning {
  return {
    ...stepAt(indexOf(entry), source),
    text: `an invariant is broken: ${message}`,
    reason: id,
    spec,
  };
}

/** What a caller can do without. */
export interface Omissions {
  /** Leaves out the ledger, the warnings, and the checks that could only warn. */
  onlyVerdict?: boolean | undefined;
  /** Leaves `requests` empty. They are most of a result's size. */
  omitsRequests?: boolean | undefined;
}

/** A broken invariant is a failure if the scenario says `invariants: true`, and otherwise a warning, unless a patch owns up to it. */
export function resultOf(
  { session, violations }: Run,
  { scenario, source }: LoadedScenario,
  model: Model,
  { onlyVerdict, omitsRequests }: Omissions = {},
): ScenarioResult {
  const { stop } = session;
  const isRunaway = stop?.cause instanceof LimitExceeded;
  const failures = [
    ...session.failures,
    ...(isRunaway ? [runawayFailure(stop)] : []),
    ...(scenario.invariants ? violations.map(asFailure) : []),
  ];
  const isNews = ({ id }: Violation) => !model.patches.some(({ breaks = {} }) => Object.hasOwn(breaks, id));
  const broken = scenario.invariants
    ? []
    : violations.filter(isNews).map((violation) => asWarning(violation, source));
  const error = stop && !isRunaway ? stopError(stop, source) : null;
  const at = stop && stop.index >= 0 && { step: source.stepNumber(stop.index) };
  return {
    file: source.file,
    name: source.name,
    ok: failures.length === 0 && error === null,
    spec: model.patches.map(({ id }) => id),
    failures: failures.sort((a, b) => a.index - b.index).map((failure) => failureReport(failure, source)),
    ...(error && { error: { message: error.message, reason: error.reason, place: error.place, ...at } }),
    warnings: onlyVerdict ? [] : [...broken, ...warningsOf(session, source)],
    requests: omitsRequests ? [] : session.traffic.served.map(requestReport),
    ledger: onlyVerdict ? [] : ledgerOf(session.traffic),
  };
}
