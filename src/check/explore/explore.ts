import { LimitExceeded } from "../../agent/errors.ts";
import type { Departure } from "../../agent/scheduler.ts";
import type { InvariantSet } from "../../invariants/index.ts";
import type { Model } from "../../model.ts";
import { failureReport, stopError } from "../../runner/result.ts";
import { invariantsFor, type Run, type RunOptions, runInModel } from "../../runner/run.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { type Fact, factsOf } from "./outcome.ts";
import { type Bounds, type Probe, ScheduleSearch } from "./schedules.ts";

/** One way in which a scenario can end, and the schedule with the fewest departures that leads to it. */
export interface Outcome {
  readonly facts: readonly Fact[];
  readonly schedule: readonly Departure[];
}

/** A step that fails, or an invariant that breaks, under some schedule. */
export interface Fault {
  readonly id: string;
  readonly message: string;
  readonly isInvariant: boolean;
  readonly schedule: readonly Departure[];
}

export interface ExploreOptions extends Bounds {
  /** Tells orders of arrival at the servers apart. */
  readonly isOrdered?: boolean | undefined;
}

/** Runs one scenario under its schedules, and gathers the distinct outcomes and faults. Its pages must have been loaded. */
export class Exploration {
  readonly search: ScheduleSearch;
  steps = 0;
  readonly #outcomes = new Map<string, Outcome>();
  readonly #faults = new Map<string, Fault>();
  readonly #loaded: LoadedScenario;
  readonly #model: Model;
  readonly #set: InvariantSet;
  readonly #options: ExploreOptions;

  constructor(loaded: LoadedScenario, model: Model, options: ExploreOptions) {
    this.search = new ScheduleSearch(options);
    this.#loaded = loaded;
    this.#model = model;
    this.#set = invariantsFor(model);
    this.#options = options;
  }

  /** That of the default order is first. */
  get outcomes(): Outcome[] {
    return [...this.#outcomes.values()];
  }

  get faults(): Fault[] {
    return [...this.#faults.values()];
  }

  /** Yields after each schedule, so that the caller can stop. Throws `BadInput` if the default order cannot be run. */
  *run(): Generator<void> {
    for (const probe of this.search) {
      this.#follow(probe);
      yield;
    }
  }

  #follow(probe: Probe): void {
    const { scenario, source } = this.#loaded;
    const results: string[] = [];
    const options: RunOptions = {
      invariants: this.#set,
      scheduler: probe,
      beforeSteps: (session) => probe.watch(session),
      afterStep({ completion }, { verb }, index) {
        const result = completion.threw
          ? `throws ${completion.threw}`
          : `gives ${JSON.stringify(completion.returned)}`;
        if (completion.threw ?? completion.returned !== undefined)
          results.push(`step ${source.stepNumber(index)} (${verb}) ${result}`);
      },
    };
    const run = runInModel(scenario, this.#model, options);
    if (run.session.stop && probe.branch.departures === 0) throw stopError(run.session.stop, source);
    this.#record(run, results);
  }

  #record(run: Run, results: readonly string[]): void {
    const { session } = run;
    const schedule = session.ua.runtime.departures;
    const faults = this.#faultsOf(run);
    const { stop } = session;
    const more = [
      ...results,
      ...faults.map(({ id, isInvariant }) =>
        isInvariant ? `${id} is broken` : `${id.replace("-", " ")} fails`,
      ),
      ...(stop
        ? [`step ${this.#loaded.source.stepNumber(stop.index)} ends the run: ${stop.cause.message}`]
        : []),
    ];
    const facts = factsOf(session, more, this.#options.isOrdered ?? false);
    const key = facts.map(({ text }) => text).join("\n");
    this.steps += session.steps.length;
    if (!this.#outcomes.has(key)) this.#outcomes.set(key, { facts, schedule });
    for (const fault of faults)
      if (!this.#faults.has(fault.id)) this.#faults.set(fault.id, { ...fault, schedule });
  }

  #faultsOf({ session: { failures, stop }, violations }: Run): Omit<Fault, "schedule">[] {
    const { source } = this.#loaded;
    const failed = failures.map((failure) => failureReport(failure, source));
    if (stop?.cause instanceof LimitExceeded)
      failed.push(
        failureReport(
          { index: stop.index, mismatches: [{ keys: [], message: stop.cause.message }], notes: [] },
          source,
        ),
      );
    return [
      ...failed.map(({ step, message }) => ({ id: `step-${step}`, message, isInvariant: false })),
      ...violations.map(({ id, message }) => ({ id, message, isInvariant: true })),
    ];
  }
}
