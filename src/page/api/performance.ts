import type { TimingEntry } from "../../fetch/timing-info.ts";
import { defineInterface, exposeInterfaces, exposeSingleton, PlatformObject } from "../idl/interface.ts";
import { defineMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";
import * as entries from "./performance-entries.ts";
import { createResourceEntry, PerformanceResourceTiming } from "./resource-timing.ts";
import { PerformanceServerTiming } from "./server-timing.ts";
import { serialize } from "./structured-clone.ts";

type Entry = entries.PerformanceEntry;
type Moment = string | number;

const moment = (value: unknown): Moment =>
  typeof value === "number" ? idl.double(value) : idl.DOMString(value);
const markOptions = idl.dictionary("PerformanceMarkOptions", { detail: idl.any, startTime: idl.double });
const measureOptions = idl.dictionary("PerformanceMeasureOptions", {
  detail: idl.any,
  duration: idl.double,
  end: moment,
  start: moment,
});

export abstract class EntryList extends PlatformObject {
  entries: Entry[] = [];

  getEntries(): Entry[] {
    return this.entries.toSorted((a, b) => a.startTime - b.startTime);
  }

  getEntriesByType(type: string): Entry[] {
    return this.getEntries().filter(({ entryType }) => entryType === type);
  }

  getEntriesByName(name: string, type?: string): Entry[] {
    return (type === undefined ? this.getEntries() : this.getEntriesByType(type)).filter(
      (entry) => entry.name === name,
    );
  }
}

/** https://w3c.github.io/hr-time/#sec-performance, with the timeline, User Timing and Resource Timing. */
export class Performance extends EntryList {
  readonly timeOrigin: number = this.scope.unixOrigin;
  readonly observers = new Set<{ offer(entry: Entry): void }>();
  /** Gives the legacy views of a window's navigation entry. */
  legacy: (() => { timing: entries.FieldsObject; navigation: entries.FieldsObject }) | undefined;
  /** How many resource entries have found the buffer full. */
  droppedResources = 0;
  /** Called once, before a script first looks for paint entries. */
  onFirstPaintQuery: (() => void) | undefined;
  #resourceLimit = 250;
  #resourceCount = 0;
  /** The secondary buffer, which exists while the event that says the buffer is full is pending. */
  #overflow: Entry[] | null = null;

  static of(scope: Scope): Performance {
    return scope.once(Performance, () => new Performance(scope));
  }

  now(): number {
    return this.scope.readClock();
  }

  override getEntries(): Entry[] {
    this.prepareFor("paint");
    return super.getEntries().filter(({ entryType }) => entryType !== "largest-contentful-paint");
  }

  override getEntriesByType(type: string): Entry[] {
    return type === "largest-contentful-paint" ? [] : this.buffered(type);
  }

  /** The entries of a type so far, even of one that only observers get. */
  buffered(type: string): Entry[] {
    this.prepareFor(type);
    return super.getEntries().filter(({ entryType }) => entryType === type);
  }

  prepareFor(type: string): void {
    const prepare = this.onFirstPaintQuery;
    if (!type.endsWith("paint")) return;
    this.onFirstPaintQuery = undefined;
    prepare?.();
  }

  toJSON(): object {
    return { timeOrigin: this.timeOrigin, ...this.legacy?.() };
  }

  mark(name: string, { detail, startTime = this.now() }: ReturnType<typeof markOptions>): Entry {
    if (startTime < 0) throw new TypeError(`'${name}' cannot have a negative start time.`);
    const fields = { name, entryType: "mark", startTime, duration: 0, detail: this.#cloneDetail(detail) };
    return this.add(new entries.PerformanceMark(this.scope, () => fields));
  }

  measure(name: string, from: unknown, to?: string): Entry {
    const {
      start,
      end = to,
      duration,
      detail,
    } = idl.isObject(from) || from === undefined || from === null
      ? measureOptions(from)
      : measureOptions({ start: idl.DOMString(from) });
    const [first, last] = [start, end].map((each) => (each === undefined ? undefined : this.#timeOf(each)));
    const endTime = last ?? (first !== undefined && duration !== undefined ? first + duration : this.now());
    const startTime = first ?? (duration === undefined ? 0 : endTime - duration);
    const fields = {
      name,
      entryType: "measure",
      startTime,
      duration: endTime - startTime,
      detail: this.#cloneDetail(detail),
    };
    return this.add(new entries.PerformanceMeasure(this.scope, () => fields));
  }

  clearMarks(name?: string): void {
    this.#clear("mark", name);
  }

  clearMeasures(name?: string): void {
    this.#clear("measure", name);
  }

  clearResourceTimings(): void {
    this.#clear("resource");
    this.#resourceCount = 0;
  }

  setResourceTimingBufferSize(size: number): void {
    this.#resourceLimit = size;
  }

  add(entry: Entry): Entry {
    this.announce(entry);
    this.entries.push(entry);
    return entry;
  }

  /** https://w3c.github.io/resource-timing/#dfn-add-a-performanceresourcetiming-entry */
  addResource(entry: Entry): void {
    this.announce(entry);
    if (this.#overflow === null && this.#room > 0) return this.#keepResources([entry]);
    if (this.#overflow === null) this.scope.queueTask(() => this.#bufferFull(), "performance-timeline");
    (this.#overflow ??= []).push(entry);
  }

  announce(entry: Entry): void {
    for (const observer of this.observers) observer.offer(entry);
  }

  get #room(): number {
    return Math.max(0, this.#resourceLimit - this.#resourceCount);
  }

  #keepResources(resources: Entry[]): void {
    for (const entry of resources) this.entries.push(entry);
    this.#resourceCount += resources.length;
  }

  /** The event is fired again for as long as its listeners make room. https://w3c.github.io/resource-timing/#dfn-fire-a-buffer-full-event */
  #bufferFull(): void {
    const waiting = this.#overflow ?? [];
    for (let before = Infinity; waiting.length > 0 && waiting.length < before; ) {
      before = waiting.length;
      if (this.#room === 0) this.fire("resourcetimingbufferfull");
      this.#keepResources(waiting.splice(0, this.#room));
    }
    this.droppedResources += waiting.length;
    this.#overflow = null;
  }

  #clear(type: string, name?: string): void {
    this.entries = this.entries.filter(
      (entry) => entry.entryType !== type || (name !== undefined && entry.name !== name),
    );
  }

  #cloneDetail(detail: unknown): unknown {
    return serialize(detail ?? null)(this.scope).value;
  }

  #timeOf(when: Moment): number {
    if (typeof when === "number") return when;
    const legacy = this.legacy?.().timing.toJSON()[when];
    if (legacy === 0)
      throw new DomError(
        "InvalidAccessError",
        `'${when}' is empty: either the event hasn't happened yet, or it would provide cross-origin timing information.`,
      );
    const time =
      typeof legacy === "number"
        ? legacy - this.timeOrigin
        : this.getEntriesByName(when, "mark").at(-1)?.startTime;
    if (time === undefined) throw new DomError("SyntaxError", `The mark '${when}' does not exist.`);
    return time;
  }
}

const text = idl.DOMString;
const maybeText = idl.optional(text);
export const lookUps = {
  getEntries: [] as [],
  getEntriesByType: [text] as [typeof text],
  getEntriesByName: [text, maybeText] as [typeof text, typeof maybeText],
};

defineInterface(Performance, {
  name: "Performance",
  inherits: "EventTarget",
  attributes: ["timeOrigin"],
  delegated(scope, prototype, innerOf) {
    if (scope.environment.kind !== "window") return;
    const members = { attributes: ["timing", "navigation"] as never[] };
    defineMembers(scope, prototype, members, (self) => innerOf(self).legacy?.());
  },
  operations: {
    ...lookUps,
    now: [],
    toJSON: [],
    mark: [text, markOptions],
    measure: [text, idl.optional(idl.any), maybeText],
    clearMarks: [maybeText],
    clearMeasures: [maybeText],
    clearResourceTimings: [],
    setResourceTimingBufferSize: [idl.unsignedLong],
  },
  handlers: ["resourcetimingbufferfull"],
});

export function exposePerformance(scope: Scope): void {
  const { timingEntries } = scope.environment;
  const add = (added: readonly TimingEntry[]) => {
    for (const entry of added) Performance.of(scope).addResource(createResourceEntry(scope, entry));
  };
  add(timingEntries);
  scope.on("timing-entry", () => add(timingEntries.slice(-1)));
  exposeSingleton(scope, "performance", () => Performance.of(scope));
  exposeInterfaces(
    scope,
    Performance,
    entries.PerformanceEntry,
    entries.PerformanceMark,
    entries.PerformanceMeasure,
    PerformanceResourceTiming,
    PerformanceServerTiming,
  );
}
