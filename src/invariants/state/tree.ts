import type { EventOf } from "../../agent/events.ts";
import { isSameOrigin, isSameSite, type Origin } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import { Family } from "./quota.ts";
import type { TrackedPrerender, TrackedRecord } from "./speculation.ts";
import type { TrackedFetch } from "./traffic.ts";

/** A tab or a frame. */
export interface TrackedNavigable {
  readonly created: EventOf<"navigable-created">;
  /** The document that holds its element. */
  readonly parent: TrackedContext | null;
  /** Whether the user opened it. Any other tab may have inherited a sandbox, which the log does not show. */
  readonly isUsersOwn: boolean;
  /** Every document that it has had, oldest first. */
  readonly documents: TrackedContext[];
  active: TrackedContext | null;
  /** The document that was active before that one. */
  previous: TrackedContext | null;
  /** Its latest navigation, ongoing or not. */
  navigation: TrackedNavigation | null;
  /** For a hidden tab, until it is activated. */
  prerender: TrackedPrerender | null;
  isDestroyed: boolean;
}

export interface TrackedNavigation {
  readonly started: EventOf<"navigation-started">;
  readonly navigable: TrackedNavigable;
  readonly source: TrackedContext | null;
  /** The source's live prefetch records as it began. */
  readonly records: readonly TrackedRecord[];
  state: "ongoing" | "committed" | "canceled";
  /** Its own fetch, or that of the prefetch record that it used. */
  fetch: TrackedFetch | null;
  used: TrackedRecord | null;
  /** Whether it waits for a prerender's activation. */
  isHeld: boolean;
}

/** A document or a worker. */
export class TrackedContext {
  readonly id: number;
  readonly origin: Origin;
  /** The document above it, or what created this worker. */
  readonly parent: TrackedContext | null;
  readonly top: TrackedContext;
  /** Itself, or for a worker, the document that it came from. */
  readonly document: TrackedContext;
  /** A service worker, or its registration. It takes its partition from its parent, and nothing else. */
  readonly isServiceWorker: boolean;
  readonly hasCrossSiteAncestor: boolean;
  readonly features: readonly string[];
  readonly family: Family;
  readonly frames: TrackedNavigable[] = [];
  /** Every fetch whose client it is. */
  readonly fetches: TrackedFetch[] = [];
  /** The fetches that changed while it was in the back/forward cache, to be looked at again when it is back. */
  readonly parked: TrackedFetch[] = [];
  /** Its live prefetch records. A change makes a new list. */
  records: readonly TrackedRecord[] = [];
  url: Url;
  navigable: TrackedNavigable;
  state: "active" | "cached" | "destroyed" = "active";
  /** The fetch that brought it. */
  load: TrackedFetch | null = null;

  constructor(
    event: EventOf<"document-created" | "worker-created" | "registration-created">,
    navigable: TrackedNavigable,
    parent: TrackedContext | null,
  ) {
    const isDocument = event.type === "document-created";
    const isRegistration = event.type === "registration-created";
    this.isServiceWorker = isRegistration || (!isDocument && event.kind === "service-worker");
    this.id = isDocument ? event.document : isRegistration ? event.registration : event.worker;
    this.features = isDocument ? event.features : [];
    this.origin = event.origin;
    this.url = isRegistration ? event.scope : event.url;
    this.navigable = navigable;
    this.parent = parent;
    this.top = parent?.top ?? this;
    this.document = isDocument || this.isServiceWorker ? this : (parent?.document ?? this);
    this.hasCrossSiteAncestor =
      parent !== null && (parent.hasCrossSiteAncestor || !isSameSite(this.origin, this.top.origin));
    this.family =
      parent && !this.isServiceWorker && isSameOrigin(parent.origin, this.origin)
        ? parent.family
        : new Family(this);
  }

  /** Whether its tasks are sure to run. */
  get isRunning(): boolean {
    return this.state === "active" && this.document.state === "active";
  }

  get isPrerendering(): boolean {
    return !this.isServiceWorker && this.top.navigable.prerender !== null;
  }

  get label(): string {
    if (this.isServiceWorker) return `the service worker ${this.url.href}`;
    return `${this.url.href} in ${this.document === this ? "" : "a worker of "}${this.navigable.created.name}`;
  }
}

/** Tabs, frames, documents, workers and navigations, by their numbers in the log. */
export class Tree {
  readonly navigables = new Map<number, TrackedNavigable>();
  readonly contexts = new Map<number, TrackedContext>();
  readonly navigations = new Map<number, TrackedNavigation>();

  addNavigable(created: EventOf<"navigable-created">, isUsersOwn: boolean): void {
    const parent = this.contexts.get(created.parent ?? 0) ?? null;
    const navigable: TrackedNavigable = {
      created,
      parent,
      isUsersOwn,
      documents: [],
      active: null,
      previous: null,
      navigation: null,
      prerender: null,
      isDestroyed: false,
    };
    parent?.frames.push(navigable);
    this.navigables.set(created.navigable, navigable);
  }

  addDocument(event: EventOf<"document-created">): void {
    const navigable = this.navigables.get(event.navigable);
    if (navigable === undefined) return;
    const document = new TrackedContext(event, navigable, navigable.parent);
    document.load = navigable.navigation?.fetch ?? null;
    navigable.documents.push(document);
    this.contexts.set(document.id, document);
  }

  addWorker(event: EventOf<"worker-created">): void {
    const owner = this.contexts.get(event.owner);
    if (owner) this.contexts.set(event.worker, new TrackedContext(event, owner.navigable, owner));
  }

  addRegistration(event: EventOf<"registration-created">): void {
    const client = this.contexts.get(event.client);
    if (client) this.contexts.set(event.registration, new TrackedContext(event, client.navigable, client));
  }

  /** A prerendered document moves to the tab that it is activated in. */
  activate(event: EventOf<"document-activated">): TrackedContext | undefined {
    const navigable = this.navigables.get(event.navigable);
    const document = this.contexts.get(event.document);
    if (navigable === undefined || document === undefined) return undefined;
    if (document.navigable !== navigable) navigable.documents.push(document);
    document.navigable = navigable;
    navigable.previous = navigable.active;
    navigable.active = document;
    return document;
  }

  addNavigation(started: EventOf<"navigation-started">): TrackedNavigation | undefined {
    const navigable = this.navigables.get(started.navigable);
    if (navigable === undefined) return undefined;
    const source = this.contexts.get(started.source ?? 0) ?? null;
    navigable.navigation = {
      started,
      navigable,
      source,
      records: source?.records ?? [],
      state: "ongoing",
      fetch: null,
      used: null,
      isHeld: false,
    };
    this.navigations.set(started.navigation, navigable.navigation);
    return navigable.navigation;
  }
}
