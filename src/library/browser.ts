import { type LedgerEntry, ledgerOf } from "../log/ledger.ts";
import { plainStyle } from "../report/style.ts";
import { formatTrace } from "../report/trace.ts";
import { loadPages } from "../runner/pages.ts";
import { requestReport, type Warning } from "../runner/result.ts";
import { Runner } from "../runner/runner.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { ExpectationInput, ResponseInput, ScenarioInput, StepInput } from "../scenario/input.ts";
import { loadScenarioValue } from "../scenario/load.ts";
import type { Step } from "../scenario/types.ts";
import { BadStep } from "../session/failure.ts";
import { needsPages } from "../session/pages.ts";
import type { Session } from "../session/session.ts";
import { type EvaluateOptions, evaluationStep } from "./evaluation.ts";
import {
  type ConsoleLine,
  consoleOf,
  cookiesOf,
  type PageError,
  pageErrorsOf,
  type StoragePlace,
  type StoredCookie,
  storageOf,
} from "./inspection.ts";
import type { RunOptions } from "./library.ts";
import { checkOptions, patchesOf } from "./options.ts";
import { type SentRequest, withBody } from "./requests.ts";
import { type OneOrMany, OpenSite, siteOptionKeys } from "./site.ts";
import { Stepper } from "./stepper.ts";
import { Turns } from "./turns.ts";

export interface BrowserOptions
  extends Pick<ScenarioInput, "routes" | "state" | "agent" | "schedule">,
    Omit<RunOptions, "trace"> {
  /** Loads the DOM layer even if no route has markup, as `eval` and script loads need. */
  dom?: boolean | undefined;
}

type Outcome<Value, IsAsync extends boolean> = IsAsync extends true ? Promise<Value> : Value;

/** A simulated browser that is driven one step at a time. It is asynchronous if a route is a function or an app, or if a server is live. */
export interface Browser<IsAsync extends boolean = false> {
  /** Throws a `ScenarioFailure` if a step fails, and `BadInput` if it cannot be carried out. */
  step(...steps: StepInput[]): Outcome<void, IsAsync>;
  expect(expectation: ExpectationInput): void;
  /** Calls a function in the page, and gives its value. The function cannot use the test's variables, so pass `argument`. */
  evaluate<Value, Argument = undefined>(
    code: (argument: Argument) => Value,
    argument?: Argument,
    options?: EvaluateOptions,
  ): Outcome<Awaited<Value>, IsAsync>;
  /** Runs a script in the page, and gives its value. */
  evaluate<Value = unknown>(script: string, options?: EvaluateOptions): Outcome<Value, IsAsync>;
  /** Those that have reached a server. */
  readonly requests: SentRequest[];
  readonly ledger: LedgerEntry[];
  /** Those of the run so far. The ones that say that it may prove nothing are also printed. */
  readonly warnings: Warning[];
  readonly console: ConsoleLine[];
  readonly pageErrors: PageError[];
  /** All the stored cookies, or those whose domain and path match a URL. */
  cookies(url?: string, place?: Pick<StoragePlace, "partition">): StoredCookie[];
  /** That of an origin, or of the current page. */
  localStorage(origin?: string, place?: StoragePlace): Record<string, string>;
  sessionStorage(origin?: string, place?: StoragePlace): Record<string, string>;
  /** Milliseconds since the start. */
  readonly now: number;
  trace(): string;
  /** Frees the pages' windows. It is not a step, so it sends nothing. */
  close(): void;
}

/** A browser whose `step` and `evaluate` must be awaited. */
export type AsyncBrowser = Browser<true>;

type Written = ResponseInput & {
  handler?: undefined;
  call?: undefined;
  fetch?: undefined;
  listen?: undefined;
};

type AnyRoutes = NonNullable<ScenarioInput["routes"]>;

