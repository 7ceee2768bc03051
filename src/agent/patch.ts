import type { Constants } from "./constants.ts";
import type { Algorithms, Plain } from "./table.ts";

/** Replacements by name. `base` has the algorithms as they were before the patch. */
export type Replacements = (base: Plain<Algorithms>) => Partial<Plain<Algorithms>>;

/** A change to the model: an old spec revision, a browser's own ways, or a proposal. */
export interface Patch {
  readonly id: string;
  readonly summary: string;
  readonly constants?: Partial<Constants>;
  readonly algorithms?: Replacements;
}

export function definePatch(patch: Patch): Patch {
  return patch;
}

/** A patch is not usable as it stands. */
export class PatchError extends Error {
  override readonly name = "PatchError";
  readonly patch: string;

  constructor(patch: string, message: string, options?: ErrorOptions) {
    super(`Patch "${patch}" ${message}`, options);
    this.patch = patch;
  }
}
