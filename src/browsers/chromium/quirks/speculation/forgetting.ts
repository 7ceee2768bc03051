import type { Agent } from "../../../../agent/agent.ts";
import type { ReasonCode } from "../../../../agent/reasons.ts";
import type { Document } from "../../../../navigables/records.ts";
import type { PrefetchRecord, Prerender } from "../../../../speculation/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { closeNetwork } from "./isolation.ts";
import { attemptsOf, keyOf, pageKey } from "./records.ts";

/** Forgets a prefetch, so that it can be tried again. A page that was made from it stays. */
export function forget(ua: Agent, record: PrefetchRecord, reason: ReasonCode): void {
  const { enacted, prefetches } = attemptsOf(record.owner);
  prefetches.delete(record.url.href);
  enacted.delete(keyOf("prefetch", record.url));
  if (record.isPageOnly || record.prerenderingTraversable?.state === "ready") record.isPageOnly = true;
  else ua.cancelAndDiscardPrefetchRecord(record, record.owner, reason);
  closeNetwork(record);
}

/** Forgets a page, so that it can be tried again. Its response stays. */
export function forgetPage(ua: Agent, key: string, prerender: Prerender, reason: ReasonCode): void {
  const { enacted, prerenders } = attemptsOf(prerender.record.owner);
  prerenders.delete(key);
  enacted.delete(keyOf("prerender", prerender.record.url));
  ua.destroyPrerender(prerender, reason);
}

export function forgetUnwanted(ua: Agent, document: Document): void {
  const { prefetches, prerenders } = attemptsOf(document);
  const candidates = ua.collectCandidates(document);
  const wanted = new Set(candidates.map(({ rule, url }) => keyOf(rule.kind, url)));
  const pages = new Set(candidates.filter(({ rule }) => rule.kind === "prerender").map(pageKey));
  for (const record of prefetches.values()) {
    if (record.candidate.rule.kind === "prefetch" && !wanted.has(keyOf("prefetch", record.url)))
      forget(ua, record, "no-longer-wanted");
  }
  for (const [key, prerender] of prerenders) {
    if (pages.has(key) || prerender === null || prerender.state === "destroyed") continue;
    const prefetch = prefetches.get(prerender.record.url.href);
    forgetPage(ua, key, prerender, "no-longer-wanted");
    if (prefetch?.candidate.rule.kind === "prerender") forget(ua, prefetch, "no-longer-wanted");
  }
}

const endInBfcache: Quirk = {
  id: "prerenders-end-in-bfcache",
  summary:
    "A page that enters the back/forward cache loses its prerendered pages, and makes them again from their responses when it returns.",
  source: "observed",
  needs: ["speculation-tried-once"],
  algorithms: (base) => ({
    enterBfcache(ua, document) {
      for (const { prerenderingTraversable } of [...(document.speculation?.prefetchRecords ?? [])])
        if (prerenderingTraversable) ua.destroyPrerender(prerenderingTraversable, "owner-inactive");
      document.speculation?.attempts?.prerenders.clear();
      base.enterBfcache(ua, document);
    },

    reactivateDocument(ua, root) {
      base.reactivateDocument(ua, root);
      if (root.speculation === null) return;
      attemptsOf(root).isDirty = true;
      ua.considerSpeculativeLoads(root);
    },
  }),
};

const clearing: Quirk = {
  id: "prefetch-clearing-reaches-prerenders",
  summary:
    '`Clear-Site-Data: "prefetchCache"` also takes the response of a prerender, which ends one that is still being fetched.',
  source: "observed",
  needs: ["speculation-tried-once"],
  breaks: { "clear-is-confined": '"prefetchCache" can end a prerender' },
  algorithms: () => ({
    clearPrefetchCache(ua, scope) {
      for (const {
        documentState: { document },
      } of ua.tabs.flatMap(({ navigable }) => navigable.entries)) {
        if (!document?.speculation || !ua.isDocumentInClearScope(document, scope)) continue;
        for (const record of attemptsOf(document).prefetches.values()) forget(ua, record, "cleared");
      }
    },
  }),
};

export const forgetting = [endInBfcache, clearing];
