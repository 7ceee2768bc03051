import { LimitExceeded } from "../agent/errors.ts";
import { isDoubt } from "../log/doubts.ts";
import type { Model } from "../model.ts";
import { callsFor, type HandlerCalls, type Pausing, withoutPauses } from "../network/handlers/calls.ts";
import { siteUseOf } from "../network/site-log.ts";
import { openPages } from "../runner/pages.ts";
import { failureReport, runawayFailure, stopError, type Warning, warningsOf } from "../runner/result.ts";
import { maskerOf, withHint } from "../runner/site/review.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario, ScenarioSource } from "../scenario/load.ts";
import type { Scenario, Step } from "../scenario/types.ts";
import { ambiguityOf } from "../session/doubts/review.ts";
import { BadStep, type StepFailure } from "../session/failure.ts";
import { needsPages } from "../session/pages.ts";
import { Session } from "../session/session.ts";
import { applyStartingState } from "../session/starting-state.ts";
import { emitWarnings, ScenarioFailure } from "./library.ts";
import type { OpenSite } from "./site.ts";

/** Looking for warnings reads the whole log, so after this many calls it waits for `close`. */
const MOST_WATCHED = 200;

/** A warning's words may change as the run goes on. */
const keyOf = ({ step, reason }: Warning): string => `${step} ${reason}`;

/** What keeps a test from doing what it seems to, and the page may hide. */
const hiddenFaults = new Set<string | undefined>([
  "connection-failed",
  "body-broken",
  "body-decoding",
  "body-not-recorded",
  "form-invalid",
]);

const isStop = (cause: unknown) => cause instanceof BadStep || cause instanceof LimitExceeded;

/** A session that gets its steps a few at a time, and throws what goes wrong in them. */
export class Stepper {
  session: Session;
  readonly source: ScenarioSource;
  /** It is there if a route has a handler, or a server is live. Then `performAsync` must be used for all that can send a request. */
  readonly calls: HandlerCalls | undefined;
  readonly #scenario: Scenario;
  readonly #model: Model;
  readonly #site: OpenSite;
  readonly #hasPages: boolean;
  readonly #emitted = new Set<string>();
  /** The steps that `evaluate` made. */
  readonly #valued = new WeakSet<Step>();
  #batches = 0;
  #isClosed = false;

  constructor({ scenario, source }: LoadedScenario, model: Model, site: OpenSite, hasPages: boolean) {
    this.#scenario = scenario;
    this.source = source;
    this.#model = model;
    this.#site = site;
    this.#hasPages = hasPages;
    this.calls = callsFor(scenario, site.site);
    this.session = this.#replay([]);
  }

  get warnings(): Warning[] {
    return this.masked(warningsOf(this.session, this.source));
  }

