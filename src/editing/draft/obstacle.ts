import type { PlannedStep } from "./plan.ts";

/** What might get an edit past an obstacle. */
export interface Remedy {
  /** A part whose code should move into its caller. */
  readonly inline?: string | undefined;
  /** Steps that should be translated together with it, though they have not changed. */
  readonly join?: readonly PlannedStep[];
  /** Steps that should be translated where they stand. */
  readonly translate?: readonly PlannedStep[];
}

/** An edit cannot be made in the code as it stands. The message is for the editor, if no remedy helps. */
export class Obstacle extends Error {
  override readonly name = "Obstacle";
  readonly remedy: Remedy;

  constructor(reason: string, remedy: Remedy = {}) {
    super(reason);
    this.remedy = remedy;
  }
}
