import type { EventOf, ModelEvent } from "../../agent/events.ts";
import type { LogEntry } from "../../agent/log.ts";
import type { Settings } from "../../agent/settings.ts";
import type { Clearing } from "./clearing.ts";
import { QuotaBooks } from "./quota.ts";
import type { PrerenderBook, RecordBook } from "./speculation.ts";
import { StoreBooks } from "./stores.ts";
import type { FetchBook, HopBook } from "./traffic.ts";
import { type ContextBook, type NavigationBook, Tree } from "./tree.ts";

/** What has changed since the last settled point, so that no check has to walk everything. */
export class Changes {
  readonly fetches: FetchBook[] = [];
  /** Those that were destroyed, cached or restored. */
  readonly contexts: ContextBook[] = [];
  /** Those that began, were canceled, or may have nothing left to wait for. */
  readonly navigations: NavigationBook[] = [];
  readonly records: RecordBook[] = [];
  readonly prerenders: PrerenderBook[] = [];

  get isEmpty(): boolean {
    const { fetches, contexts, navigations, records, prerenders } = this;
    return fetches.length + contexts.length + navigations.length + records.length + prerenders.length === 0;
  }
}

/** The checker's own account of a run, made from the log alone. Maps are keyed by the log's numbers. */
export class Books {
  /** The scenario's choices for the agent. */
  readonly settings: Settings;
  readonly tree = new Tree();
  readonly quota = new QuotaBooks();
  readonly stores = new StoreBooks();
  readonly fetches = new Map<number, FetchBook>();
  readonly hops = new Map<number, HopBook>();
  readonly records = new Map<number, RecordBook>();
  readonly prerenders = new Map<number, PrerenderBook>();
  /** The top-level documents that have not been destroyed. */
  readonly tops = new Set<ContextBook>();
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
  sent: HopBook | null = null;
  /** The latest request whose response was taken in, and what that asks to have cleared if it is to be honoured. */
  received: HopBook | null = null;
  clearing: Clearing | null = null;
  /** A revalidation that has started, until the next entry says whose copy it is. */
  revalidation: FetchBook | null = null;
  /** A clearing waits for its response's own cookies, which it removes too. */
  #waiting: Clearing | null = null;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** The browser's stores, or with a record, those of its cross-site hops. */
  storesOf(isolatedIn: RecordBook | null): StoreBooks {
    return isolatedIn === null ? this.stores : (isolatedIn.stores ??= new StoreBooks());
  }

  cacheEntryFor({ isolatedIn, partition, url }: FetchBook): "stored" | "doomed" | "none" {
    return this.storesOf(isolatedIn).cacheEntry(partition, url);
  }

  /** Finds a fetch, and notes that it has changed. */
  touch(id: number): FetchBook | undefined {
    const fetch = this.fetches.get(id);
    if (fetch === undefined || fetch.isTouched) return fetch;
    fetch.isTouched = true;
    this.changed.fetches.push(fetch);
    return fetch;
  }

  receive(hop: HopBook, clearing: Clearing | null): void {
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

/** How each type of event is entered in the books. */
export type Postings = {
  readonly [Type in ModelEvent["type"]]?: (books: Books, event: EventOf<Type>, entry: LogEntry) => void;
};
