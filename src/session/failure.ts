import { type ReasonCode, reasons } from "../agent/reasons.ts";

const MOST_NOTES = 5;

/** Something that helps to explain a failure or a warning. */
export interface Note {
  text: string;
  reason?: string;
  spec?: string;
}

/** One thing that was not as a step said. `keys` lead to it inside the step, as the file spells them. */
export interface Mismatch {
  keys: string[];
  message: string;
}

export interface Verdict {
  mismatches: Mismatch[];
  notes: Note[];
}

/** A step that failed, by its index in `Scenario.steps`. The scenario goes on after it. */
export interface StepFailure extends Verdict {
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

/** The last few that differ, each at its last place. */
export function latestNotes(notes: readonly Note[]): Note[] {
  const distinct = new Map(notes.toReversed().map((note) => [note.text, note]));
  return [...distinct.values()].slice(0, MOST_NOTES).reverse();
}

export function failed(key: string, message: string, ...notes: Note[]): Verdict {
  return { mismatches: [{ keys: [key], message }], notes };
}

/** A reason code in words, with its link. A patch may use a code that the model does not know. */
export function because(lead: string, reason: string, detail = ""): Note {
  const [text, spec] = reasons[reason as ReasonCode] ?? [reason];
  return { text: `${lead && `${lead}: `}${text}${detail && ` (${detail})`}`, reason, spec };
}
