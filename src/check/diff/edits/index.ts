import type { Layer } from "../../../agent/compose.ts";
import { branches, listening } from "../../../editing/branches.ts";
import type { CodeIndex } from "../../../editing/code-index.ts";
import { getOrCreate } from "../../../infra/lists.ts";
import { type Edit, type EditedLine, findEdits } from "./find.ts";

export type { Edit, EditedLine } from "./find.ts";

/** The places that run as the patches are loaded and applied, and so are no part of any algorithm. */
function setUpPlaces(layers: readonly Layer[]): Set<string> {
  const places = new Set(branches.reachedOnLoad);
  listening(
    (place) => !places.add(place),
    () => layers.map(({ change, below }) => change.algorithms?.(below as never)),
  );
  return places;
}

/** An algorithm or a constant as a whole. */
export function wholeOf(name: string): EditedLine {
  return { file: null, line: null, step: null, name, branch: null, code: name, isRemoved: false };
}

/** The edited code of the patches that only the head has. An edit goes by its index in `all`. */
export class Edits {
  readonly all: readonly Edit[];
  /** What is touched, less the algorithms that were ejected and left as they were. */
  readonly names: readonly string[];
  readonly #nearby: ReadonlySet<string>;
  readonly #byPlace = new Map<string, number[]>();

  constructor(layers: readonly Layer[], touched: ReadonlySet<string>, index: CodeIndex) {
    const patches = [...new Set(layers.map(({ patch }) => patch))];
    const setUp = setUpPlaces(layers);
    const found = patches.flatMap((patch) => findEdits(patch, index));
    this.all = found.flatMap(({ edits }) => edits).filter(({ within }) => !setUp.has(within));
    for (const [at, { place }] of this.all.entries()) getOrCreate(this.#byPlace, place, () => []).push(at);
    this.#nearby = new Set(found.flatMap(({ conditions }) => conditions));
    const held = new Set([...found, ...this.all].flatMap(({ holders }) => holders));
    const isEjected = (name: string) => patches.some(({ ejectedFrom = {} }) => name in ejectedFrom);
    this.names = [...touched].filter((name) => held.has(name) || !isEjected(name));
  }

  /** Does some work, and tells of each edit as it is reached. */
  tracing<Result>(tell: (edit: number) => void, work: () => Result): Result {
    return listening((place, outcome) => {
      for (const at of this.#byPlace.get(place) ?? []) {
        if (outcome === undefined || outcome === (this.all[at]?.shown.branch === "true")) tell(at);
      }
      return false;
    }, work);
  }

  /** Does some work, and names each edit that it reaches, and each way that a condition near an edit goes. */
  exploring<Result>(tell: (mark: string) => void, work: () => Result): Result {
    return listening((place, outcome) => {
      if (this.#byPlace.has(place) || this.#nearby.has(place)) tell(`${place} ${outcome}`);
      return false;
    }, work);
  }

  /** Does some work in which an edited condition never holds. */
  denying<Result>(edit: number, work: () => Result): Result {
    const denied = this.all[edit]?.place;
    return listening((place) => place === denied, work);
  }

  /** The edits that no run has reached, less those that follow from another in the list. */
  neverRan(runs: Readonly<Record<string, number>>): EditedLine[] {
    const reached = new Set(this.all.filter((_, at) => runs[at]).map(({ place }) => place));
    const missed = this.all.filter(
      ({ place, within }, at) => !runs[at] && (place === within || reached.has(within)),
    );
    // A condition that was never evaluated stands for both of its outcomes.
    const listed = missed.map((edit) =>
      reached.has(edit.place) ? edit : { ...edit, shown: { ...edit.shown, branch: null } },
    );
    const isOutcome = ({ shown, isCompound }: Edit) => shown.branch !== null && !isCompound;
    const areTogether = (a: Edit, b: Edit) =>
      a.within === b.within || (a.shown.file === b.shown.file && a.shown.line === b.shown.line);
    return listed
      .filter((edit, at) => {
        const saysIt = (other: Edit, place: number) =>
          areTogether(edit, other) && (isOutcome(other) || place < at);
        return isOutcome(edit) || !listed.some(saysIt);
      })
      .map(({ shown }) => shown);
  }
}
