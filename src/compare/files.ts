import type { Patch } from "../agent/patch.ts";
import { browsers } from "../patches/index.ts";
import { stopError } from "../runner/result.ts";
import type { Runner } from "../runner/runner.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { type Comparer, Unfinished } from "./comparer.ts";
import { type ComparisonReport, comparisonReport } from "./report.ts";

export interface Setting {
  readonly comparer: Comparer;
  readonly runner: Runner;
  /** Applied after each scenario's own `spec`. */
  readonly patches: readonly Patch[];
}

/** Bad input is part of the report, so that other scenarios can still run. */
export function refused(file: string, error: unknown, name = file): ComparisonReport {
  if (!(error instanceof BadInput)) throw error;
  const nothing = { differences: [], notObservable: [], time: { model: 0, browser: 0, idle: 0 } };
  return {
    file,
    name,
    verdict: "bad input",
    ...nothing,
    error: { message: error.reason, place: error.place },
  };
}

export async function compareLoaded(
  loaded: LoadedScenario,
  { comparer, runner, patches }: Setting,
): Promise<ComparisonReport> {
  const { scenario, source } = loaded;
  try {
    const model = await runner.modelFor(loaded, patches);
    const result = await comparer.compare(scenario, model).catch(async (error) => {
      if (!(error instanceof Unfinished) || patches.length === 0) throw error;
      const others = [[], ...browsers.map((browser) => [browser])].map((named) =>
        runner.modelFor(loaded, named),
      );
      return comparer.compareUntil(error, scenario, model, await Promise.all(others));
    });
    return comparisonReport(result, source);
  } catch (error) {
    return refused(
      source.file,
      error instanceof Unfinished ? stopError(error.stop, source) : error,
      source.name,
    );
  }
}
