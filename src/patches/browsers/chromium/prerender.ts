import type { Replacements } from "../../../agent/patch.ts";
import { isOngoing } from "../../../navigables/navigation-record.ts";
import type { Prerender } from "../../../speculation/records.ts";
import { recordChange } from "../../../speculation/waiting.ts";

/** Pages are prerendered one at a time, though all their responses are fetched at once. */
function isQueued({ id, state, record }: Prerender): boolean {
  const isAhead = (other: Prerender | null) => other?.state === "loading" && other.id < id;
  return (
    state === "loading" && !!record.owner.speculation?.records.some(({ prerender }) => isAhead(prerender))
  );
}

export const prerender: Replacements = (base) => ({
  findMatchingPrerenders(ua, navigation) {
    if (navigation.source === null || navigation.navigable.tab.visibility === "hidden") return [];
    return base.findMatchingPrerenders(ua, navigation).filter((match) => !isQueued(match));
  },

  *obtainResultFromPrefetch(ua, navigation) {
    const { prerender } = navigation.navigable.tab;
    while (prerender && isQueued(prerender) && isOngoing(navigation))
      yield recordChange(navigation, prerender.record);
    return yield* base.obtainResultFromPrefetch(ua, navigation);
  },

  /** A cross-site prerender is requested. It fails at its response, which stays as a prefetch. */
  checkPrerenderCandidate: () => null,

  /** One that is over the limit, or in a popup, is fetched all the same. */
  startPrerender(ua, owner, group, existing) {
    base.startPrerender(ua, owner, group, existing);
    const immediate = ua.recordsUnderLimit(owner, "prerender", true);
    const newest = (existing ?? owner.speculation?.records.at(-1))?.prerender;
    if (newest && owner.navigable.tab.opener !== null) ua.destroyPrerender(newest, "owner-has-opener");
    if (newest && immediate.length > ua.settings.immediatePrerenderLimit)
      ua.destroyPrerender(newest, "over-limit");
  },

  /** A page needs a prerender rule, and so does a response that was fetched for one. */
  isStillBeingSpeculated(ua, record, candidates) {
    const kinds = candidates.filter(({ url }) => url.href === record.url.href).map(({ rule }) => rule.kind);
    if (kinds.includes("prerender")) return true;
    if (kinds.length === 0 || record.candidate.rule.kind === "prerender") return false;
    if (record.prerender) ua.destroyPrerender(record.prerender, "no-longer-wanted");
    return true;
  },

  /** A frame that waited for activation is still labelled. */
  createNavigationRequest(ua, navigation) {
    const request = base.createNavigationRequest(ua, navigation);
    if (navigation.navigable.tab.prerender !== null) request.headers.set("Sec-Purpose", "prefetch;prerender");
    return request;
  },

  /** So is a deferred fetch that was queued before it. */
  queueDeferredFetch(ua, client, request, init) {
    const record = base.queueDeferredFetch(ua, client, request, init);
    ua.appendPurposeHeader(request);
    return record;
  },

  appendPurposeHeader(ua, request) {
    if (!request.headers.has("access-control-request-method")) base.appendPurposeHeader(ua, request);
  },
});