  /** What may be printed, without the secrets of recordings and live servers. */
  masked<Shown>(shown: Shown): Shown {
    const { site } = this.#site;
    const masker = site?.log && maskerOf(site.log, { ...this.#scenario, steps: this.session.steps }, site);
    return masker ? masker.data(shown) : shown;
  }

  perform(steps: readonly Step[], wantsValue = false): void {
    try {
      for (const step of this.#checked(steps)) withoutPauses(this.#performing(step, wantsValue));
    } finally {
      this.#endBatch();
    }
  }

  /** Checks an expectation at once, even where other steps may pause. */
  check(step: Step): void {
    if (!this.calls) return this.perform([step]);
    this.#requireOpen();
    if (this.session.steps.at(-1)?.settle === false)
      throw new BadInput(
        'after "settle: false" there is work left to wait for; write await browser.step({ expect: … })',
      );
    try {
      withoutPauses(this.#performing(step, false, false));
    } finally {
      this.#endBatch();
    }
  }

  async performAsync(steps: readonly Step[], wantsValue = false): Promise<void> {
    try {
      for (const step of this.#checked(steps)) {
        for (let work = this.#performing(step, wantsValue); !work.next().done; ) {
          const outcome = await this.calls?.answer();
          this.#requireOpen();
          if (outcome !== "restart") continue;
          this.session = this.#replay(this.session.steps.slice(0, -1));
          work = this.#performing(step, wantsValue);
        }
      }
    } finally {
      this.#endBatch();
    }
  }

  /** Throws `BadInput` if no recording or live server of the site has answered anything. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#emitDoubts();
    this.session.pages?.close();
    this.calls?.hangUp();
    const { site } = this.#site;
    site?.live?.hangUp();
    void this.#site.close();
    if (site?.log && this.session.steps.length > 0) this.#site.noteUse(siteUseOf(site.log));
    this.#site.checkUse();
  }

  #requireOpen(): void {
    if (this.#isClosed) throw new BadInput("this browser has been closed");
  }

  #checked(steps: readonly Step[]): readonly Step[] {
    this.#requireOpen();
    if (!this.#hasPages && needsPages({ ...this.#scenario, steps: [...steps] }))
      throw new BadInput("these steps run script; open the browser with { dom: true }");
    return steps;
  }

  *#performing(step: Step, wantsValue: boolean, runsOn = true): Pausing {
    const { routes, steps } = this.session;
    if (
      (step.verb === "open" || step.verb === "goto") &&
      this.#site.followsOpen &&
      this.#routesFor([...steps, step]).length > routes.length
    )
      this.session = this.#replay(steps, step);
    const { session } = this;
    session.wantsValue = wantsValue;
    if (wantsValue) this.#valued.add(step);
    let failure: StepFailure | undefined;
    try {
      failure = yield* session.performing(step, runsOn);
    } catch (cause) {
      this.#throwStop(cause, session.steps.length - 1);
    }
    if (failure) throw this.#errorFor(failure);
    const ambiguity = ambiguityOf(session, session.steps.length - 1);
    if (ambiguity) this.#throwStop(ambiguity.cause, ambiguity.index);
  }

  #routesFor(steps: Step[]): NonNullable<Scenario["routes"]> {
    return this.#site.withFolders({ ...this.#scenario, steps }).routes ?? [];
  }

  /** A new session that has been through `done`, whose faults have all been thrown before. */
  #replay(done: readonly Step[], ...next: Step[]): Session {
    const { calls } = this;
    const { site } = this.#site;
    calls?.rewind();
    site?.log?.splice(0);
    const scenario = { ...this.#scenario, routes: this.#routesFor([...done, ...next]) };
    const session = new Session(scenario, this.#model, {
      pages: this.#hasPages ? openPages() : undefined,
      site,
      calls,
    });
    try {
      applyStartingState(session.ua, scenario.state ?? {});
    } catch (cause) {
      this.#throwStop(cause, -1);
    }
    for (const step of done) {
      session.wantsValue = this.#valued.has(step);
      try {
        session.perform(step);
      } catch (cause) {
        if (!isStop(cause)) throw cause;
      }
    }
    return session;
  }

  #throwStop(cause: unknown, index: number): never {
    if (!isStop(cause)) throw cause;
    if (cause instanceof LimitExceeded) throw this.#errorFor(runawayFailure({ index, cause }));
    const error = stopError({ index, cause }, this.source);
    throw index < 0 ? error : new BadInput(this.masked(error.reason), error.place);
  }

  #errorFor(failure: StepFailure): ScenarioFailure {
    return new ScenarioFailure([withHint(this.masked(failureReport(failure, this.source)))]);
  }

  #endBatch(): void {
    if (++this.#batches <= MOST_WATCHED) this.#emitDoubts();
  }

  #isNews(warning: Warning): boolean {
    if (this.#emitted.has(keyOf(warning))) return false;
    // A schedule may yet apply, until the browser is closed.
    if (warning.reason === "unused-schedule") return this.#isClosed;
    if (warning.reason === "uncaught-error") return !this.#scenario.failOnPageError;
    if (warning.reason === "not-modelled") return this.session.steps[warning.step - 1]?.verb === "key";
    return isDoubt(warning) || hiddenFaults.has(warning.reason);
  }

  #emitDoubts(): void {
    const fresh = warningsOf(this.session, this.source).filter((warning) => this.#isNews(warning));
    for (const warning of fresh) this.#emitted.add(keyOf(warning));
    if (fresh.length > 0) emitWarnings("browser", this.masked(fresh));
  }
}
