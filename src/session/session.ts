import type { Agent } from "../agent/agent.ts";
import { LimitExceeded, WebException } from "../agent/errors.ts";
import type { Scheduler } from "../agent/scheduler.ts";
import type { Limits } from "../agent/settings.ts";
import { Traffic } from "../log/traffic.ts";
import type { Transcript } from "../log/transcript.ts";
import type { Model } from "../model.ts";
import { NetworkConditions } from "../network/conditions.ts";
import { type HandlerCalls, type Pausing, withoutPauses } from "../network/handlers/calls.ts";
import type { RouteSource } from "../network/route-table.ts";
import { RoutedNetwork } from "../network/routed-network.ts";
import type { Site } from "../network/site.ts";
import type { Json, Route, Scenario, StartingState, Step } from "../scenario/types.ts";
import { Suspicions } from "./doubts/doubts.ts";
import { ambiguityOf } from "./doubts/review.ts";
import { FollowedSchedule } from "./doubts/schedule.ts";
import { BadStep, type StepCheck, type StepFailure, type Unfinished } from "./failure.ts";
import { Names } from "./names.ts";
import type { Elements, Pages } from "./pages.ts";
import { applyStartingState } from "./starting-state.ts";
import { BareElements } from "./steps/bare-elements.ts";
import { judgeException } from "./steps/exceptions.ts";
import { concernsLogin } from "./steps/logins.ts";
import { performVerb } from "./steps/verbs.ts";

/** How many faults of handlers and errors of pages one step shows. */
const MOST_FAULTS = 10;

export interface SessionOptions {
  /** Makes the free choices, in place of the scenario's own `schedule`. */
  scheduler?: Scheduler | undefined;
  /** Needed when `needsPages(scenario)`. */
  pages?: Pages | undefined;
  /** Answers requests, in place of the scenario's own `routes`. */
  routes?: RouteSource | undefined;
  limits?: Partial<Limits> | undefined;
  /** Recorded and live servers, beside the routes. */
  site?: Site | undefined;
  /** Needed when a route has a handler. Then the session must be driven through its generators. */
  calls?: HandlerCalls | undefined;
}

export interface StepsOptions extends SessionOptions {
  /** Passes over a step that names something missing, as a generated or shrunk scenario's may, and goes on. */
  skipBadSteps?: boolean | undefined;
  /** Leaves out the steps after the first that fails. */
  untilFailure?: boolean | undefined;
  /** Called once, before anything happens. */
  beforeSteps?: ((session: Session) => void) | undefined;
  /** Called after each step that was carried out, and after the agent has settled unless the step says not to. */
  afterStep?: ((session: Session, step: Step, index: number) => void) | undefined;
}

/** Why a scenario was not run to its end, or is refused after it. `index` is -1 for a fault before the first step. */
export interface Stop {
  index: number;
  cause: BadStep | LimitExceeded;
}

/** How a step's script or call ended: with the name of an exception, with a value, or not yet. */
export interface Completion {
  threw?: string;
  returned?: Json;
  isPending?: boolean;
  /** A copy of what `returned` gives as JSON, if the session wants one. */
  value?: unknown;
}

/** One simulated browser, and the steps that are carried out in it. Nothing here awaits: what may have to, yields. */
export class Session {
  readonly ua: Agent;
  readonly network: RoutedNetwork;
  readonly conditions: NetworkConditions;
  readonly names: Names;
  readonly pages: Pages | null;
  readonly elements: Elements;
  /** The steps so far. In the log, `steps[i]` is step `i + 1`. */
  readonly steps: Step[] = [];
  readonly failures: StepFailure[] = [];
  /** The indexes of the steps that `skipBadSteps` passed over. */
  readonly skipped: number[] = [];
  /** The scenario's own. */
  readonly routes: readonly Route[];
  readonly state: StartingState | undefined;
  readonly schedule: FollowedSchedule | undefined;
  readonly suspicions = new Suspicions();
  /** The `release` steps that found nothing held. */
  readonly idleReleases: { index: number; url: string }[] = [];
  stop: Stop | null = null;
  hasQuit = false;
  /** Whether the caller of an `eval` step reads its value. */
  wantsValue = false;
  /** That of the latest step. */
  completion: Completion = {};
  readonly #site: Site;
  readonly #calls: HandlerCalls | undefined;
  readonly #failsOnPageError: boolean;
  #traffic: Traffic | undefined;

