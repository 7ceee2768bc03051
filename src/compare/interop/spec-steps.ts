import type { Quirk } from "../../browsers/quirk.ts";
import type { Difference } from "../../check/diff/observe/difference.ts";
import { type Catalogue, listAlgorithms } from "../../editing/catalogue.ts";
import { type CodeIndex, loadCodeIndex, withHelpers } from "../../editing/code-index.ts";
import { pinnedSpecs, readOutline } from "../../editing/specs/pinned.ts";
import type { BrowserModel, Part } from "./browser-model.ts";
import { culpritsOf, type Group } from "./group.ts";
import { leastThatSuffice } from "./least.ts";
import type { Walk } from "./walk.ts";

/** A passage of a spec that a browser carries out in another way. */
export interface SpecSteps {
  /** The model's name for it, which `uasim eject` takes. */
  readonly algorithm: string;
  /** The spec's own name for it, with the spec's title if that is pinned. */
  readonly title: string;
  readonly link: string;
  /** Null if the model does not follow that spec step by step. */
  readonly steps: string | null;
  /** Where the model itself is not the text. */
  readonly caveats: readonly string[];
}

/** The algorithms that a cause must replace for a difference to show after the walk's latest step. */
export function algorithmsBehind(
  walk: Walk,
  browser: BrowserModel,
  cause: readonly Part[],
  difference: Difference,
): string[] {
  const namesOf = (quirk: Quirk) =>
    Object.keys(browser.whole.layers.find(({ change }) => change === quirk)?.algorithms ?? {});
  const names = [...new Set(browser.quirksOf(cause).flatMap(namesOf))];
  return leastThatSuffice(names, (some) =>
    walk.shows(
      browser.only(cause, (_, name) => some.includes(name)),
      difference,
    ),
  );
}

function titleOf(link: string, algorithm: string): string {
  const [page, anchor = ""] = link.split("#");
  const spec = pinnedSpecs.find(({ url }) => url === page);
  const passage =
    spec && readOutline(spec).find(({ id, anchors }) => id === anchor || anchors.includes(anchor));
  return spec ? `${spec.title}: ${passage?.name || anchor}` : algorithm;
}

function stepsOf({ name, spec, steps, errata, leftOut, omits }: Catalogue["algorithms"][number]): SpecSteps {
  const caveats = [
    ...errata.map(({ steps, reason }) => `departs from step ${steps}: ${reason}`),
    ...leftOut.map(({ steps, reason }) => `leaves out step ${steps}: ${reason}`),
    ...(omits ? [`leaves out ${omits}`] : []),
  ];
  return { algorithm: name, title: titleOf(spec, name), link: spec, steps, caveats };
}

function readersOf(constant: string, { algorithms, declarations }: CodeIndex): string[] {
  const reads = (key: string) =>
    declarations[key]?.parts.some(
      (part) => typeof part === "string" && part.includes(`constants.${constant}`),
    );
  return Object.keys(algorithms).filter((name) =>
    withHelpers(declarations, [algorithms[name]?.key ?? ""]).some(reads),
  );
}

/** Gives the passages in which a group's browsers depart. Where they replace no algorithm, those that read their constants. */
export async function loadSpecSteps(): Promise<(group: Group) => SpecSteps[]> {
  const [{ algorithms }, index] = await Promise.all([listAlgorithms(), loadCodeIndex()]);
  return (group) => {
    const names = culpritsOf(group).flatMap((one) =>
      one.algorithms.length > 0
        ? one.algorithms
        : one.constants.flatMap((constant) => readersOf(constant, index)),
    );
    return algorithms.filter(({ name }) => names.includes(name)).map(stepsOf);
  };
}
