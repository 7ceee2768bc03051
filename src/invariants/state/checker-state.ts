import type { EventOf, ModelEvent } from "../../agent/events.ts";
import type { LogEntry } from "../../agent/log.ts";
import type { Settings } from "../../agent/settings.ts";
import { withoutCredentials } from "../../infra/url.ts";
import type { Clearing } from "./clearing.ts";
import { TrackedQuota } from "./quota.ts";
import type { TrackedPrerender, TrackedRecord } from "./speculation.ts";
import { TrackedStores } from "./stores.ts";
import type { TrackedFetch, TrackedHop } from "./traffic.ts";
import { type TrackedContext, type TrackedNavigation, Tree } from "./tree.ts";

/** What has changed since the last settled point, so that no check has to walk everything. */
export class Changes {
  readonly fetches: TrackedFetch[] = [];
  /** Those that were destroyed, cached or restored. */
  readonly contexts: TrackedContext[] = [];
  /** Those that began, were canceled, or may have nothing left to wait for. */
  readonly navigations: TrackedNavigation[] = [];
  readonly records: TrackedRecord[] = [];
  readonly prerenders: TrackedPrerender[] = [];

  get isEmpty(): boolean {
    const { fetches, contexts, navigations, records, prerenders } = this;
    return fetches.length + contexts.length + navigations.length + records.length + prerenders.length === 0;
  }
}

/** The checker's own account of a run, made from the log alone. Maps are keyed by the log's numbers. */
export class CheckerState {
  /** The scenario's choices for the agent. */
  readonly settings: Settings;
  readonly tree = new Tree();
  readonly quota = new TrackedQuota();
  readonly stores = new TrackedStores();
  readonly fetches = new Map<number, TrackedFetch>();
  readonly hops = new Map<number, TrackedHop>();
  readonly records = new Map<number, TrackedRecord>();
  readonly prerenders = new Map<number, TrackedPrerender>();
  /** The top-level documents that have not been destroyed. */
  readonly tops = new Set<TrackedContext>();
  changed = new Changes();
  now = 0;
  /** The verb of the step in hand. */
  verb = "";
  /** The last entry before the last settled point. */
  settledAt = -1;
  isOnline = true;
  hasQuit = false;
  /** Whether any Clear-Site-Data header was to be honoured. */
  hasCleared = false;
  /** The latest request to be sent. */
  sent: TrackedHop | null = null;
  /** The latest request whose response was taken in, and what that asks to have cleared if it is to be honoured. */
  received: TrackedHop | null = null;
  clearing: Clearing | null = null;
  /** A revalidation that has started, until the next entry says whose copy it is. */
  revalidation: TrackedFetch | null = null;
  /** A clearing waits for its response's own cookies, which it removes too. */
  #waiting: Clearing | null = null;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** The browser's stores, or with a record, those of its cross-site hops. */
  storesOf(isolatedIn: TrackedRecord | null): TrackedStores {
    return isolatedIn === null ? this.stores : (isolatedIn.stores ??= new TrackedStores());
  }

  cacheEntryFor({ isolatedIn, partition, url }: TrackedFetch): "stored" | "doomed" | "none" {
    return this.storesOf(isolatedIn).cacheEntry(
      partition,
      this.settings.cacheTransactions ? withoutCredentials(url) : url,
    );
  }

  /** Finds a fetch, and notes that it has changed. */
  touch(id: number): TrackedFetch | undefined {
    const fetch = this.fetches.get(id);
    if (fetch === undefined || fetch.isTouched) return fetch;
    fetch.isTouched = true;
    this.changed.fetches.push(fetch);
    return fetch;
  }

  receive(hop: TrackedHop, clearing: Clearing | null): void {
    this.received = hop;
    this.clearing = clearing;
    this.#waiting = clearing;
    this.hasCleared ||= clearing !== null;
  }

  /** Called before each entry is posted. */
  advance({ time, event }: LogEntry): void {
    this.now = time;
    if (this.#waiting === null || /^(cookie-|warning|explanation|call)/.test(event.type)) return;
    this.storesOf(this.#waiting.isolatedIn).doom(this.#waiting);
    this.#waiting = null;
  }

  /** Starts the next stretch between settled points. */
  turnPage(seq: number): void {
    this.settledAt = seq;
    if (this.changed.isEmpty) return;
    for (const fetch of this.changed.fetches) {
      fetch.isTouched = false;
      if (fetch.client?.document.state === "cached") fetch.client.document.parked.push(fetch);
    }
    this.changed = new Changes();
  }
}

/** How each type of event changes the state. */
export type Updates = {
  readonly [Type in ModelEvent["type"]]?: (
    books: CheckerState,
    event: EventOf<Type>,
    entry: LogEntry,
  ) => void;
};
