import { safeText } from "../infra/safe-text.ts";
import type { Note } from "../log/notes.ts";
import type { BrowserDifference, Failure, ScenarioResult } from "../runner/result.ts";
import type { Place } from "../scenario/bad-input.ts";
import { excerpt, formatPlace } from "./excerpt.ts";
import { plainStyle } from "./style.ts";
import { formatNote } from "./terminal.ts";

/** A failed step, a broken invariant, a difference or bad input. */
export interface Problem extends Omit<Note, "text"> {
  message: string;
  /** The step's number in its file. */
  step?: number | undefined;
  /** Its place among the steps that ran, where a `repeat` makes that another. */
  position?: number | undefined;
  /** The id of the invariant, if that is what broke. */
  invariant?: string | undefined;
  place?: Place | undefined;
  notes?: readonly Note[] | undefined;
}

/** What the HTML report, JUnit and annotations tell of one scenario or finding. */
export interface Case {
  name: string;
  /** Empty for what has no file. */
  file: string;
  verdict: "passed" | "failed" | "error" | "interrupted" | "incomplete";
  problems: readonly Problem[];
  warnings: readonly Problem[];
  /** One for each browser under whose patch the verdict would differ. */
  browsers?: readonly Problem[] | undefined;
}

function problemsOf({ step, position, mismatches, notes }: Failure): Problem[] {
  return mismatches.map(({ message, place }, index) => ({
    message,
    step,
    position,
    invariant: /^the invariant (.+) is broken$/.exec(message)?.[1],
    place,
    notes: index === mismatches.length - 1 ? notes : [],
  }));
}

/** Where a browser would pass, its `failures` are the scenario's own, which are told already. */
function problemOfBrowser({ browser, ok, summary, failures: [first] }: BrowserDifference): Problem {
  const problems = first ? problemsOf(first) : [];
  const notes = problems.flatMap(({ message, notes = [] }) => [{ text: message }, ...notes]);
  const position = first && (first.position ?? first.step);
  const advice = { text: `this run followed the specs; --spec ${browser} gives that one` };
  return { message: summary, position, place: problems[0]?.place, notes: [...(ok ? [] : notes), advice] };
}

export function caseOfResult({ name, file, ok, error, failures, warnings, differsIn }: ScenarioResult): Case {
  const failed = failures.flatMap(problemsOf);
  return {
    name,
    file,
    verdict: error ? "error" : ok ? "passed" : "failed",
    problems: error ? [{ message: error.reason, place: error.place }, ...failed] : failed,
    warnings: warnings.map(({ text, ...rest }) => ({ message: text, ...rest })),
    browsers: differsIn?.map(problemOfBrowser),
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
