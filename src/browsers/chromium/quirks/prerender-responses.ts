import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { Url } from "../../../infra/url.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import type { Document } from "../../../navigables/records.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";
import { recordChange } from "../../../speculation/waiting.ts";
import { isServable } from "./ledger.ts";
import { isBeingRead } from "./prefetch-serving.ts";
import { isQueued } from "./prerender.ts";

/** The prefetch that would serve a navigation to the URL at once. */
export function readyResponse(ua: Agent, owner: Document, url: Url): PrefetchRecord | null {
  const records = owner.speculation?.records.filter((record) => isServable(record) && !isBeingRead(record));
  return ua.findMatchingCompletePrefetchRecord(records ?? [], url);
}

/** A prerendered page looks among all of its owner's prefetches, as any navigation does. */
export const prerenderResponses: Replacements = (base) => ({
  /** If none matches, a page whose record is hollow asks the server itself. */
  *obtainResultFromPrefetch(ua, navigation) {
    const { prerender } = navigation.navigable.tab;
    if (prerender?.state !== "loading") return yield* base.obtainResultFromPrefetch(ua, navigation);
    const { record } = prerender;
    while (isQueued(prerender) && isOngoing(navigation)) yield recordChange(navigation, record);
    const ready = isOngoing(navigation) ? readyResponse(ua, record.owner, record.url) : null;
    if (ready) return ua.createResultFromPrefetchRecord(navigation, ready);
    while (record.state === "ongoing" && isOngoing(navigation)) yield recordChange(navigation, record);
    return record.isHollow ? null : yield* base.obtainResultFromPrefetch(ua, navigation);
  },
});
