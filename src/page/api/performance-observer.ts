import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { AnyFunction } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import { EntryList, lookUps, Performance } from "./performance.ts";
import { type PerformanceEntry as Entry, frozenArray } from "./performance-entries.ts";

const IN_WORKERS = ["mark", "measure", "resource"];
/** Scripts take no time and nothing has a place, so some of these never have an entry. */
const IN_WINDOWS = [
  "event",
  "first-input",
  "largest-contentful-paint",
  "layout-shift",
  "long-animation-frame",
  "longtask",
  "navigation",
  "paint",
  "visibility-state",
];

function supportedTypes({ environment, ua }: Scope): string[] {
  return [...IN_WORKERS, ...(environment.document ? IN_WINDOWS : [])]
    .filter((type) => ua.implementsApi(type))
    .sort();
}

class PerformanceObserverEntryList extends EntryList {}

const observeOptions = idl.dictionary("PerformanceObserverInit", {
  buffered: idl.boolean,
  entryTypes: idl.sequence(idl.DOMString),
  type: idl.DOMString,
});

/** https://w3c.github.io/performance-timeline/#the-performanceobserver-interface */
class PerformanceObserver extends PlatformObject {
  readonly #callback: AnyFunction;
  readonly #performance = Performance.of(this.scope);
  #types: string[] = [];
  #records: Entry[] = [];
  /** Whether it was first given a list of types, or one type. It may not change between the two. */
  #takesList: boolean | undefined;
  /** Its first callback after `observe` is told how many entries the buffer had no room for. */
  #tellsOfDropped = false;

  constructor(scope: Scope, callback: AnyFunction) {
    super(scope);
    this.#callback = callback;
  }

  observe({ buffered, entryTypes, type }: ReturnType<typeof observeOptions>): void {
    if ((entryTypes === undefined) === (type === undefined))
      throw new TypeError(
        `An observe() call must ${type === undefined ? "include either entryTypes or" : "not include both entryTypes and"} type arguments.`,
      );
    const isList = entryTypes !== undefined;
    if ((this.#takesList ??= isList) !== isList) {
      const [list, one] = ["observe({entryTypes:...})", "observe({type:...})"];
      throw new DomError(
        "InvalidModificationError",
        `This observer has performed ${isList ? one : list}, therefore it cannot perform ${isList ? list : one}`,
      );
    }
    this.#tellsOfDropped = true;
    const wanted = (entryTypes ?? [type ?? ""]).filter((each) => supportedTypes(this.scope).includes(each));
    if (wanted.length === 0) return;
    for (const each of wanted) this.#performance.prepareFor(each);
    this.#types = isList ? wanted : [...this.#types, ...wanted];
    this.#performance.observers.add(this);
    const isFinal = (entry: Entry) =>
      entry.entryType !== "navigation" || this.scope.environment.document?.isCompletelyLoaded;
    if (buffered && type !== undefined)
      for (const entry of this.#performance.buffered(type).filter(isFinal)) this.offer(entry);
  }

  disconnect(): void {
    this.#performance.observers.delete(this);
    [this.#types, this.#records] = [[], []];
  }

  takeRecords(): Entry[] {
    return this.#records.splice(0);
  }

  offer(entry: Entry): void {
    if (!this.#types.includes(entry.entryType) || this.#records.push(entry) > 1) return;
    this.scope.queueTask(() => {
      const list = Object.assign(new PerformanceObserverEntryList(this.scope), {
        entries: this.takeRecords(),
      });
      if (list.entries.length === 0) return;
      const droppedEntriesCount = this.#types.includes("resource") ? this.#performance.droppedResources : 0;
      const options = this.scope.createObject(this.#tellsOfDropped ? { droppedEntriesCount } : {});
      this.#tellsOfDropped = false;
      this.scope.call(this.#callback, this.wrapper, list.wrapper, this.wrapper, options);
    }, "performance-timeline");
  }
}

defineInterface(PerformanceObserverEntryList, { name: "PerformanceObserverEntryList", operations: lookUps });

defineInterface(PerformanceObserver, {
  name: "PerformanceObserver",
  construct: signature([idl.callback], (scope, callback) => new PerformanceObserver(scope, callback)),
  staticAttributes: {
    supportedEntryTypes: (scope) =>
      scope.once(supportedTypes, () => frozenArray(scope, supportedTypes(scope))),
  },
  operations: { observe: [observeOptions], disconnect: [], takeRecords: [] },
});

export function exposePerformanceObserver(scope: Scope): void {
  exposeInterfaces(scope, PerformanceObserver, PerformanceObserverEntryList);
}
