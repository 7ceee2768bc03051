import type { Place } from "../scenario/bad-input.ts";
import type { Note } from "../scenario/failure.ts";
import type { ScenarioResult } from "../scenario/result.ts";
import { excerpt, formatPlace } from "./excerpt.ts";
import { plainStyle, safeText } from "./style.ts";
import { formatNote } from "./terminal.ts";

/** A failed step, a broken invariant, a difference or bad input. */
export interface Problem extends Omit<Note, "text"> {
  message: string;
  /** The step's number in its file. */
  step?: number | undefined;
  place?: Place | undefined;
  notes?: readonly Note[] | undefined;
}

/** What the HTML report, JUnit and annotations tell of one scenario or finding. */
export interface Case {
  name: string;
  /** Empty for what has no file. */
  file: string;
  verdict: "passed" | "failed" | "error";
  problems: readonly Problem[];
  warnings: readonly Problem[];
}

export function caseOfResult({ name, file, ok, error, failures, warnings }: ScenarioResult): Case {
  const failed = failures.flatMap(({ step, mismatches, notes }) =>
    mismatches.map(({ message, place }, index) => ({
      message,
      step,
      place,
      notes: index === mismatches.length - 1 ? notes : [],
    })),
  );
  return {
    name,
    file,
    verdict: error ? "error" : ok ? "passed" : "failed",
    problems: error ? [{ message: error.reason, place: error.place }, ...failed] : failed,
    warnings: warnings.map(({ text, ...rest }) => ({ message: text, ...rest })),
  };
}

export function headline({ step, message, reason }: Problem): string {
  return safeText(`${step === undefined ? "" : `step ${step}: `}${message}${reason ? ` [${reason}]` : ""}`);
}

export function explanation({ spec, notes = [] }: Problem): string[] {
  return [...(spec ? [safeText(spec)] : []), ...notes.flatMap((note) => formatNote(note, plainStyle))];
}

/** The place, and the user's line with a caret under it. */
export function quotation({ place }: Problem): string[] {
  return place ? [safeText(formatPlace(place)), ...excerpt(place, plainStyle)] : [];
}
