import { type ReasonCode, reasons } from "../agent/reasons.ts";

const MOST_NOTES = 5;

/** Something that helps to explain a failure or a warning. */
export interface Note {
  text: string;
  reason?: string;
  spec?: string;
  /** The frames of what a script threw, innermost first. */
  stack?: string[];
}

/** The last few that differ, each at its last place. */
export function latestNotes(notes: readonly Note[]): Note[] {
  const distinct = new Map(notes.toReversed().map((note) => [note.text, note]));
  return [...distinct.values()].slice(0, MOST_NOTES).reverse();
}

/** A reason code in words, with its link. A patch may use a code that the model does not know. */
export function because(lead: string, reason: string, detail = ""): Note {
  const [text, spec] = reasons[reason as ReasonCode] ?? [reason];
  return { text: `${lead && `${lead}: `}${text}${detail && ` (${detail})`}`, reason, spec };
}
