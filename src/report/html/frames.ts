import type { Agent } from "../../agent/agent.ts";
import { describeQuotaHolders } from "../../fetch/deferred/holders.ts";
import type { QuotaHolder } from "../../fetch/deferred/records.ts";
import { type Document, inclusiveDescendantDocuments, parentDocument } from "../../navigables/records.ts";
import { plural } from "../style.ts";
import type { FrameState } from "./data.ts";

const MOST_ORIGINS = 6;

type Frame = Omit<FrameState, "from" | "until">;

function remarksOn(document: Document, { grant }: QuotaHolder): string[] {
  const { container, tab } = document.navigable;
  const remarks = [
    container === null && (tab.prerender ? "prerendering" : tab.visibility === "hidden" && "hidden"),
    document.isErrorPage && "error page",
    document.source !== "network" && `from ${document.source}`,
    grant !== "none" && `${grant} quota`,
  ];
  return remarks.filter((remark) => remark !== false);
}

function poolOf(ua: Agent, document: Document, { pool }: QuotaHolder): Frame["pool"] {
  const lent = ua
    .deferredFetchFamily(document)
    .flatMap(({ containers }) => containers)
    .reduce((sum, container) => sum + ua.quotaChargedForContainer(container), 0);
  return { size: ua.baseDeferredFetchQuota(document), free: pool, lent };
}

function keepaliveOf(ua: Agent, { environment }: Document): Frame["keepalive"] {
  let used = 0;
  for (const { request, controller } of environment.fetchGroup.records) {
    if (request.keepaliveAdmitted && controller.state === "ongoing") used += request.body?.length ?? 0;
  }
  return { size: ua.constants.keepaliveQuota, used };
}

/** A frame is kept anew whenever it changes, so a list that grew with each step would cost the square. */
function largest(pending: Frame["pending"]): Frame["pending"] {
  if (pending.length <= MOST_ORIGINS) return pending;
  const sorted = pending.toSorted(([, a], [, b]) => b - a);
  const rest = sorted.splice(MOST_ORIGINS - 1);
  return [...sorted, [plural(rest.length, "other origin"), rest.reduce((sum, [, bytes]) => sum + bytes, 0)]];
}

function frameOf(ua: Agent, document: Document, holder: QuotaHolder): Frame {
  const ownsPool = ua.deferredFetchControlDocument(document) === document;
  return {
    id: document.id,
    parent: parentDocument(document)?.id ?? null,
    name: holder.name,
    url: document.url.href,
    remarks: remarksOn(document, holder),
    shares: ownsPool ? null : holder.control,
    pool: ownsPool ? poolOf(ua, document, holder) : { size: 0, free: 0, lent: 0 },
    pending: largest(holder.pending),
    keepalive: keepaliveOf(ua, document),
  };
}

function framesOf(ua: Agent): Frame[] {
  return ua.tabs.flatMap(({ navigable: { activeDocument } }) => {
    const holders = describeQuotaHolders(ua, activeDocument);
    return inclusiveDescendantDocuments(activeDocument).map((document, index) =>
      frameOf(ua, document, holders[index] as QuotaHolder),
    );
  });
}

/** The frame trees after each step. Quotas are asked of the model, since a patch may count them its own way. */
export class FrameHistory {
  readonly states: FrameState[] = [];
  /** The states that still hold, by their JSON. */
  #present = new Map<string, FrameState>();

  record(ua: Agent, step: number, hasQuit: boolean): void {
    const next = new Map<string, FrameState>();
    for (const frame of hasQuit ? [] : framesOf(ua)) {
      const key = JSON.stringify(frame);
      next.set(key, this.#present.get(key) ?? this.#begin(frame, step));
    }
    for (const [key, state] of this.#present) if (!next.has(key)) state.until = step;
    this.#present = next;
  }

  #begin(frame: Frame, from: number): FrameState {
    const state = { ...frame, from, until: null };
    this.states.push(state);
    return state;
  }
}
