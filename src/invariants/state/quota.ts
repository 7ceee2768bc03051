import type { Agent } from "../../agent/agent.ts";
import type { EventOf } from "../../agent/events.ts";
import type { Reservation } from "../../fetch/deferred/records.ts";
import { isSameOrigin } from "../../infra/origin.ts";
import { inclusiveDescendantDocuments } from "../../navigables/records.ts";
import type { TrackedContext, TrackedNavigable, Tree } from "./tree.ts";

/** The standard's figures. They stand here again so that a model with other ones is caught. */
export const quotas = { tab: 655_360, top: 524_288, origin: 65_536, normal: 65_536, minimal: 8_192 } as const;

/** Documents that share one pool of deferred-fetch quota. */
export class Family {
  readonly control: TrackedContext;
  /** What its control document's element had reserved when the document arrived. */
  grant: Reservation = "none";
  /** The lengths of its pending requests. */
  pending = 0;
  /** How many of its frames hold the normal quota. */
  normalFrames = 0;
  /** Whether any frame of it was sent to its origin or given `allow`. */
  mayHaveDelegated = false;
  /** The pool that the model claimed at the last audit. */
  claimed = 0;
  #pendingByOrigin: Map<string, number> | null = null;

  constructor(control: TrackedContext) {
    this.control = control;
  }

  get base(): number {
    const { features, parent } = this.control;
    const hasNormal = features.includes("deferred-fetch");
    const hasMinimal = features.includes("deferred-fetch-minimal");
    if (parent === null) return hasNormal ? (hasMinimal ? quotas.top : quotas.tab) : 0;
    if (this.grant === "normal" && hasNormal) return quotas.normal;
    return this.grant === "minimal" && hasMinimal ? quotas.minimal : 0;
  }

  get pool(): number {
    return Math.max(0, this.base - this.normalFrames * quotas.normal - this.pending);
  }

  pendingTo(origin: string): number {
    return this.#pendingByOrigin?.get(origin) ?? 0;
  }

  charge(origin: string, length: number): void {
    this.pending += length;
    (this.#pendingByOrigin ??= new Map()).set(origin, this.pendingTo(origin) + length);
  }
}

export interface TrackedDeferred {
  readonly queued: EventOf<"deferred-queued">;
  readonly client: TrackedContext;
  /** Its total request length, counted afresh. */
  readonly length: number;
  /** When its `activateAfter` elapses, or Infinity. */
  readonly due: number;
  isPending: boolean;
  isAborted: boolean;
  /** How many fetches it has started. */
  starts: number;
}

/** What the families under one top-level document hold between them. */
export interface TabAccount {
  readonly top: TrackedContext;
  pending: number;
  /** How many nested families without `deferred-fetch` have pending requests. */
  minimalUsers: number;
  /** The active families at the last audit, the top-level one first. */
  families: Family[];
  /** The changes so far, and since the last audit. */
  changes: number;
  unaudited: number;
}

interface FrameAccount {
  reservation: Reservation;
  holdsNormal: boolean;
}

/** An audit takes time in line with the tab's size, so a tab with a longer history than this is audited less often. */
const changesPerAudit = 256;

function totalLength({ url, referrer, headers, bodyLength }: EventOf<"deferred-queued">): number {
  let length = url.hrefWithoutFragment.length + (bodyLength ?? 0);
  if (referrer !== "no-referrer")
    length += referrer === "client" ? "about:client".length : referrer.href.length;
  for (const { name, value } of headers.all) length += name.length + value.length;
  return length;
}

export class TrackedQuota {
  readonly deferred = new Map<number, TrackedDeferred>();
  /** The tabs whose families have a fresh `claimed` at this settled point. */
  audited: readonly TabAccount[] = [];
  readonly #tabs = new Map<TrackedContext, TabAccount>();
  readonly #frames = new Map<TrackedNavigable, FrameAccount>();
  #changed: TabAccount[] = [];

  tabOf({ top }: TrackedContext): TabAccount {
    let tab = this.#tabs.get(top);
    if (tab === undefined) {
      tab = { top, pending: 0, minimalUsers: 0, families: [], changes: 0, unaudited: 0 };
      this.#tabs.set(top, tab);
    }
    return tab;
  }

