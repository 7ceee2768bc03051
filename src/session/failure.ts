import type { Note } from "../log/notes.ts";

/** One thing that was not as a step said. `keys` lead to it inside the step, as the file spells them. */
export interface Mismatch {
  keys: string[];
  message: string;
  /** The frames of what was thrown, innermost first. */
  stack?: string[] | undefined;
}

/** What a step found when it checked what it expects. With no mismatches, it passes. */
export interface StepCheck {
  mismatches: Mismatch[];
  notes: Note[];
}

/** The rest of a step that the agent's pause for a handler has interrupted. */
export type Unfinished = () => StepCheck | Unfinished | undefined;

/** A step that failed, by its index in `Scenario.steps`. The scenario goes on after it. */
export interface StepFailure extends StepCheck {
  index: number;
}

/** A step cannot be carried out as written. That is bad input, and it ends the scenario. */
export class BadStep {
  readonly message: string;
  readonly keys: string[];

  constructor(message: string, ...keys: string[]) {
    this.message = message;
    this.keys = keys;
  }
}

export function failed(key: string, message: string, ...notes: Note[]): StepCheck {
  return { mismatches: [{ keys: [key], message }], notes };
}
