import { dirname } from "node:path";
import { living, type Patch } from "../agent/patch.ts";
import { blaming, patchFault } from "../editing/faults.ts";
import { compositionWarnings } from "../editing/warnings.ts";
import type { Transcript } from "../log/transcript.ts";
import { createModel, type Model } from "../model.ts";
import { callsFor, type HandlerCalls, type Pausing } from "../network/handlers/calls.ts";
import { builtInPatches, stackPatches } from "../patches/index.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { loadPages, loadPagesFor } from "./pages.ts";
import { PatchLoader } from "./patches/loader.ts";
import { type Omissions, refusedResult, resultOf, type ScenarioResult } from "./result.ts";
import { invariantsFor, type RunOptions, runningInModel } from "./run.ts";
import { Snapshots } from "./snapshots/snapshots.ts";

export interface RunnerOptions extends Omissions, Pick<RunOptions, "site" | "untilFailure"> {
  /** Applied after each scenario's own `spec`. */
  spec?: readonly Patch[] | undefined;
  /** Whether to note after each step what the HTML report shows and the log does not hold. */
  takesSnapshots?: boolean | undefined;
  /** Is told how many steps are done, after each. */
  onStep?: ((done: number) => void) | undefined;
  /** Is handed the synchronous part of the run, to do. */
  within?: (<Result>(work: () => Result) => Result) | undefined;
}

/** All that reports are made from. A scenario that was refused before or as it ran has only a result. */
export interface FinishedRun {
  readonly result: ScenarioResult;
  /** Left out if only the verdict was asked for. */
  readonly transcript?: Transcript | undefined;
  readonly snapshots?: Snapshots | undefined;
}

function* judge(
  loaded: LoadedScenario,
  model: Model,
  options: RunnerOptions,
  calls: HandlerCalls | undefined,
): Pausing<FinishedRun> {
  const { site, untilFailure, onlyVerdict, onStep } = options;
  const { scenario } = loaded;
  const snapshots = options.takesSnapshots ? new Snapshots() : undefined;
  const run = yield* runningInModel(scenario, model, {
    calls,
    site,
    untilFailure,
    invariants: onlyVerdict && !scenario.invariants ? undefined : invariantsFor(model),
    afterStep(session) {
      snapshots?.afterStep(session);
      onStep?.(session.steps.length);
    },
  });
  snapshots?.afterRun(run.session);
  const transcript = onlyVerdict ? undefined : run.session.transcript;
  return { result: resultOf(run, loaded, model, options), transcript, snapshots };
}

/** All runners share these. A user's patch may keep state, so its model is made anew for each. */
const builtInModels: Model[] = [];

function modelIn(models: Model[], patches: readonly Patch[], make: () => Model): Model {
  const known = models.find(
    (model) =>
      model.patches.length === patches.length &&
      model.patches.every((patch, index) => patch === patches[index]),
  );
  if (known) return known;
  const made = make();
  models.push(made);
  return made;
}

/** Takes a loaded scenario to its result. It loads patches and pages as scenarios need them, and each only once. */
export class Runner {
  readonly patches = new PatchLoader();
  readonly #models: Model[] = [];

  /** The living model under the scenario's own patches and then `extra`, as `stackPatches` combines them. */
  async modelFor({ scenario, source }: LoadedScenario, extra: readonly Patch[] = []): Promise<Model> {
    const own: Patch[] = [];
    for (const [index, name] of (scenario.spec ?? []).entries()) {
      own.push(await this.patches.load(name, dirname(source.file), source.locate("spec", index)));
    }
    return this.model(stackPatches([...own, ...extra]));
  }

  model(named: readonly Patch[]): Model {
    const patches = named.filter((patch) => patch !== living);
    const isBuiltIn = patches.every((patch) => builtInPatches.includes(patch));
    try {
      return modelIn(this.#models, patches, () =>
        isBuiltIn ? modelIn(builtInModels, patches, () => createModel(patches)) : createModel(patches),
      );
    } catch (error) {
      throw patchFault(error, { patches });
    }
  }

  /** What is doubtful about the ways in which patches have been combined so far. */
  async patchWarnings(): Promise<string[]> {
    // With several jobs, the models are made in no set order.
    return [...new Set((await Promise.all(this.#models.map(compositionWarnings))).flat())].sort();
  }

  /**
   * Bad input is part of the result, so that other scenarios can still run. `present` makes of the run what the caller
   * wants. It counts as a part of the run, since a patch can log what makes it throw or take long.
   */
  async run<Presented = FinishedRun>(
    loaded: LoadedScenario,
    options: RunnerOptions = {},
    present = (run: FinishedRun) => run as Presented,
  ): Promise<Presented> {
    const { spec, site, within = (work) => work() } = options;
    try {
      const model = await this.modelFor(loaded, spec);
      await (site ? loadPages() : loadPagesFor(loaded.scenario));
      const calls = callsFor(loaded.scenario, site);
      let work = judge(loaded, model, options, calls);
      const goOn = () => {
        const next = work.next();
        return next.done ? { presented: present(next.value) } : undefined;
      };
      for (;;) {
        const ended = within(() => blaming(model, goOn));
        if (ended) return ended.presented;
        if ((await calls?.answer()) !== "restart") continue;
        calls?.rewind();
        work = judge(loaded, model, options, calls);
      }
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      const { file, name } = loaded.source;
      const placed = error.place ? error : new BadInput(`${file}: ${error.reason}`);
      return present({ result: refusedResult(file, name, placed) });
    }
  }
}
