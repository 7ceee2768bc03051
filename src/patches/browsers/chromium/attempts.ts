import type { Replacements } from "../../../agent/patch.ts";
import type { Document } from "../../../navigables/records.ts";
import { logSkipped } from "../../../speculation/skipped.ts";

declare module "../../../speculation/records.ts" {
  interface Speculation {
    /** Under the `chromium` patch, the kind and URL of each load that was tried. */
    tried?: Set<string>;
  }
}

function triedBy({ speculation }: Document): Set<string> {
  return speculation ? (speculation.tried ??= new Set()) : new Set();
}

function forget(document: Document, isForgotten: (key: string) => boolean): void {
  for (const key of triedBy(document)) if (isForgotten(key)) triedBy(document).delete(key);
}

/** Chromium tries each candidate once, however that ends, for as long as a rule wants it. */
export const attempts: Replacements = (base) => ({
  runSpeculationPass(ua, document) {
    if (triedBy(document).size > 0) {
      const wanted = new Set(
        ua.collectCandidates(document).map(({ rule, url }) => `${rule.kind} ${url.href}`),
      );
      forget(document, (key) => !wanted.has(key));
    }
    base.runSpeculationPass(ua, document);
  },

  enactCandidateGroup(ua, document, group) {
    const [{ rule, url }] = group;
    const key = `${rule.kind} ${url.href}`;
    if (document.visibility === "hidden") return logSkipped(ua, document, rule.kind, url, "not-due");
    if (triedBy(document).has(key)) return logSkipped(ua, document, rule.kind, url, "duplicate");
    triedBy(document).add(key);
    base.enactCandidateGroup(ua, document, group);
  },

  /** A page that is shown again, or comes back from the back/forward cache, has a pass. */
  updateVisibilityState(ua, document, visibility) {
    base.updateVisibilityState(ua, document, visibility);
    if (visibility === "visible") ua.considerSpeculativeLoads(document);
  },

  /** The prerendered pages go, and their responses stay. */
  enterBfcache(ua, document) {
    for (const { prerender } of document.speculation?.records ?? [])
      if (prerender) ua.destroyPrerender(prerender, "owner-inactive");
    forget(document, (key) => key.startsWith("prerender"));
    base.enterBfcache(ua, document);
  },

  removePrefetchRecord(ua, record, trigger) {
    if (trigger === "expire") triedBy(record.owner).delete(`prefetch ${record.url.href}`);
    base.removePrefetchRecord(ua, record, trigger);
  },

  /** An evicted prerender serves as a prefetch, and an ongoing prefetch is not aborted to make room. */
  evictPrefetchRecord(ua, record) {
    const { owner, prerender, state, url } = record;
    if (prerender === null && state !== "completed") return;
    triedBy(owner).delete(`${prerender ? "prerender" : "prefetch"} ${url.href}`);
    if (prerender) ua.destroyPrerender(prerender, "evicted");
    else base.evictPrefetchRecord(ua, record);
  },

  /** A prerender that is still fetching loses its response too. */
  clearPrefetchCache(ua, scope) {
    for (const { navigable } of ua.tabs) {
      for (const {
        documentState: { document },
      } of navigable.entries) {
        if (document && ua.isDocumentInClearScope(document, scope))
          forget(document, (key) => key.startsWith("prefetch"));
      }
    }
    for (const record of ua.prefetchRecordsInClearScope(scope))
      if (record.state === "ongoing") ua.discardPrefetchRecord(record, "cleared");
    base.clearPrefetchCache(ua, scope);
  },
});
