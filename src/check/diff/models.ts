import { type Change, living, type Patch } from "../../agent/patch.ts";
import type { Limits } from "../../agent/settings.ts";
import { UseCounts } from "../../agent/use-counts.ts";
import type { CodeIndex } from "../../editing/code-index.ts";
import { patchFault } from "../../editing/faults.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { createModel, type Model } from "../../model.ts";
import { stackPatches } from "../../patches/index.ts";
import { count } from "../campaign/search.ts";
import { Edits } from "./edits/index.ts";

/** All that it takes to run a scenario on both sides. */
export type Sides = Pick<Models, "base" | "head" | "limits">;

/** The two models that are compared: the head is the base with more patches over it. */
export class Models {
  readonly base: Model;
  readonly head: Model;
  /** The patches that only the head has. */
  readonly changes: readonly Patch[];
  /** The algorithms and constants of the patches that only one side has. */
  readonly touched: ReadonlySet<string>;
  readonly edits: Edits;
  /** Lower bounds than usual, for generated scenarios. */
  limits: Partial<Limits> | undefined;
  readonly #baseUses = new UseCounts();
  readonly #headUses = new UseCounts();
  readonly #restored = new Map<string, Model | null>();

  /** Throws `BadInput`. */
  constructor(base: readonly Patch[], head: readonly Patch[], index: CodeIndex) {
    const patches = stackPatches([...base, ...head]);
    try {
      this.base = createModel([...new Set(base)], { calls: this.#baseUses, reads: this.#baseUses });
      this.head = createModel(patches, { calls: this.#headUses, reads: this.#headUses });
    } catch (error) {
      throw patchFault(error, { patches });
    }
    const only = (one: Model, other: Model) =>
      one.layers.filter(({ patch }) => !other.patches.includes(patch));
    const [added, dropped] = [only(this.head, this.base), only(this.base, this.head)];
    const layers = [...added, ...dropped];
    this.changes = [
      ...(dropped.length > 0 && head.includes(living) ? [living] : []),
      ...new Set(added.map(({ patch }) => patch)),
    ];
    this.touched = new Set(
      layers.flatMap(({ change, algorithms }) => Object.keys({ ...algorithms, ...change.constants })),
    );
    this.edits = new Edits(added, this.touched, index);
  }

  /** The head, with one algorithm or constant as the base has it. Null for one that the base lacks. */
  headWithout(name: string): Model | null {
    const { algorithms, constants } = this.base;
    const restoring = (change: Change) =>
      createModel([...this.head.patches, { id: name, summary: "", ...change }]);
    const isShared = (own: object, other: object) => Object.hasOwn(own, name) && Object.hasOwn(other, name);
    return getOrCreate(this.#restored, name, () => {
      if (isShared(algorithms, this.head.algorithms))
        return restoring({ algorithms: () => ({ [name]: algorithms[name] }) });
      return isShared(constants, this.head.constants)
        ? restoring({ constants: { [name]: Reflect.get(constants, name) } })
        : null;
    });
  }

  /** Runs `steps`, and counts their uses of what is touched in `uses`. */
  counting<Result>(
    uses: Record<string, number>,
    steps: () => Result,
    sides: "head" | "both" = "head",
  ): Result {
    const tell = (name: string, times: number) => this.touched.has(name) && count(uses, name, times);
    return this.#headUses.during(sides === "head" ? steps : () => this.#baseUses.during(steps, tell), tell);
  }
}
