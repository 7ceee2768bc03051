// What a report holds, as JSON. The recorder writes it, and the viewer reads nothing else.
import type { Note } from "../../scenario/failure.ts";

export type Tone = "plain" | "good" | "bad" | "doubtful" | "faint";

/** An index in `Run.ticks`. */
export type Tick = number;

/** An index in `Run.tables`. */
export type TableId = number;

/** Names and values, such as a header list. */
export type Table = [name: string, value: string][];

/** What something was doing from a tick until the next stretch begins. */
export type Stretch<State> = [state: State, from: Tick];

export type Phase = "deferred" | "browser" | "preflight" | "sending" | "waiting" | "receiving";

export interface StepRow {
  /** Its number in the file. The rounds of a `repeat` share one. */
  number: number;
  text: string;
  hasFailed: boolean;
}

/** A document or a worker, and so a fetch group. */
export interface Group {
  name: string;
  url: string;
  depth: number;
  life: Stretch<"active" | "cached">[];
  /** When its fetch group was terminated, or the browser quit. */
  end: Tick | null;
}

/** One HTTP request of a fetch: its first, a preflight, or one that follows a redirect. */
export interface Hop {
  method: string;
  url: string;
  isPreflight: boolean;
  headers: TableId;
  bodyBytes: number;
  /** The start of a body that is text. */
  body?: string;
  hasArrived: boolean;
  response?: { status: number; headers: TableId };
}

export interface Outcome {
  label: string;
  tone: Tone;
  why: Note;
}

/** A fetch, a deferred fetch, or a call that was refused. */
export interface RequestRow {
  /** An index in `Run.groups`. */
  group: number;
  kind: string;
  method: string;
  url: string;
  facts: TableId;
  start: Tick;
  /** Null if it was unfinished at the end. */
  end: Tick | null;
  phases: Stretch<Phase>[];
  /** When a server got it. */
  arrivals: Tick[];
  hops: Hop[];
  outcome: Outcome;
  /** Whether it went on after its fetch group was terminated. */
  outlives: boolean;
}

/** A document of a frame tree, for a run of steps in which nothing about it changed. */
export interface FrameState {
  /** The first step after which it was so, and the first after which it no longer was. */
  from: number;
  until: number | null;
  id: number;
  parent: number | null;
  name: string;
  url: string;
  remarks: string[];
  /** The name of the frame whose deferred-fetch pool it draws on, unless that is its own. */
  shares: string | null;
  pool: { size: number; free: number; lent: number };
  /** The bytes of its own pending deferred fetches, by origin. Of many origins, the smallest are summed. */
  pending: readonly (readonly [origin: string, bytes: number])[];
  keepalive: { size: number; used: number };
}

export interface LogLine extends Note {
  step: number;
  time: number;
  who: string;
  tone: Tone;
  details?: string[];
  /** An index in `Run.requests`. */
  request?: number;
}

/** One scenario under one model. Steps count from 1, as in the log. */
export interface Run {
  label: string;
  steps: StepRow[];
  /** The moments at which something on the waterfall happens, in order. */
  ticks: [step: number, time: number][];
  groups: Group[];
  requests: RequestRow[];
  frames: FrameState[];
  lines: LogLine[];
  tables: Table[];
  /** The step at which the run grew too long to keep, if it did. */
  cutAt: number | null;
}

export interface ProblemView extends Note {
  step?: number | undefined;
  quotation: string;
  notes: readonly Note[];
}

export interface CaseView {
  name: string;
  file: string;
  description: string;
  verdict: "passed" | "failed" | "error";
  problems: ProblemView[];
  warnings: ProblemView[];
  /** None if it could not run, and two for a comparison. */
  runs: Run[];
}

export interface Report {
  title: string;
  summary: string;
  cases: CaseView[];
}