  queue(queued: EventOf<"deferred-queued">, client: TrackedContext, now: number): void {
    const due = now + (queued.activateAfter ?? Number.POSITIVE_INFINITY);
    const length = totalLength(queued);
    const record = { queued, client, length, due, isPending: true, isAborted: false, starts: 0 };
    this.deferred.set(queued.deferred, record);
    this.#charge(record, length);
  }

  move(id: number, state: string): void {
    const record = this.deferred.get(id);
    if (record === undefined) return;
    if (record.isPending) this.#charge(record, -record.length);
    record.isPending = false;
    record.isAborted ||= state === "aborted";
  }

  reserve(frame: TrackedNavigable, { reservation, allow }: EventOf<"quota-reserved">): void {
    const { parent, navigation } = frame;
    if (parent === null) return;
    const isSentHome = navigation !== null && isSameOrigin(navigation.started.url.origin, parent.origin);
    parent.family.mayHaveDelegated ||= allow !== null || isSentHome;
    const account = this.#frames.get(frame);
    if (account === undefined) this.#frames.set(frame, { reservation, holdsNormal: false });
    else account.reservation = reservation;
    this.recount(frame);
  }

  activate(document: TrackedContext): void {
    const { family, navigable } = document;
    const account = this.#frames.get(navigable);
    if (family.control === document) family.grant = account?.reservation ?? "none";
    else if (account) account.reservation = "none";
    if (navigable.parent !== null) this.recount(navigable);
    else if (!document.origin.isOpaque) this.#touch(document);
  }

  /** Brings a frame's charge up to date with its reservation, its document and whether it still exists. */
  recount(frame: TrackedNavigable): void {
    const { parent, active, isDestroyed } = frame;
    const account = this.#frames.get(frame);
    if (parent === null || account === undefined) return;
    const grant = active?.family.control === active ? active.family.grant : "none";
    const holdsNormal = !isDestroyed && (account.reservation === "normal" || grant === "normal");
    parent.family.normalFrames += Number(holdsNormal) - Number(account.holdsNormal);
    account.holdsNormal = holdsNormal;
    this.#touch(parent);
  }

  /** Asks the model for the pools of the tabs that have changed. */
  audit(ua: Agent, tree: Tree, isLast: boolean): void {
    if (this.#changed.length === 0 && this.audited.length === 0) return;
    const [audited, postponed]: [TabAccount[], TabAccount[]] = [[], []];
    for (const tab of this.#changed) {
      if (tab.top.state !== "active") tab.unaudited = 0;
      else if (isLast || tab.unaudited * changesPerAudit >= tab.changes) audited.push(tab);
      else postponed.push(tab);
    }
    for (const tab of audited) auditTab(ua, tree, tab);
    this.audited = audited;
    this.#changed = postponed;
  }

  #charge({ client, queued }: TrackedDeferred, length: number): void {
    const { family } = client;
    const tab = this.#touch(client);
    const wasUser = family.pending > 0;
    family.charge(queued.url.origin.key, length);
    tab.pending += length;
    if (family.control.parent === null || family.control.features.includes("deferred-fetch")) return;
    tab.minimalUsers += Number(family.pending > 0) - Number(wasUser);
  }

  #touch(document: TrackedContext): TabAccount {
    const tab = this.tabOf(document);
    tab.changes++;
    if (tab.unaudited++ === 0) this.#changed.push(tab);
    return tab;
  }
}

function auditTab(ua: Agent, tree: Tree, tab: TabAccount): void {
  const top = ua.tabs.findLast(({ navigable }) => navigable.activeDocument.id === tab.top.id);
  tab.unaudited = 0;
  tab.families = [];
  for (const document of top ? inclusiveDescendantDocuments(top.navigable.activeDocument) : []) {
    const family = tree.contexts.get(document.id)?.family;
    if (family?.control.id !== document.id) continue;
    family.claimed = ua.availableDeferredFetchQuota(document, null);
    tab.families.push(family);
  }
}
