import type { Path } from "../../scenario/load/tree.ts";

/** A part of a scenario that a web-platform test cannot have. `where` is a step's index, or keys from the file's top. */
export class Inexpressible extends Error {
  readonly where: number | Path | undefined;

  constructor(message: string, where?: number | Path) {
    super(message);
    this.where = where;
  }
}
