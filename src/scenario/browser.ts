import { LimitExceeded } from "../agent/errors.ts";
import { plainStyle } from "../report/style.ts";
import { formatTrace } from "../report/trace.ts";
import { BadInput } from "./bad-input.ts";
import { Driver, importPages } from "./driver.ts";
import { BadStep } from "./failure.ts";
import type { ExpectationInput, ScenarioInput, StepInput } from "./input.ts";
import { type LedgerEntry, ledgerOf } from "./ledger.ts";
import { type RunOptions, ScenarioFailure } from "./library.ts";
import { loadScenarioValue } from "./load.ts";
import { patchesOf } from "./options.ts";
import { needsPages } from "./pages.ts";
import { failureReport, type RequestReport, requestReport, runawayFailure, stopError } from "./result.ts";
import { Session } from "./session.ts";
import { applyStartingState } from "./starting-state.ts";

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
  /** Milliseconds since the start. */
  readonly now: number;
  trace(): string;
  /** Frees the pages' windows. It is not a step, so it sends nothing. */
  close(): void;
}

export async function openBrowser({ dom, spec, ...world }: BrowserOptions = {}): Promise<Browser> {
  const { scenario, source } = loadScenarioValue({ ...world, steps: [] });
  const driver = new Driver();
  const model = driver.model(await driver.patches.loadAll(patchesOf(spec)));
  const pages = dom || needsPages(scenario) ? (await importPages())() : undefined;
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

  const step = (...written: StepInput[]): void => {
    const { steps } = loadScenarioValue({ steps: written }).scenario;
    if (!pages && needsPages({ ...scenario, steps }))
      throw new BadInput("these steps run script; open the browser with { dom: true }");
    for (const next of steps) {
      const failure = reportingStops(() => session.perform(next));
      if (failure) throw new ScenarioFailure([failureReport(failure, source)]);
    }
  };

  reportingStops(() => applyStartingState(session.ua, scenario.state ?? {}));
  return {
    step,
    expect: (expect) => step({ expect }),
    get requests() {
      return session.traffic.served.map(requestReport);
    },
    get ledger() {
      return ledgerOf(session.traffic);
    },
    get now() {
      return session.ua.now;
    },
    trace: () => formatTrace(session, source, plainStyle).join("\n"),
    close: () => pages?.close(),
  };
}
