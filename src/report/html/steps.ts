import { getOrCreate } from "../../infra/lists.ts";
import type { Transcript } from "../../log/transcript.ts";
import type { Snapshots } from "../../runner/snapshots/snapshots.ts";
import type { RequestKey } from "../../runner/snapshots/subject.ts";
import type { ScenarioSource } from "../../scenario/load.ts";
import type { Step } from "../../scenario/types.ts";
import type { Completion } from "../../session/session.ts";
import { describeStep } from "../trace.ts";
import type { StepRow } from "./data.ts";
import { withoutMiddle } from "./viewer/words.ts";

const LONGEST = 160;

export type Numbering = Pick<ScenarioSource, "stepNumber" | "locateStep">;

function resultOf({ threw, returned }: Completion): string | undefined {
  if (threw !== undefined) return `throws ${threw}`;
  if (returned === undefined) return undefined;
  const text = JSON.stringify(returned);
  return `gives ${text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text}`;
}

/** `describeStep` cuts a long step short, and the end of a URL is what tells it from others. */
function withShortUrl<Part extends object>(part: Part): Part {
  if ("url" in part && typeof part.url === "string")
    return { ...part, url: withoutMiddle(part.url, LONGEST) };
  return "that" in part ? { ...part, that: withShortUrl(part.that as object) } : part;
}

/** For each step of a `repeat`, how many times its line has run. */
function roundsOf(steps: readonly Step[], source: Numbering): (number | undefined)[] {
  const counts = new Map<string, { times: number }>();
  return steps.map((_, index) => {
    const number = source.stepNumber(index);
    const isShared = (other: number) => other in steps && source.stepNumber(other) === number;
    const place = (isShared(index - 1) || isShared(index + 1)) && source.locateStep(index);
    return place
      ? ++getOrCreate(counts, `${place.line}:${place.column}`, () => ({ times: 0 })).times
      : undefined;
  });
}

/** `rowOf` finds the waterfall's row for the request that a failure is about. */
export function stepRows(
  { steps, failures, stop }: Transcript,
  { completions, subjects }: Snapshots,
  source: Numbering | undefined,
  rowOf: (key: RequestKey | undefined) => number | undefined,
): StepRow[] {
  const faults = new Map(
    failures.map(({ index, mismatches }) => [index, mismatches.map(({ message }) => message).join("; ")]),
  );
  if (stop) faults.set(stop.index, stop.cause.message);
  const rounds = source ? roundsOf(steps, source) : [];
  return steps.map((step, index) => {
    return {
      number: source?.stepNumber(index) ?? index + 1,
      round: rounds[index],
      text: describeStep(withShortUrl(step)),
      hasFailed: faults.has(index),
      result: faults.get(index) ?? resultOf(completions.get(index) ?? {}),
      request: rowOf(subjects.get(index)),
    };
  });
}
