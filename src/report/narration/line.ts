import type { EventOf, ModelEvent } from "../../agent/events.ts";
import type { WireRequest } from "../../agent/network.ts";
import { because, type Note } from "../../log/notes.ts";
import type { Style } from "../style.ts";

/** One line of a timeline. */
export interface Line extends Note {
  /** The tab, frame or worker that it is about, or "server". */
  who?: string | undefined;
  tone?: keyof Style;
  details?: string[];
}

/** A record of any kind, as earlier events introduced it. */
export interface Subject {
  who: string;
  what: string;
}

/** What the timeline has said so far. Events refer to records by number. */
export class Cast {
  readonly requests = new Map<number, WireRequest>();
  /** The fetches whose callbacks a scenario chose, and so wants to see. */
  readonly bareFetches = new Set<number>();
  /** The fetches that elements made, which are many and alike. */
  readonly elementLoads = new Set<number>();
  readonly #subjects = new Map<number, Subject>();

  introduce(id: number, who: string, what: string): Subject {
    this.#subjects.set(id, { who, what });
    return { who, what };
  }

  get(id: number | null): Subject {
    return this.#subjects.get(id ?? 0) ?? { who: "", what: "" };
  }
}

/** How to tell each type of event. Null leaves one out. */
export type Narration<Type extends ModelEvent["type"]> = {
  [T in Type]: ((event: EventOf<T>, cast: Cast) => Line | null) | null;
};

export function trouble(who: string, lead: string, reason: string, detail = ""): Line {
  return { who, tone: "yellow", ...because(lead, reason, detail) };
}

/** A line about a record that has been introduced. */
export function about({ who, what }: Subject, text: (what: string) => string): Line {
  return { who, text: text(what) };
}
