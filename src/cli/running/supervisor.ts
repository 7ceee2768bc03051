import type { Patch } from "../../agent/patch.ts";
import { OutOfTime, withinSlice } from "../../runner/isolation/time-slice.ts";
import type { Worker } from "../../runner/isolation/worker.ts";
import { failureReport, refusedResult, runawayFailure, stopError } from "../../runner/result.ts";
import type { Runner } from "../../runner/runner.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario, Written } from "../../scenario/load.ts";
import { BadStep } from "../../session/failure.ts";
import { needsPages } from "../../session/pages.ts";
import type { Stop } from "../../session/session.ts";
import { program } from "../workers.ts";
import {
  excessForRun,
  excessForSearch,
  stopOfLoss,
  timeSliceFor,
  type Work,
  workerLimits,
} from "./limits.ts";
import { type RunOutput, type RunPlan, ScenarioService, type ScenarioTasks, type Trial } from "./service.ts";

/** From its sources, as in tests, a worker takes seconds to start, so there everything runs in place. */
const isBuilt = !program.endsWith(".ts");

/** With several jobs, a scenario of this many steps is worth sending to a worker. */
const STEPS_FOR_A_WORKER = 100;

interface Hired {
  readonly work: Work;
  readonly worker: Worker<ScenarioTasks>;
  isBusy: boolean;
  /** The file that it was last sent. */
  sent?: Written;
}

/** A scenario was given up, because the command was interrupted. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

/**
 * Decides where each of a command's scenarios runs. Those that have pages, or that take long, go to a worker. All
 * others run in this process, and never pay for a second. There are as many workers as scenarios run at a time.
 */
export class Supervisor {
  readonly runner: Runner;
  readonly patches: readonly Patch[];
  readonly #plan: RunPlan;
  readonly #service: ScenarioService;
  readonly #workers: Hired[] = [];
  /** A run that was stopped midway may have left this process's caches half filled, so none may follow it here. */
  #wasOutOfTime = false;
  #isClosed = false;

  private constructor(plan: RunPlan, service: ScenarioService) {
    this.#plan = plan;
    this.#service = service;
    this.runner = service.runner;
    this.patches = service.patches;
  }

  /** Whether there is a recording or a live server. */
  get hasSite(): boolean {
    return this.#plan.site !== undefined;
  }

  /** Lends a supervisor for as long as `use` takes. Throws `BadInput` if the patches cannot be used. */
  static async lend<Result>(
    plan: RunPlan,
    use: (supervisor: Supervisor) => Promise<Result>,
  ): Promise<Result> {
    const supervisor = new Supervisor(plan, await ScenarioService.create(plan));
    try {
      return await use(supervisor);
    } finally {
      await supervisor.interrupt();
      await supervisor.#service.close();
    }
  }

  /** A scenario whose worker is lost fails at the step that it had reached. Throws `Interrupted`. */
  async run(loaded: LoadedScenario, trial?: Trial): Promise<RunOutput> {
    const excess = trial ? undefined : excessForRun(loaded, this.#plan);
    if (excess)
      return { result: refusedResult(loaded.source.file, loaded.source.name, excess), isTooBig: true };
    if (!isBuilt) return this.#service.run(loaded, trial);
    if (this.#hasPages(loaded)) return this.#runInWorker(loaded, "pages", trial);
    const { length } = loaded.scenario.steps;
    const slice = timeSliceFor(length);
    const isShared = (this.#plan.jobs ?? 1) > 1 && length >= STEPS_FOR_A_WORKER;
    if (slice !== undefined && !isShared && !this.#wasOutOfTime) {
      try {
        return await this.#service.run(loaded, trial, { within: (work) => withinSlice(slice, work) });
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        this.#wasOutOfTime = true;
      }
    }
    return this.#runInWorker(loaded, "steps", trial);
  }

  /** For a command that runs scenarios by itself: throws `BadInput` if one would end it. Pages are tried in a worker first. */
  async vet(loaded: LoadedScenario): Promise<void> {
    const excess = excessForSearch(loaded);
    if (excess) throw excess;
    if (!isBuilt || !this.#hasPages(loaded)) return;
    const answer = await this.#askWorker(loaded, "pages");
    if (!("result" in answer)) throw stopError(answer, loaded.source);
  }

  /** Gives up whatever runs in a worker. */
  async interrupt(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#workers.map(({ worker }) => worker.close()));
  }

  #hasPages({ scenario }: LoadedScenario): boolean {
    return this.hasSite || needsPages(scenario);
  }

  async #runInWorker(loaded: LoadedScenario, work: Work, trial: Trial | undefined): Promise<RunOutput> {
    const { source } = loaded;
    const { file, name } = source;
    try {
      const spec = (await this.runner.modelFor(loaded, this.patches)).patches.map(({ id }) => id);
      const answer = await this.#askWorker(loaded, work, trial);
      if ("result" in answer) return answer;
      if (answer.cause instanceof BadStep)
        return { result: refusedResult(file, name, stopError(answer, source)), isTooBig: true };
      const failures = [failureReport(runawayFailure(answer), source)];
      return { result: { file, name, ok: false, spec, failures, warnings: [], requests: [], ledger: [] } };
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      return { result: refusedResult(file, name, error) };
    }
  }

  async #askWorker(loaded: LoadedScenario, work: Work, trial?: Trial): Promise<RunOutput | Stop> {
    const { Worker, WorkerLoss } = await import("../../runner/isolation/worker.ts");
    if (this.#isClosed) throw new Interrupted();
    const options = { program, service: "scenarios", setup: this.#plan, limits: workerLimits[work] };
    let hired = this.#workers.find((each) => each.work === work && !each.isBusy);
    if (hired === undefined)
      this.#workers.push((hired = { work, worker: new Worker(options), isBusy: false }));
    const { worker } = hired;
    const { written, index } = loaded.source;
    const hasFile = worker.isAlive && hired.sent === written;
    Object.assign(hired, { isBusy: true, sent: written });
    try {
      return await worker.run("run", { written: hasFile ? undefined : written, index, trial });
    } catch (error) {
      if (!(error instanceof WorkerLoss)) throw error;
      if (this.#isClosed) throw new Interrupted();
      if (error.loss.thrown) process.stderr.write(`${error.loss.thrown}\n`);
      return stopOfLoss(error.loss, work, loaded, this.#plan);
    } finally {
      hired.isBusy = false;
    }
  }
}