/** The widest type is what no routes at all are taken for, so it counts as having none. */
type HasHandlers<Routes> = [Routes] extends [Record<string, Written | Written[]>]
  ? false
  : AnyRoutes extends Routes
    ? false
    : true;

function stepsOf(written: unknown[]): Step[] {
  return loadScenarioValue({ steps: written }).scenario.steps;
}

function browserOf(stepper: Stepper): Browser<boolean> {
  const turns = new Turns();

  function act(call: "step" | "evaluate", written: () => unknown[]): unknown {
    const wantsValue = call === "evaluate";
    const value = () => stepper.session.completion.value;
    if (stepper.calls)
      return turns.take(browser[call], async () =>
        stepper.performAsync(stepsOf(written()), wantsValue).then(value),
      );
    stepper.perform(stepsOf(written()), wantsValue);
    return value();
  }

  function read<Value>(reader: (session: Session) => Value): Value {
    turns.requireAwaited();
    try {
      return reader(stepper.session);
    } catch (error) {
      throw error instanceof BadStep ? new BadInput(error.message) : error;
    }
  }

  const browser: Browser<boolean> = {
    step: (...written) => act("step", () => written) as Outcome<void, boolean>,
    expect(expect, ...others) {
      if (others.length > 0) throw new BadInput("expect takes one expectation at a time");
      turns.requireIdle();
      stepper.check(stepsOf([{ expect }])[0] as Step);
    },
    evaluate: (...args: unknown[]) => act("evaluate", () => [evaluationStep(args)]),
    get requests() {
      return read(({ traffic }) =>
        traffic.served.map((served) => withBody(requestReport(served), served.request)),
      );
    },
    get ledger() {
      return read(({ traffic }) => ledgerOf(traffic));
    },
    get warnings() {
      return read(() => stepper.warnings);
    },
    get console() {
      return read(consoleOf);
    },
    get pageErrors() {
      return read(pageErrorsOf);
    },
    cookies: (url, place) => read((session) => cookiesOf(session, url, place?.partition)),
    localStorage: (origin, place = {}) => read((session) => storageOf(session, "local", origin, place)),
    sessionStorage: (origin, place = {}) => read((session) => storageOf(session, "session", origin, place)),
    get now() {
      return read(({ ua }) => ua.now);
    },
    trace: () =>
      read(({ transcript }) =>
        stepper.masked(formatTrace(transcript, stepper.source, plainStyle)).join("\n"),
      ),
    close() {
      stepper.close();
      turns.requireAwaited();
    },
  };
  return browser;
}

export function openBrowser<Routes extends AnyRoutes = AnyRoutes, Live extends OneOrMany = OneOrMany>(
  options?: Omit<BrowserOptions, "routes"> & { routes?: Routes & AnyRoutes; live?: Live; forceLive?: Live },
): Promise<Browser<OneOrMany extends Live ? HasHandlers<Routes> : true>>;
export async function openBrowser(
  options: BrowserOptions = {},
  ...others: never[]
): Promise<Browser<boolean>> {
  if (others.length > 0) throw new BadInput("openBrowser takes all its options in one object");
  checkOptions(
    "openBrowser",
    options,
    ["routes", "state", "agent", "schedule", "spec", "dom", "failOnPageError", ...siteOptionKeys],
    [
      ["steps", "invariants", "name", "description", "trace"],
      "use runScenario for a whole scenario, or the browser's step() and trace()",
    ],
  );
  const { routes, state, agent, schedule, failOnPageError, dom, spec, dir } = options;
  const loaded = loadScenarioValue({ routes, state, agent, schedule, failOnPageError, steps: [] });
  const runner = new Runner();
  const model = runner.model(await runner.patches.loadAll(patchesOf(spec)));
  const site = await OpenSite.open(options);
  const hasPages = Boolean(dom || dir || site.site?.log) || needsPages(loaded.scenario);
  if (hasPages) await loadPages();
  return browserOf(new Stepper(loaded, model, site, hasPages));
}