  constructor(
    { routes, state, agent, schedule, steps, failOnPageError = false }: Partial<Scenario>,
    model: Model,
    options: SessionOptions = {},
  ) {
    this.schedule = schedule && !options.scheduler ? new FollowedSchedule(schedule) : undefined;
    this.routes = routes ?? [];
    this.state = state;
    this.#site = options.site ?? {};
    this.#calls = options.calls;
    this.#failsOnPageError = failOnPageError;
    this.network = new RoutedNetwork(options.routes ?? routes, this.#site, this.#calls);
    this.conditions = new NetworkConditions(this.network);
    this.ua = model.createAgent({
      network: this.conditions,
      host: options.pages,
      scheduler: options.scheduler ?? this.schedule,
      settings: steps?.some(concernsLogin) ? { httpAuthentication: true, ...agent } : agent,
      limits: options.limits,
    });
    const { clock } = this.ua.runtime;
    const { chosenTime, live, startTime } = this.#site;
    clock.epoch = chosenTime ?? (live ? Date.now() : (this.#calls?.startTime ?? startTime ?? clock.epoch));
    this.ua.runtime.waitsInRealTime = live !== undefined;
    this.names = new Names(this.ua);
    this.pages = options.pages ?? null;
    this.elements = options.pages ?? new BareElements();
  }

  get traffic(): Traffic {
    return (this.#traffic ??= new Traffic()).catchUp(this.ua.log);
  }

  get transcript(): Transcript {
    const { ua, traffic, steps, failures, stop } = this;
    return {
      entries: ua.log.entries,
      traffic,
      steps,
      failures,
      stop,
      endTime: ua.now,
      epoch: ua.runtime.clock.epoch,
    };
  }

  /** Carries out one step and lets the agent settle. Throws `BadStep` and `LimitExceeded`. */
  perform(step: Step): StepFailure | undefined {
    return withoutPauses(this.performing(step));
  }

  /** The same, for a session that may pause. Unless `runsOn`, nothing runs after the step's own action. */
  *performing(step: Step, runsOn = true): Pausing<StepFailure | undefined> {
    const { runtime, log } = this.ua;
    const index = this.steps.push(step) - 1;
    const since = log.entries.length;
    runtime.beginStep(index + 1);
    this.ua.emit({ type: "step", verb: step.verb });
    this.completion = {};
    if (this.#calls?.hasStreams && step.verb !== "expect") {
      do yield* this.#pause();
      while ((this.#settle(), runtime.isPaused));
    }
    let check = this.#act(step);
    for (; typeof check === "function"; check = check()) yield* this.#pause();
    let failure = check && this.#fail(index, check);
    if (runsOn) for (this.#runAfter(step); runtime.isPaused; this.#runAfter(step)) yield* this.#pause();
    if (this.#calls || this.#failsOnPageError) failure = this.#failOnFaults(index, since) ?? failure;
    return failure;
  }

  /** Lets the agent settle. A fault in that time counts against the latest step. */
  *settling(): Pausing {
    const since = this.ua.log.entries.length;
    for (this.#settle(); this.ua.runtime.isPaused; this.#settle()) yield* this.#pause();
    if (this.#calls || this.#failsOnPageError) this.#failOnFaults(Math.max(0, this.steps.length - 1), since);
  }

  *#pause(): Pausing {
    yield;
    this.#calls?.resume(this.ua);
  }

  #runAfter({ settle }: Step): void {
    if (settle === false) this.ua.runtime.race();
    else this.#settle();
  }

  #settle(): void {
    this.ua.runtime.settle();
    this.#site.live?.settle(this.ua);
  }

  /** A step has one failure, however many things go wrong in it. */
  #fail(index: number, { mismatches, notes }: StepCheck): StepFailure | undefined {
    if (mismatches.length === 0) return undefined;
    if (this.failures.at(-1)?.index !== index) this.failures.push({ index, mismatches: [], notes: [] });
    const failure = this.failures.at(-1) as StepFailure;
    failure.mismatches.push(...mismatches);
    failure.notes.push(...notes);
    return failure;
  }

  #failOnFaults(index: number, since: number): StepFailure | undefined {
    const logged = this.#failsOnPageError ? this.ua.log.entries.slice(since) : [];
    const errors = logged.flatMap(({ event }) =>
      event.type === "uncaught-error" ? { message: `a script threw ${event.text}`, stack: event.stack } : [],
    );
    const faults = [...(this.#calls?.takeFaults() ?? []), ...errors].slice(0, MOST_FAULTS);
    return this.#fail(index, { mismatches: faults.map((fault) => ({ keys: [], ...fault })), notes: [] });
  }

  #act(step: Step): StepCheck | Unfinished | undefined {
    if (step.verb === "expect" || step.verb === "wait") return performVerb(this, step);
    if (this.hasQuit && step.verb !== "release") throw new BadStep("the browser has quit");
    if (step.verb === "eval") return performVerb(this, step);
    let check: StepCheck | Unfinished | undefined;
    this.ua.runtime.perform(() => {
      try {
        check = performVerb(this, step) ?? judgeException(step, null);
      } catch (error) {
        if (!(error instanceof WebException)) throw error;
        this.completion = { threw: error.name };
        check = judgeException(step, error);
      }
    });
    return check;
  }
}

function* performAll(session: Session, { steps }: Scenario, options: StepsOptions): Pausing {
  for (const [index, step] of steps.entries()) {
    try {
      yield* session.performing(step);
    } catch (error) {
      if (!(options.skipBadSteps && error instanceof BadStep)) throw error;
      session.skipped.push(index);
      continue;
    }
    options.afterStep?.(session, step, index);
    if (options.untilFailure && session.failures.length > 0) return;
  }
  yield* session.settling();
}

/** Runs a scenario under a model. The session that it gives has the log, the failures and any reason for stopping. */
export function runSteps(scenario: Scenario, model: Model, options: StepsOptions = {}): Session {
  return withoutPauses(runningSteps(scenario, model, options));
}

/** The same, for a scenario whose routes may have handlers. */
export function* runningSteps(scenario: Scenario, model: Model, options: StepsOptions): Pausing<Session> {
  const session = new Session(scenario, model, options);
  options.beforeSteps?.(session);
  try {
    if (scenario.state) applyStartingState(session.ua, scenario.state);
    yield* performAll(session, scenario, options);
    if (!options.skipBadSteps) session.stop = ambiguityOf(session);
  } catch (cause) {
    if (!(cause instanceof BadStep || cause instanceof LimitExceeded)) throw cause;
    session.stop = { index: session.steps.length - 1, cause };
  }
  return session;
}
