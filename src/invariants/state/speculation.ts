import type { EventOf } from "../../agent/events.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import type { Url } from "../../infra/url.ts";
import {
  areEquivalent,
  parseSearchVariance,
  type SearchVariance,
} from "../../speculation/search-variance.ts";
import type { TrackedStores } from "./stores.ts";
import type { TrackedFetch } from "./traffic.ts";
import type { TrackedContext, TrackedNavigable, TrackedNavigation } from "./tree.ts";

export interface TrackedPrerender {
  readonly started: EventOf<"prerender-started">;
  readonly owner: TrackedContext;
  /** Null when its record was never listed. */
  readonly record: TrackedRecord | null;
  readonly navigable: TrackedNavigable;
  state: string;
  /** The navigations of its frames that wait for its activation. */
  readonly held: TrackedNavigation[];
}

export function isLivePrerender({ state }: TrackedPrerender): boolean {
  return state === "loading" || state === "ready";
}

/** A prefetch record. */
export class TrackedRecord {
  readonly started: EventOf<"prefetch-started">;
  readonly owner: TrackedContext;
  state = "ongoing";
  fetch: TrackedFetch | null = null;
  /** Its live prerender. */
  prerender: TrackedPrerender | null = null;
  /** The URL and the headers of each response that it has been given. */
  readonly chain: Url[] = [];
  readonly headers: HeaderList[] = [];
  /** The first response's No-Vary-Search. */
  variance: SearchVariance | null = null;
  /** The last moment at which it can serve without a prerender. */
  expiry = Number.POSITIVE_INFINITY;
  /** Whether the real jar had cookies for a cross-site hop as its response came. */
  hadCookieConflict = false;
  /** The cookies and the cache of its cross-site hops. */
  stores: TrackedStores | null = null;
  /** Whether its fetch was canceled under it. */
  wasCutOff = false;
  /** How many reasons have been given for its loss. */
  reasons = 0;

  constructor(started: EventOf<"prefetch-started">, owner: TrackedContext) {
    this.started = started;
    this.owner = owner;
  }

  get isListed(): boolean {
    return this.state === "ongoing" || this.state === "completed";
  }

  get isLost(): boolean {
    return this.state === "discarded" || this.state === "expired";
  }

  isLiveAt(now: number): boolean {
    return this.isListed && (now <= this.expiry || this.prerender !== null);
  }

  /** By its hint until it has a response. */
  matches(url: Url): boolean {
    return areEquivalent(this.started.url, url, this.variance ?? this.started.hint);
  }

  receive({ url, headers }: EventOf<"fetch-responded">): void {
    this.variance ??= parseSearchVariance(headers.get("no-vary-search") ?? "");
    this.chain.push(url);
    this.headers.push(headers);
  }

  get label(): string {
    return `the prefetch of ${this.started.url.href}`;
  }
}
