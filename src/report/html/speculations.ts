import type { ModelEvent } from "../../agent/events.ts";
import { because } from "../../log/notes.ts";
import type { Outcome } from "./data.ts";

/** Follows each prefetch record to its use, or to the reason why it had none. */
export class Speculations {
  readonly #outcomes = new Map<number, Outcome>();
  /** By prerender: its record. */
  readonly #records = new Map<number, number>();
  /** A prerender's own load takes its record's response, which is no use of it yet. */
  readonly #prerendering = new Set<number>();

  /** Gives the record that the event is about, if any. */
  read(event: ModelEvent): number | undefined {
    switch (event.type) {
      case "prerender-started":
        this.#records.set(event.prerender, event.record);
        this.#prerendering.add(event.record);
        return event.record;
      case "speculation-used":
        if (event.as === "prerender" || !this.#prerendering.has(event.record))
          this.#outcomes.set(event.record, {
            label: "used",
            tone: "good",
            why: { text: `a navigation took it as a ${event.as}` },
          });
        return event.record;
      case "prerender-destroyed": {
        const record = this.#records.get(event.prerender) ?? 0;
        this.#prerendering.delete(record);
        return this.#waste(record, event.reason, event.detail);
      }
      case "prefetch-discarded":
        return this.#waste(event.record, event.reason, event.detail);
      case "speculation-unused":
        return this.#waste(event.record, event.reason, "");
      default:
        return undefined;
    }
  }

  /** Nothing for a record that is still waiting for a navigation. */
  outcomeOf(record: number): Outcome | undefined {
    return this.#outcomes.get(record);
  }

  /** The first reason stands, unless a later navigation uses the record after all. */
  #waste(record: number, reason: string, detail: string): number {
    if (!this.#outcomes.has(record))
      this.#outcomes.set(record, { label: "unused", tone: "doubtful", why: because("", reason, detail) });
    return record;
  }
}
