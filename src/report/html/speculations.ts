import type { ModelEvent } from "../../agent/events.ts";
import type { LogEntry } from "../../agent/log.ts";
import { because } from "../../log/notes.ts";
import type { Badge } from "./data.ts";

/** Follows each prefetch record to its use, or to the reason why it had none. */
export class Speculations {
  readonly #badges = new Map<number, Badge>();
  /** By prerender: its record. */
  readonly #records = new Map<number, number>();
  /** A prerender's own load takes its record's response, which is no use of it yet. */
  readonly #prerendering = new Set<number>();

  constructor(entries: readonly LogEntry[]) {
    for (const { event } of entries) this.#read(event);
  }

  /** The record that an event is about, if any. */
  recordOf(event: ModelEvent): number | undefined {
    if (event.type === "prerender-destroyed") return this.#records.get(event.prerender);
    return "record" in event && event.type !== "prefetch-started" ? event.record : undefined;
  }

  /** Nothing for a record that is still waiting for a navigation. */
  badgeOf(record: number): Badge | undefined {
    return this.#badges.get(record);
  }

  #read(event: ModelEvent): void {
    const record = this.recordOf(event) ?? 0;
    if (event.type === "prerender-started") {
      this.#records.set(event.prerender, record);
      this.#prerendering.add(record);
    } else if (event.type === "speculation-used") {
      const why = { text: `a navigation took it as a ${event.as}` };
      if (event.as === "prerender" || !this.#prerendering.has(record))
        this.#badges.set(record, { label: "used", tone: "good", why });
    } else if (event.type === "prerender-destroyed") {
      this.#prerendering.delete(record);
      this.#waste(record, event.reason, event.detail);
    } else if (event.type === "prefetch-discarded") this.#waste(record, event.reason, event.detail);
    else if (event.type === "speculation-unused") this.#waste(record, event.reason, "");
  }

  /** The first reason stands, unless a later navigation uses the record after all. */
  #waste(record: number, reason: string, detail: string): void {
    if (!this.#badges.has(record))
      this.#badges.set(record, { label: "unused", tone: "doubtful", why: because("", reason, detail) });
  }
}
