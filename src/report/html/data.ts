// What a report holds, as JSON. `describeRun` makes it, and the viewer reads nothing else.
import type { Note } from "../../log/notes.ts";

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
  /** In a `repeat`, how many times its line has run. */
  round?: number | undefined;
  text: string;
  hasFailed: boolean;
  /** Why it failed, or else what it threw or gave. */
  result?: string | undefined;
  /** If it failed, the request that it is about: an index in `Run.requests`. */
  request?: number | undefined;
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

/** How a request ended, in a word or two beside its bar. */
export interface Badge {
  label: string;
  tone: Tone;
  why: Note;
  /** What the ledger calls it, where that is not its label. */
  fate?: string | undefined;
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
  outcome: Badge;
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
  /** What `expect: quota` finds in it. */
  free: number;
  /**
   * The deferred-fetch pool that it owns, or the name of the frame whose pool it draws on.
   * Null under a patch whose quota is not made of such pools.
   */
  pool: { size: number; lent: number } | { of: string } | null;
  /** By origin, what its own deferred fetches hold, and what more could be sent. Of many, the smallest are summed. */
  held: readonly (readonly [origin: string, bytes: number, free?: number])[];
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
  /** Its step's place in `Run.steps`, from 1, if that is not its number. */
  position?: number | undefined;
  invariant?: string | undefined;
  quotation: string;
  notes: readonly Note[];
}

export interface CaseView {
  name: string;
  file: string;
  description: string;
  verdict: "passed" | "failed" | "error" | "interrupted" | "incomplete";
  problems: ProblemView[];
  warnings: ProblemView[];
  /** One for each browser under whose patch the verdict would differ. */
  browsers: ProblemView[];
  /** In a diff, the step at which this difference shows. */
  partsAt?: number | undefined;
  /** None if it could not run, and two for a comparison. */
  runs: Run[];
}

export interface ExitsCell {
  text: string;
  tone: Tone;
  /** The number of its reason in `ExitsTable.notes`. */
  note?: number | undefined;
  /** An index in `Report.cases`. */
  run?: number | undefined;
  /** The step of that run in which the request that explains it began. */
  step?: number | undefined;
}

/** What became of each kind of event on each exit. */
export interface ExitsTable {
  /** What the lines of a row differ in. */
  lineHeading: string;
  columns: string[];
  rows: { name: string; detail: string; url: string; lines: { label: string; cells: ExitsCell[] }[] }[];
  notes: (Note & { number: number; advice: string | null })[];
  warnings: Note[];
}

export interface Report {
  title: string;
  summary: string;
  cases: CaseView[];
  exits?: ExitsTable | undefined;
}
