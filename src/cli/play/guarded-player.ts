import { LimitExceeded } from "../../agent/errors.ts";
import type { Patch } from "../../agent/patch.ts";
import { plural } from "../../infra/numbers.ts";
import { failureReport, refusedResult, runawayFailure, stopError } from "../../runner/result.ts";
import type { Runner } from "../../runner/runner.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { BadStep } from "../../session/failure.ts";
import { needsPages } from "../../session/pages.ts";
import type { Stop } from "../../session/session.ts";
import { heapLimit, MORE_MEMORY } from "../memory.ts";
import type { Loss, PageProcess } from "./page-process.ts";
import { type Played, Player, type Settings, type Trial } from "./player.ts";
import { processLimits, type Work } from "./protocol.ts";
import { OutOfTime, withinSlice } from "./time-slice.ts";

/** Node cannot start the command from its sources, so there, as in tests, everything runs in place. */
const isBuilt = !import.meta.url.endsWith(".ts");

/** A small heap could fill up within a long time slice. */
const isRoomy = heapLimit >= 2 ** 30;

/** More would not fit in a time slice. */
const MANY_STEPS = isRoomy ? 30_000 : 20_000;

/** In milliseconds. A run that outlasts it starts again, which costs the most where the scenario is long. */
const sliceFor = (steps: number): number => (isRoomy && steps >= 5000 ? 3000 : 1000);

/** How many steps of some size the heap holds, beside the program itself. */
function roomFor(kibibytes: number): number {
  return Math.max(100, Math.floor((heapLimit - 2 ** 26) / 1024 / kibibytes));
}

/** A search holds two runs at once, at up to 8 KiB a step each. */
const MOST_STEPS_TO_SEARCH = roomFor(16);

/** A scenario was given up, because the player was interrupted. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

/** V8 struggles for a long time before it gives up, so what would plainly fill the heap is not begun. */
function excessOf({ scenario, source }: LoadedScenario, { trace, keep }: Settings): BadInput | undefined {
  const [flag, size] = keep === "recording" ? ["--report", 10] : trace ? ["--trace", 7] : ["", 5];
  const most = roomFor(size);
  let requests = 0;
  const index = scenario.steps.findIndex((step) => "url" in step && ++requests > most);
  if (index < 0) return undefined;
  const advice = `${flag && `leave out ${flag}, `}split it, or ${MORE_MEMORY}`;
  return new BadInput(
    `the scenario does not fit in memory, which has room for ${plural(most, "step")} with a URL; ${advice}`,
    source.locateStep(index),
  );
}

function causeOf(
  { cause, how, stepsDone }: Loss,
  work: Work,
  steps: number,
  hasExtras: boolean,
): Stop["cause"] {
  const { stuckSeconds, heapMiB } = processLimits[work];
  const advice = heapLimit < heapMiB * 2 ** 20 ? `, or ${MORE_MEMORY}` : "";
  if (cause === "ended") return new LimitExceeded(`The process that runs ${work} ended with ${how}`);
  if (cause === "stuck") {
    const what = work === "pages" ? "A page never stops: one of its tasks" : "A step never ends: it";
    return new LimitExceeded(`${what} took more than ${stuckSeconds} s of processor time`);
  }
  if (stepsDone >= steps && hasExtras)
    return new BadStep(
      `the scenario ran, but its results do not fit in memory; leave out --trace, --json or --report, split the scenario${advice}`,
    );
  if (work === "steps" || stepsDone >= steps)
    return new BadStep(`the scenario does not fit in memory; split it${advice}`);
  return new LimitExceeded(
    `A page never stops: it used up the memory that pages may have${advice && `. If it is only large, ${MORE_MEMORY}`}`,
  );
}

/**
 * Runs scenarios that have pages, or that take long, in a process of their own. That one can hang or fill up
 * without ending the command, or making it deaf to signals. All others run in this one, and never pay for a second.
 */
export class GuardedPlayer {
  readonly runner: Runner;
  readonly patches: readonly Patch[];
  readonly #settings: Settings;
  readonly #player: Player;
  readonly #processes: Partial<Record<Work, PageProcess>> = {};
  /** A run that was stopped midway may have left this process's caches half filled, so none may follow it here. */
  #wasOutOfTime = false;
  #isClosed = false;

