import { LimitExceeded } from "../agent/errors.ts";
import { isDoubt } from "../log/doubts.ts";
import { type LedgerEntry, ledgerOf } from "../log/ledger.ts";
import { plainStyle } from "../report/style.ts";
import { formatTrace } from "../report/trace.ts";
import { loadPages, openPages } from "../runner/pages.ts";
import {
  failureReport,
  type RequestReport,
  requestReport,
  runawayFailure,
  stopError,
  type Warning,
  warningsOf,
} from "../runner/result.ts";
import { Runner } from "../runner/runner.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { ExpectationInput, ScenarioInput, StepInput } from "../scenario/input.ts";
import { loadScenarioValue } from "../scenario/load.ts";
import { ambiguityOf } from "../session/doubts/review.ts";
import { BadStep } from "../session/failure.ts";
import { needsPages } from "../session/pages.ts";
import { Session } from "../session/session.ts";
import { applyStartingState } from "../session/starting-state.ts";
import { emitWarnings, type RunOptions, ScenarioFailure } from "./library.ts";
import { checkOptions, patchesOf } from "./options.ts";

export interface BrowserOptions
  extends Pick<ScenarioInput, "routes" | "state" | "agent" | "schedule">,
    Pick<RunOptions, "spec"> {
  /** Loads the DOM layer even if no route has markup, as `eval` and script loads need. */
  dom?: boolean | undefined;
}

/** A simulated browser that is driven one step at a time. */
export interface Browser {
  /** Throws a `ScenarioFailure` if a step fails, and `BadInput` if it cannot be carried out. */
  step(...steps: StepInput[]): void;
  expect(expectation: ExpectationInput): void;
  /** Those that have reached a server. */
  readonly requests: RequestReport[];
  readonly ledger: LedgerEntry[];
  /** Those of the run so far. The ones that say that it may prove nothing are also printed. */
  readonly warnings: Warning[];
  /** Milliseconds since the start. */
  readonly now: number;
  trace(): string;
  /** Frees the pages' windows. It is not a step, so it sends nothing. */
  close(): void;
}

/** Looking for warnings reads the whole log, so after this many calls it waits for `close`. */
const MOST_WATCHED = 200;

/** A warning's words may change as the run goes on. */
const keyOf = ({ step, reason }: Warning): string => `${step} ${reason}`;

export async function openBrowser(options: BrowserOptions = {}, ...others: never[]): Promise<Browser> {
  if (others.length > 0) throw new BadInput("openBrowser takes all its options in one object");
  checkOptions(
    "openBrowser",
    options,
    ["routes", "state", "agent", "schedule", "spec", "dom"],
    [
      ["steps", "invariants", "name", "description", "trace"],
      "use runScenario for a whole scenario, or the browser's step() and trace()",
    ],
  );
  const { dom, spec, ...world } = options;
  const { scenario, source } = loadScenarioValue({ ...world, steps: [] });
  const runner = new Runner();
  const model = runner.model(await runner.patches.loadAll(patchesOf(spec)));
  const hasPages = dom || needsPages(scenario);
  if (hasPages) await loadPages();
  const pages = hasPages ? openPages() : undefined;
  const session = new Session(scenario, model, { pages });

  const reportingStops = <Result>(steps: () => Result): Result => {
    try {
      return steps();
    } catch (cause) {
      if (!(cause instanceof BadStep || cause instanceof LimitExceeded)) throw cause;
      const stop = { index: session.steps.length - 1, cause };
      if (cause instanceof BadStep) throw stopError(stop, source);
      throw new ScenarioFailure([failureReport(runawayFailure(stop), source)]);
    }
  };

  let [calls, isClosed] = [0, false];
  const emitted = new Set<string>();
  // A schedule may yet apply, until the browser is closed.
  const isNews = (warning: Warning) =>
    warning.reason === "unused-schedule" ? isClosed : isDoubt(warning) || warning.reason === "uncaught-error";
  const emitDoubts = (): void => {
    const fresh = warningsOf(session, source).filter(
      (warning) => isNews(warning) && !emitted.has(keyOf(warning)),
    );
    for (const warning of fresh) emitted.add(keyOf(warning));
    emitWarnings("browser", fresh);
  };

  const perform = (written: StepInput[]): void => {
    if (isClosed) throw new BadInput("this browser has been closed");
    const { steps } = loadScenarioValue({ steps: written }).scenario;
    if (!pages && needsPages({ ...scenario, steps }))
      throw new BadInput("these steps run script; open the browser with { dom: true }");
    for (const next of steps) {
      const failure = reportingStops(() => session.perform(next));
      if (failure) throw new ScenarioFailure([failureReport(failure, source)]);
      const ambiguity = ambiguityOf(session, session.steps.length - 1);
      if (ambiguity) throw stopError(ambiguity, source);
    }
  };

  const step = (...written: StepInput[]): void => {
    try {
      perform(written);
    } finally {
      if (++calls <= MOST_WATCHED) emitDoubts();
    }
  };

  reportingStops(() => applyStartingState(session.ua, scenario.state ?? {}));
  return {
    step,
    expect(expect, ...others) {
      if (others.length > 0) throw new BadInput("expect takes one expectation at a time");
      step({ expect });
    },
    get requests() {
      return session.traffic.served.map(requestReport);
    },
    get ledger() {
      return ledgerOf(session.traffic);
    },
    get warnings() {
      return warningsOf(session, source);
    },
    get now() {
      return session.ua.now;
    },
    trace: () => formatTrace(session.transcript, source, plainStyle).join("\n"),
    close() {
      if (isClosed) return;
      isClosed = true;
      emitDoubts();
      pages?.close();
    },
  };
}
