import type { Note } from "../../log/notes.ts";
import type { ExitName, NetworkName } from "./ways.ts";

export type Fate = "delivered" | "lost" | "duplicated" | "racy";

/** One kind of event: a row of the table. */
export interface Watched {
  method: string;
  /** Without the parameters that change from one request to the next. */
  url: string;
  /** Its name, if its query or body gives one. */
  event: string | null;
  /** The start of its body, if it has no name. */
  body?: string;
}

/** What became of one kind of event on one exit. */
export interface Verdict {
  /** How many times its server got it. */
  count: number;
  fate: Fate;
  /** How many events of this kind the page made. */
  expected: number;
  /** How many more a reloaded or restored page sent as new events, which are not in `count`. */
  repeats: number;
  /** Whether what was lost is kept in storage, and arrives if the user comes back. */
  arrivesOnNextVisit: boolean;
  /** The step of the run in which the request that explains the fate began, if there was one. */
  step: number | null;
  /** Null if it simply arrived. */
  why: Note | null;
  /** What to do instead. */
  advice: string | null;
}

export interface ExitRequest extends Watched, Verdict {
  /** Its place in `watched`. */
  row: number;
}

export interface ExitResult {
  exit: ExitName;
  network: NetworkName;
  /** The id of the browser's patch, or `living`. */
  browser: string;
  /** It leaves out the kinds of event that the page has no cause to send on this exit. */
  requests: ExitRequest[];
}

export interface ExitsFailure {
  message: string;
  exit?: ExitName;
  network?: NetworkName;
  /** Set if more than one browser counts. */
  browser?: string;
}

export interface ExitsResult {
  /** Whether there is no failure. */
  ok: boolean;
  watched: Watched[];
  /** Those of the browsers that count. */
  exits: ExitResult[];
  /** The same for the browsers that are only shown beside them. */
  otherBrowsers: ExitResult[];
  /** The origins of watched requests that no server, route or recording answered for. */
  standIns: string[];
  /** The runs that could not be finished, and with `once`, each event that did not arrive exactly once. */
  failures: ExitsFailure[];
  warnings: Note[];
}
