import { LimitExceeded } from "../../agent/errors.ts";
import type { Model } from "../../model.ts";
import { pagesFor } from "../../runner/pages.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import { BadStep } from "../../session/failure.ts";
import type { Handle } from "../../session/handles.ts";
import { Session, type SessionOptions } from "../../session/session.ts";
import { applyStartingState } from "../../session/starting-state.ts";

type SideOptions = Pick<SessionOptions, "limits" | "scheduler">;

/** One of the two runs of a scenario. */
export class Side {
  readonly session: Session;
  /** What its steps have named, for as long as it may still change. */
  readonly handles = new Map<string, Handle>();
  /** Whether the latest step failed for another reason than that it threw, as `back` does with nowhere to go. */
  hasFailed = false;
  /** Why it cannot go on. */
  stop: BadStep | LimitExceeded | null = null;
  /** The length of the log before the latest step. */
  logMark = 0;
  /** The same, before the steps that have not settled and that led up to the latest. */
  settledMark = 0;
  #isRacing = false;

  constructor(scenario: Scenario, model: Model, options: SideOptions) {
    this.session = new Session(scenario, model, { ...options, pages: pagesFor(scenario) });
    this.#guard(() => scenario.state && applyStartingState(this.session.ua, scenario.state));
  }

  perform(step: Step): void {
    const { session } = this;
    const { throws: _expected, ...bare }: Step & { throws?: string } = step;
    if (this.stop) return;
    this.logMark = session.ua.log.entries.length;
    if (!this.#isRacing) this.settledMark = this.logMark;
    this.#isRacing = step.settle === false;
    this.#guard(() => {
      this.hasFailed = session.perform(bare as Step) !== undefined && session.completion.threw === undefined;
    });
    if (!("as" in step) || step.as === undefined || !/^(fetch|bareFetch|fetchLater|load)$/.test(step.verb))
      return;
    const handle = session.names.lookUp(step.as, ["fetch", "deferred", "load"]);
    if (handle) this.handles.set(step.as, handle);
  }

  #guard(steps: () => void): void {
    try {
      steps();
    } catch (error) {
      if (!(error instanceof BadStep || error instanceof LimitExceeded)) throw error;
      this.stop = error;
    }
  }
}

/** A side that has carried out all of a scenario's steps. */
export function playSide(scenario: Scenario, model: Model, options: SideOptions): Side {
  const side = new Side(scenario, model, options);
  for (const step of scenario.steps) side.perform(step);
  return side;
}
