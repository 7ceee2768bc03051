import type { Agent } from "../agent/agent.ts";
import { cachedDocuments } from "../navigables/records.ts";
import type { ClearScope } from "../storage/clear-site-data.ts";
import type { PrefetchRecord } from "./records.ts";

/** `scope` has the origin, and the partition that it asks from. */
clearPrefetchCache.spec = "https://wicg.github.io/nav-speculation/prefetch.html#clear-prefetch-cache";
export function clearPrefetchCache(ua: Agent, scope: ClearScope): void {
  // 1
  for (const prefetchRecord of ua.prefetchRecordsInClearScope(scope)) {
    if (prefetchRecord.prerenderingTraversable !== null) continue; // 1.2.3.1
    ua.cancelAndDiscardPrefetchRecord(prefetchRecord, prefetchRecord.owner, "cleared"); // 1.2.3.2
  }
}

clearPrerenderCache.spec = "https://wicg.github.io/nav-speculation/prerendering.html#clear-prerender-cache";
export function clearPrerenderCache(ua: Agent, scope: ClearScope): void {
  // 1.1 erratum: documents in the back/forward cache are visited too (clearing-skips-bfcache)
  // 1, 1.2, 1.2.1-1.2.3: these are the same in both specs
  for (const prefetchRecord of ua.prefetchRecordsInClearScope(scope)) {
    if (prefetchRecord.prerenderingTraversable === null) continue; // 1.2.3.1
    ua.cancelAndDiscardPrefetchRecord(prefetchRecord, prefetchRecord.owner, "cleared"); // 1.2.3.2
  }
}

/** The loops that both kinds of clearing share. What a record's own URL is does not matter. */
prefetchRecordsInClearScope.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#document-prefetch-records";
export function prefetchRecordsInClearScope(ua: Agent, scope: ClearScope): PrefetchRecord[] {
  const records: PrefetchRecord[] = [];
  // https://wicg.github.io/nav-speculation/prefetch.html#clear-prefetch-cache
  // 1
  for (const traversable of ua.tabs) {
    // 1.1 erratum: documents in the back/forward cache are visited too (clearing-skips-bfcache). Frames have no records
    const documents = [traversable.navigable.activeDocument, ...cachedDocuments(traversable)];
    // 1.2, 1.2.1
    for (const document of documents) {
      if (!ua.isDocumentInClearScope(document, scope)) continue; // 1.2.2
      records.push(...(document.speculation?.prefetchRecords ?? [])); // 1.2.3
    }
  }
  return records;
}
