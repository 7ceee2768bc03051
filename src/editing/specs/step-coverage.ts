import type { CodeIndex } from "../code-index.ts";
import { pinnedSpecs, readOutline } from "./pinned.ts";
import { type AlgorithmMap, mapSteps, type StepHome } from "./step-map.ts";
import type { StepMark } from "./step-marks.ts";

/** An algorithm of a pinned spec, with its link. */
export interface PinnedAlgorithm extends AlgorithmMap {
  readonly title: string;
  readonly link: string;
}

/** How many of a spec's steps are of each kind. */
export interface SpecCoverage {
  readonly title: string;
  readonly steps: number;
  readonly implemented: number;
  readonly errata: number;
  readonly leftOut: number;
}

export function pinnedAlgorithms({ marked }: CodeIndex): PinnedAlgorithm[] {
  return pinnedSpecs.flatMap((spec) =>
    mapSteps(spec, readOutline(spec), marked).map((map) => ({
      ...map,
      title: spec.title,
      link: `${spec.url}#${map.outline.id}`,
    })),
  );
}

/** The steps of which this holds, in the order of the text. */
export function stepsWhere({ homes }: AlgorithmMap, holds: (home: StepHome) => boolean): string[] {
  return [...homes].filter(([, home]) => holds(home)).map(([number]) => number);
}

export function coverageOf(algorithms: readonly PinnedAlgorithm[]): SpecCoverage[] {
  return [...new Set(algorithms.map(({ title }) => title))].map((title) => {
    const own = algorithms.filter((algorithm) => algorithm.title === title);
    const count = (kind: StepMark["kind"]) =>
      own.flatMap((one) => stepsWhere(one, ({ mark }) => mark.kind === kind)).length;
    const steps = own.flatMap(({ outline }) => outline.steps).length;
    return {
      title,
      steps,
      implemented: count("implemented"),
      errata: count("erratum"),
      leftOut: count("left out"),
    };
  });
}