  private constructor(settings: Settings, player: Player) {
    this.#settings = settings;
    this.#player = player;
    this.runner = player.runner;
    this.patches = player.patches;
  }

  /** Whether there is a recording or a live server. */
  get hasSite(): boolean {
    return this.#settings.site !== undefined;
  }

  /** Lends a player for as long as `use` takes. Throws `BadInput` if the patches cannot be used. */
  static async lend<Result>(
    settings: Settings,
    use: (player: GuardedPlayer) => Promise<Result>,
  ): Promise<Result> {
    const player = new GuardedPlayer(settings, await Player.create(settings));
    try {
      return await use(player);
    } finally {
      await player.interrupt();
      await player.#player.close();
    }
  }

  /** A scenario whose process is lost fails at the step that it had reached. Throws `Interrupted`. */
  async play(loaded: LoadedScenario, trial?: Trial): Promise<Played> {
    const excess = trial ? undefined : excessOf(loaded, this.#settings);
    if (excess)
      return { result: refusedResult(loaded.source.file, loaded.source.name, excess), isTooBig: true };
    if (!isBuilt) return this.#player.play(loaded, { trial });
    if (this.#hasPages(loaded)) return this.#playApart(loaded, "pages", trial);
    const { length } = loaded.scenario.steps;
    if (!this.#wasOutOfTime && length < MANY_STEPS) {
      try {
        return await this.#player.play(loaded, {
          trial,
          within: (work) => withinSlice(sliceFor(length), work),
        });
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        this.#wasOutOfTime = true;
      }
    }
    return this.#playApart(loaded, "steps", trial);
  }

  /** For a command that runs scenarios by itself: throws `BadInput` if one would end it. Pages are tried apart first. */
  async vet(loaded: LoadedScenario): Promise<void> {
    if (loaded.scenario.steps.length > MOST_STEPS_TO_SEARCH)
      throw new BadInput(
        `this command has memory for ${plural(MOST_STEPS_TO_SEARCH, "step")}; split the scenario, or ${MORE_MEMORY}`,
        loaded.source.locateStep(MOST_STEPS_TO_SEARCH),
      );
    if (!isBuilt || !this.#hasPages(loaded)) return;
    const outcome = await this.#order(loaded, "pages");
    if (!("result" in outcome)) throw stopError(outcome, loaded.source);
  }

  /** Gives up whatever runs in another process. */
  async interrupt(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(Object.values(this.#processes).map((one) => one.close()));
  }

  #hasPages({ scenario }: LoadedScenario): boolean {
    return this.hasSite || needsPages(scenario);
  }

  async #playApart(loaded: LoadedScenario, work: Work, trial: Trial | undefined): Promise<Played> {
    const { source } = loaded;
    const { file, name } = source;
    try {
      const spec = (await this.runner.modelFor(loaded, this.patches)).patches.map(({ id }) => id);
      const outcome = await this.#order(loaded, work, trial);
      if ("result" in outcome) return outcome;
      if (outcome.cause instanceof BadStep)
        return { result: refusedResult(file, name, stopError(outcome, source)), isTooBig: true };
      const failures = [failureReport(runawayFailure(outcome), source)];
      return { result: { file, name, ok: false, spec, failures, warnings: [], requests: [], ledger: [] } };
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      return { result: refusedResult(file, name, error) };
    }
  }

  async #order(loaded: LoadedScenario, work: Work, trial?: Trial): Promise<Played | Stop> {
    const { PageProcess } = await import("./page-process.ts");
    if (this.#isClosed) throw new Interrupted();
    if (!this.#processes[work]?.isAlive) this.#processes[work] = new PageProcess(this.#settings, work);
    const outcome = await this.#processes[work].play(loaded, trial);
    if ("result" in outcome) return outcome;
    if (this.#isClosed) throw new Interrupted();
    const { length } = loaded.scenario.steps;
    const { trace, keep, listsRequests } = this.#settings;
    const cause = causeOf(outcome, work, length, !!(trace || listsRequests || keep === "recording"));
    return { index: Math.min(outcome.stepsDone, length - 1), cause };
  }
}
