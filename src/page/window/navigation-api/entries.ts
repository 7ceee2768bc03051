import { getOrCreate } from "../../../infra/lists.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { SessionHistoryEntry } from "../../../navigables/history-entries.ts";
import type { HistoryHandling } from "../../../navigables/navigation-record.ts";
import { randomOf } from "../../api/random.ts";
import type { Serialized } from "../../api/structured-clone.ts";
import { defineInterface, PlatformObject } from "../../idl/interface.ts";
import type { WindowScope } from "../window-scope.ts";

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationhistoryentry */
export class NavigationHistoryEntry extends PlatformObject {
  declare readonly scope: WindowScope;
  readonly entry: SessionHistoryEntry;

  constructor(scope: WindowScope, entry: SessionHistoryEntry) {
    super(scope);
    this.entry = entry;
    entry.navigationApiKey ??= randomOf(scope).uuid();
  }

  get key(): string {
    return (this.#isActive && this.entry.navigationApiKey) || "";
  }

  get id(): string {
    return (this.#isActive && this.entry.navigationApiId) || "";
  }

  /** Another document's is hidden if that would have hidden it as a referrer. */
  get url(): string | null {
    if (!this.#isActive) return "";
    const policy = this.entry.documentState.document?.environment.policyContainer.referrerPolicy;
    return !this.sameDocument && (policy === "no-referrer" || policy === "origin")
      ? null
      : this.entry.url.href;
  }

  get index(): number {
    return EntryList.of(this.scope).all.indexOf(this);
  }

  get sameDocument(): boolean {
    return this.#isActive && this.entry.documentState.document === this.scope.document;
  }

  getState(): unknown {
    return this.#isActive ? stateOf(this.entry)?.(this.scope).value : undefined;
  }

  get #isActive(): boolean {
    return this.scope.document.state === "active";
  }
}

defineInterface(NavigationHistoryEntry, {
  name: "NavigationHistoryEntry",
  inherits: "EventTarget",
  attributes: ["key", "id", "url", "index", "sameDocument"],
  operations: { getState: [] },
  handlers: ["dispose"],
});

export function stateOf(entry: SessionHistoryEntry): Serialized | null {
  return entry.navigationApiState as Serialized | null;
}

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigationactivation */
export class NavigationActivation extends PlatformObject {
  readonly from: NavigationHistoryEntry | null;
  readonly entry: NavigationHistoryEntry;
  readonly navigationType: HistoryHandling;

  constructor(from: NavigationHistoryEntry | null, entry: NavigationHistoryEntry, type: HistoryHandling) {
    super(entry.scope);
    [this.from, this.entry, this.navigationType] = [from, entry, type];
  }
}

defineInterface(NavigationActivation, {
  name: "NavigationActivation",
  attributes: ["from", "entry", "navigationType"],
});

/** The part of its session history that a window may see: the run of entries of its origin around the present one. */
export class EntryList {
  readonly #scope: WindowScope;
  readonly #objects = new Map<string, NavigationHistoryEntry>();
  #all: NavigationHistoryEntry[] = [];
  #current: NavigationHistoryEntry | null = null;

  constructor(scope: WindowScope) {
    this.#scope = scope;
    this.update();
  }

  static of(scope: WindowScope): EntryList {
    return scope.once(EntryList, () => new EntryList(scope));
  }

  /** https://html.spec.whatwg.org/multipage/nav-history-apis.html#has-entries-and-events-disabled */
  get isDisabled(): boolean {
    const { state, isInitialAboutBlank, origin } = this.#scope.document;
    return state !== "active" || isInitialAboutBlank || origin.isOpaque;
  }

  get all(): readonly NavigationHistoryEntry[] {
    return this.isDisabled ? [] : this.#all;
  }

  get current(): NavigationHistoryEntry | null {
    return this.isDisabled ? null : this.#current;
  }

  isOfOwnOrigin({ documentState: { document } }: SessionHistoryEntry): boolean {
    return (
      document !== null &&
      !document.isInitialAboutBlank &&
      isSameOrigin(document.origin, this.#scope.document.origin)
    );
  }

  /** The window's one object for an entry, whether or not that is in the list. */
  objectFor(entry: SessionHistoryEntry): NavigationHistoryEntry {
    const id = (entry.navigationApiId ??= randomOf(this.#scope).uuid());
    return getOrCreate(this.#objects, id, () => new NavigationHistoryEntry(this.#scope, entry));
  }

  /** Catches up with the session history, and gives the entries that are gone from it. */
  update(): NavigationHistoryEntry[] {
    const { entries, activeEntry } = this.#scope.document.navigable;
    const before = this.#all;
    const index = entries.indexOf(activeEntry);
    const isForeign = (entry: SessionHistoryEntry) => entry !== activeEntry && !this.isOfOwnOrigin(entry);
    const start = entries.findLastIndex((entry, at) => at < index && isForeign(entry)) + 1;
    const end = entries.findIndex((entry, at) => at > index && isForeign(entry));
    this.#all = entries.slice(start, end < 0 ? undefined : end).map((entry) => this.objectFor(entry));
    this.#current = this.objectFor(activeEntry);
    const kept = new Set(this.#all);
    return before.filter((object) => !kept.has(object));
  }
}
