import type { Agent } from "../../agent/agent.ts";
import { createRequest } from "../../fetch/request.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { plural } from "../../infra/numbers.ts";
import type { Origin } from "../../infra/origin.ts";
import { type Document, inclusiveDescendantDocuments, parentDocument } from "../../navigables/records.ts";
import type { FrameState } from "../../report/html/data.ts";
import { type Pool, poolOf, sum } from "../../session/quota-tree.ts";

const MOST_ORIGINS = 6;

type Frame = Omit<FrameState, "from" | "until">;

function remarksOn(ua: Agent, document: Document): string[] {
  const { container, tab } = document.navigable;
  const grant = ua.deferredFetchGrant(document);
  const remarks = [
    container === null && (tab.prerender ? "prerendering" : tab.visibility === "hidden" && "hidden"),
    document.isErrorPage && "error page",
    document.source !== "network" && `from ${document.source}`,
    grant !== "none" && `${grant} quota`,
    !ua.isFetchLaterExposed(document.environment) && "no fetchLater",
  ];
  return remarks.filter((remark) => remark !== false);
}

function keepaliveOf(ua: Agent, { environment, url }: Document): Frame["keepalive"] {
  const { fetchGroup } = environment;
  const used = ua.inflightKeepaliveBytes(fetchGroup, createRequest(url, environment));
  return { size: ua.constants.keepaliveQuota, used };
}

/** A frame is kept anew whenever it changes, so a list that grew with each step would cost the square. */
function heldBy(ua: Agent, document: Document): Frame["held"] {
  const byOrigin = new Map<string, { origin: Origin; bytes: number }>();
  for (const record of document.environment.fetchGroup.deferredRecords) {
    const { origin } = record.request.urlList[0];
    getOrCreate(byOrigin, origin.serialized, () => ({ origin, bytes: 0 })).bytes +=
      ua.quotaChargedForRecord(record);
  }
  const all = [...byOrigin.values()].filter(({ bytes }) => bytes > 0);
  const rest =
    all.length > MOST_ORIGINS ? all.sort((a, b) => b.bytes - a.bytes).splice(MOST_ORIGINS - 1) : [];
  const named = all.map(
    ({ origin, bytes }) =>
      [origin.serialized, bytes, ua.availableDeferredFetchQuota(document, origin)] as const,
  );
  if (rest.length === 0) return named;
  return [...named, [plural(rest.length, "other origin"), sum(rest.map(({ bytes }) => bytes))]];
}

/** The frame trees after each step. Quotas are asked of the model, since a patch may count them its own way. */
export class FrameHistory {
  readonly states: FrameState[] = [];
  /** The states that still hold, by their JSON. */
  #present = new Map<string, FrameState>();
  /** Once the model's answer has not been what its pools leave, a later match is mere chance. */
  #hasPools = true;

  record(ua: Agent, step: number, hasQuit: boolean): void {
    const next = new Map<string, FrameState>();
    for (const frame of hasQuit ? [] : this.#framesOf(ua)) {
      const key = JSON.stringify(frame);
      next.set(key, this.#present.get(key) ?? this.#begin(frame, step));
    }
    for (const [key, state] of this.#present) if (!next.has(key)) state.until = step;
    this.#present = next;
  }

  #framesOf(ua: Agent): Frame[] {
    const pools = new Map<Document, Pool>();
    const documents = ua.tabs.flatMap(({ navigable }) =>
      inclusiveDescendantDocuments(navigable.activeDocument),
    );
    return documents.map((document) => {
      const control = ua.deferredFetchControlDocument(document);
      const { left, ...own } = getOrCreate(pools, control, () => poolOf(ua, control));
      const free = ua.availableDeferredFetchQuota(document, null);
      this.#hasPools &&= free === left;
      const pool = control === document ? own : { of: control.navigable.name };
      return {
        id: document.id,
        parent: parentDocument(document)?.id ?? null,
        name: document.navigable.name,
        url: document.url.href,
        remarks: remarksOn(ua, document),
        free,
        pool: this.#hasPools ? pool : null,
        held: heldBy(ua, document),
        keepalive: keepaliveOf(ua, document),
      };
    });
  }

  #begin(frame: Frame, from: number): FrameState {
    const state = { ...frame, from, until: null };
    this.states.push(state);
    return state;
  }
}
