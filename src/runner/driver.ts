import { dirname } from "node:path";
import { living, type Patch } from "../agent/patch.ts";
import { patchFault } from "../editing/faults.ts";
import { compositionWarnings } from "../editing/warnings.ts";
import { invariantsFor, runChecked } from "../invariants/run.ts";
import { createModel, type Model } from "../model.ts";
import type { Site } from "../network/site.ts";
import { nodeVersionFault } from "../package/node-version.ts";
import { stackPatches } from "../patches/index.ts";
import type { Style } from "../report/style.ts";
import { formatTrace } from "../report/trace.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { needsPages, type Pages } from "../session/pages.ts";
import { type RunOptions, runSteps } from "../session/session.ts";
import { PatchLoader } from "./patches.ts";
import { type Omissions, refusedResult, resultOf, type ScenarioResult } from "./result.ts";
import type { Witness } from "./witness.ts";

export interface DriverOptions extends Omissions, Pick<RunOptions, "untilFailure"> {
  /** Applied after each scenario's own `spec`. */
  spec?: readonly Patch[];
  /** The style of the timeline, if one is wanted. */
  trace?: Style | false | undefined;
  site?: Site | undefined;
  /** Is shown the session, for what the result does not hold. */
  witness?: Witness | undefined;
  /** Is handed the synchronous part of the run, to do. */
  within?: ((work: () => ScenarioResult) => ScenarioResult) | undefined;
}

/** Loads the DOM layer, which is slow to import, and gives a way to make one `Pages` for each run. */
export async function importPages(): Promise<() => Pages> {
  try {
    return (await import("../page/index.ts")).createPages;
  } catch (error) {
    const fault = nodeVersionFault(error);
    throw fault ? new BadInput(fault) : error;
  }
}

/** The asynchronous shell around `runSteps`: it loads patches and pages as scenarios need them. */
export class Driver {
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
    const known = this.#models.find(
      (model) =>
        model.patches.length === patches.length &&
        model.patches.every((patch, index) => patch === patches[index]),
    );
    if (known) return known;
    try {
      const model = createModel(patches);
      this.#models.push(model);
      return model;
    } catch (error) {
      throw patchFault(error, { patches });
    }
  }

  /** What is doubtful about the ways in which patches have been combined so far. */
  async patchWarnings(): Promise<string[]> {
    return [...new Set((await Promise.all(this.#models.map(compositionWarnings))).flat())];
  }

  /** Bad input is part of the result, so that other scenarios can still run. */
  async run(loaded: LoadedScenario, options: DriverOptions = {}): Promise<ScenarioResult> {
    try {
      return await this.#run(loaded, options);
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      const { file, name } = loaded.source;
      return refusedResult(file, name, error.place ? error : new BadInput(`${file}: ${error.reason}`));
    }
  }

  async #run(loaded: LoadedScenario, options: DriverOptions): Promise<ScenarioResult> {
    const { spec, site, within = (work) => work() } = options;
    const model = await this.modelFor(loaded, spec);
    const pages = site || needsPages(loaded.scenario) ? (await importPages())() : undefined;
    return within(() => this.#judge(loaded, model, pages, options));
  }

  #judge(
    loaded: LoadedScenario,
    model: Model,
    pages: Pages | undefined,
    options: DriverOptions,
  ): ScenarioResult {
    const { trace, site, witness, onlyVerdict, untilFailure } = options;
    const { scenario, source } = loaded;
    try {
      const { afterStep, afterRun } = witness?.(loaded, model) ?? {};
      const how = { pages, site, afterStep, untilFailure };
      const run =
        onlyVerdict && !scenario.invariants
          ? { session: runSteps(scenario, model, how), violations: [] }
          : runChecked(scenario, model, invariantsFor(model), how);
      afterRun?.(run.session);
      const result = resultOf(run, loaded, model, options);
      return trace ? { ...result, trace: formatTrace(run.session, source, trace) } : result;
    } catch (error) {
      throw patchFault(error, model);
    } finally {
      site?.live?.hangUp();
      pages?.close();
    }
  }
}
