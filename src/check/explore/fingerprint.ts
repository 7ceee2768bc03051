import { types } from "node:util";
import type { ModelEvent } from "../../agent/events.ts";
import { freeLane } from "../../agent/job-queue.ts";
import type { Candidate } from "../../agent/scheduler.ts";
import { hashText } from "../../infra/hash.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Session } from "../../session/session.ts";

/** These change nothing that other work can read, so their order among the rest leaves no mark on the state. */
const localEvents: ReadonlySet<ModelEvent["type"]> = new Set([
  "request-sent",
  "response-received",
  "server-responded",
  "server-finished",
  "fetch-responded",
  "fetch-redirected",
  "fetch-failed",
  "fetch-callback",
  "fetch-done",
  "url-upgraded",
  "cache-used",
  "timing-entry",
]);

/** The fields of events that hold a record's number. */
const idFields: ReadonlySet<string> = new Set(
  `client deferred document environment fetch id navigable navigation opener owner parent prerender record request ruleSet source
  subject worker`.split(/\s+/),
);

const keyOf = ({ key }: Candidate): string => key;

/**
 * Names the state of a run by what has led to it: all that was logged, the order of whatever touched shared state,
 * the steps that failed, and the work that is queued. Two schedules with one fingerprint go on alike.
 */
export class Fingerprint {
  readonly #session: Session;
  /** Records and requests draw their numbers from one sequence, so the numbers differ where the state does not. */
  readonly #aliases = new Map<number, string>();
  #records = 0;
  #read = 0;
  /** Two hashes of each, since a long search would meet a collision in 32 bits. */
  readonly #ordered: [number, number] = [1, 2];
  readonly #unordered: [number, number] = [0, 0];

  constructor(session: Session) {
    this.#session = session;
  }

  /** A script can keep what it likes, so where there are pages, the order of tasks is part of the state. */
  noteTask(key: string): void {
    if (this.#session.pages !== null) this.noteChoice(key);
  }

  noteChoice(text: string): void {
    this.#catchUp();
    this.#add(text, true);
  }

  of(queued: readonly Candidate[]): string {
    this.#catchUp();
    const free = queued
      .filter(({ lane }) => lane === freeLane)
      .map(keyOf)
      .sort();
    const inLanes = queued
      .filter(({ lane }) => lane !== freeLane)
      .sort((a, b) => a.lane - b.lane)
      .map(keyOf);
    const rest = [...free, ...inLanes, ...this.#session.failures.map(({ index }) => index)].join("\n");
    return [...this.#ordered, ...this.#unordered, hashText(1, rest), hashText(2, rest)].join();
  }

  #catchUp(): void {
    const { entries } = this.#session.ua.log;
    for (let entry = entries[this.#read]; entry !== undefined; entry = entries[++this.#read]) {
      const { event, time } = entry;
      if (event.type === "explanation") continue;
      if (event.type === "request-sent")
        this.#aliases.set(event.request.id, this.#describe("fetch", event.request.fetch));
      this.#add(`${time} ${this.#describe("", event)}`, !localEvents.has(event.type));
    }
  }

  #describe(field: string, value: unknown): string {
    if (typeof value === "number" && idFields.has(field))
      return getOrCreate(this.#aliases, value, () => `#${this.#records++}`);
    if (typeof value !== "object" || value === null) return String(value);
    if ("href" in value) return String(value.href);
    if ("serialized" in value) return String(value.serialized);
    if (types.isUint8Array(value)) return Buffer.from(value).toString("latin1");
    let text = "(";
    for (const key in value) text += `${this.#describe(key, (value as Record<string, unknown>)[key])} `;
    return `${text})`;
  }

  #add(text: string, isOrdered: boolean): void {
    for (const half of [0, 1] as const) {
      if (isOrdered) this.#ordered[half] = hashText(this.#ordered[half], text);
      else this.#unordered[half] = (this.#unordered[half] + hashText(half, text)) >>> 0;
    }
  }
}
