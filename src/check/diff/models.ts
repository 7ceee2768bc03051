import type { Patch } from "../../agent/patch.ts";
import type { Limits } from "../../agent/settings.ts";
import { patchFault } from "../../editing/faults.ts";
import { createModel, type Model, type ModelOptions } from "../../model.ts";
import type { Pages } from "../../scenario/pages.ts";
import { count } from "../campaign/search.ts";

/** The two models that are compared: the head is the base with more patches over it. */
export class Models {
  readonly base: Model;
  readonly head: Model;
  /** The patches that only the head has. */
  readonly changes: readonly Patch[];
  /** The algorithms that those replace or add, and the constants that they set. */
  readonly touched: ReadonlySet<string>;
  /** Goes up whenever either side uses one of those. */
  reaches = 0;
  /** Where the head's uses of those are counted, or null while they are not. */
  uses: Record<string, number> | null = null;
  /** Lower bounds than usual, for generated scenarios. */
  limits: Partial<Limits> | undefined;
  /** For scenarios that need a DOM. */
  createPages: (() => Pages) | undefined;

  /** Throws `BadInput`. */
  constructor(base: readonly Patch[], head: readonly Patch[]) {
    const patches = [...new Set([...base, ...head])];
    const watching = (isHead: boolean): ModelOptions => {
      const note = (name: string): void => {
        if (!this.touched.has(name)) return;
        this.reaches++;
        if (isHead && this.uses) count(this.uses, name);
      };
      return { onCall: (_ua, name) => note(name), onRead: note };
    };
    try {
      this.base = createModel([...new Set(base)], watching(false));
      this.head = createModel(patches, watching(true));
    } catch (error) {
      throw patchFault(error, { patches });
    }
    const layers = this.head.layers.slice(this.base.layers.length);
    this.changes = layers.map(({ patch }) => patch);
    this.touched = new Set(
      layers.flatMap(({ patch, algorithms }) => Object.keys({ ...algorithms, ...patch.constants })),
    );
  }

  /** Runs `steps`, and counts their uses of what is touched in `uses`. */
  counting<Result>(uses: Record<string, number>, steps: () => Result): Result {
    const outer = this.uses;
    this.uses = uses;
    try {
      return steps();
    } finally {
      this.uses = outer;
    }
  }
}
