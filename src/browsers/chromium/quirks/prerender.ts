import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { ReasonCode } from "../../../agent/reasons.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { isHttpUrl } from "../../../infra/url.ts";
import { isOngoing, type Navigation } from "../../../navigables/navigation-record.ts";
import { isPrerendering, type Prerender } from "../../../speculation/records.ts";
import { recordChange } from "../../../speculation/waiting.ts";
import { isForNewTab } from "./ledger.ts";
import { isPreflight } from "./preflights.ts";
import { isForbiddenFrame } from "./special-urls.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, a deferred fetch that was queued before its page was activated. */
    isFromPrerender?: boolean;
  }
}

/** A tab's pages are prerendered one at a time, though their responses are fetched at once. */
export function isQueued({ id, state, record, candidate }: Prerender): boolean {
  const isAhead = (other: Prerender | null) =>
    other?.state === "loading" && other.id < id && !isForNewTab(other.candidate);
  return (
    state === "loading" &&
    !isForNewTab(candidate) &&
    !!record.owner.speculation?.records.some(({ prerender }) => isAhead(prerender))
  );
}

function whyNotActivated(
  ua: Agent,
  { source, navigable: { tab } }: Navigation,
  prerender: Prerender,
): ReasonCode | null {
  if (source !== prerender.record.owner) return "other-initiator";
  if (ua.tabs.some((other) => other !== tab && other.group === tab.group)) return "owner-has-opener";
  if (tab.visibility === "hidden") return "owner-inactive";
  return isQueued(prerender) ? "started-after-navigation" : null;
}

export const prerender: Replacements = (base) => ({
  /** Only the oldest match is tried, and it is destroyed if it will not do. One that rests on a hint comes last. */
  findMatchingPrerenders(ua, navigation) {
    const matches = base
      .findMatchingPrerenders(ua, navigation)
      .filter(({ candidate }) => !isForNewTab(candidate))
      .sort((a, b) => a.id - b.id);
    const match =
      matches.find(({ record }) => ua.prefetchRecordMatchesUrl(record, navigation.entry.url)) ?? matches[0];
    if (match === undefined) return [];
    const reason = whyNotActivated(ua, navigation, match);
    if (reason === null) return [match];
    ua.destroyPrerender(match, reason);
    return [];
  },

  /** The record outlives its activation, as a prefetch. */
  finalizeActivation(ua, prerender, root) {
    base.finalizeActivation(ua, prerender, root);
    if (prerender.record.isHollow) ua.discardPrefetchRecord(prerender.record, "no-longer-wanted");
  },

  removePrefetchRecord(ua, record, trigger) {
    base.removePrefetchRecord(ua, record, trigger);
    if (trigger === "consume") record.prerender = null;
  },

  /** The page stays when another tab is served its response. */
  consumePrefetchRecord(ua, navigation, record) {
    const { prerender } = record;
    const result = base.consumePrefetchRecord(ua, navigation, record);
    if (prerender?.state !== "destroyed") record.prerender = prerender;
    return result;
  },

  /** A page does not start until its owner is shown. */
  *performNavigation(ua, navigation) {
    const { prerender } = navigation.navigable.tab;
    while (
      prerender?.state === "loading" &&
      prerender.record.owner.navigable.tab.visibility === "hidden" &&
      isOngoing(navigation)
    )
      yield recordChange(navigation, prerender.record);
    yield* base.performNavigation(ua, navigation);
  },

  updateVisibilityState(ua, document, visibility) {
    base.updateVisibilityState(ua, document, visibility);
    document.speculation?.changed.fire();
  },

  /** Only a prefetch needs a trustworthy URL, so a prerender goes on without it. */
  discardPrefetchRecord(ua, record, reason, detail) {
    if (reason === "replaced") return;
    if (reason !== "untrustworthy-url" || record.prerender === null)
      return base.discardPrefetchRecord(ua, record, reason, detail);
    ua.abortPrefetch(record);
    record.isHollow = true;
    record.chain.length = 0;
    ua.completePrefetchRecord(record);
  },

  checkPrerenderUrl: (ua, prerender, url) =>
    isHttpUrl(url) && isSameSite(url.origin, prerender.record.owner.origin)
      ? null
      : base.checkPrerenderUrl(ua, prerender, url),

  /** Its `No-Vary-Search` is read from the record. */
  checkPrerenderResponse(ua, navigation, result, error) {
    const chain = navigation.navigable.tab.prerender?.record.chain;
    if (chain?.length === 0) chain.push(result.response);
    return base.checkPrerenderResponse(ua, navigation, result, error);
  },

  destroyPrerender(ua, prerender, reason, detail) {
    base.destroyPrerender(ua, prerender, reason, detail);
    if (prerender.record.isHollow) ua.discardPrefetchRecord(prerender.record, reason, detail);
  },

  /**
   * No response can opt its cross-origin frames in, and to a sandboxed page all are such. Mixed content, and what CSP
   * forbids, is refused without waiting.
   */
  isFrameHeldByPrerender: (ua, prerender, frame, url) =>
    (url.origin.isTrustworthy || prerender.record.url.scheme !== "https") &&
    !isForbiddenFrame(ua, frame, url) &&
    (base.isFrameHeldByPrerender(ua, { ...prerender, allowsCrossOriginFrames: false }, frame, url) ||
      (isHttpUrl(url) && frame.tab.navigable.activeDocument.origin.isOpaque)),

  /** A frame whose origin turns out to be opaque has its response, and waits with it, unless that is refused. */
  *obtainNavigationResult(ua, navigation) {
    const result = yield* base.obtainNavigationResult(ua, navigation);
    const { navigable, changed } = navigation;
    const { container } = navigable;
    if (!result || result.response.error || !container || !navigable.tab.prerender) return result;
    const params = isHttpUrl(result.url) ? ua.createDocumentParams(navigation, result) : null;
    if (!params?.origin.isOpaque || ua.checkNavigationResponse(navigation, result, params)) return result;
    ua.runWhenNotPrerendering(container.document, () => changed.fire());
    while (navigable.tab.prerender !== null && isOngoing(navigation)) yield changed;
    return result;
  },

  /** A worker's script waits for activation. */
  fetchElementResource(ua, client, load, done) {
    const { document } = client;
    if (load.destination !== "worker" || document === null || !isPrerendering(document))
      return base.fetchElementResource(ua, client, load, done);
    ua.runWhenNotPrerendering(document, () => base.fetchElementResource(ua, client, load, done));
    return null;
  },

  /** A frame that waited for activation is still labelled, and a page that asks the server itself has the tags. */
  createRequestForNavigation(ua, navigation) {
    const request = base.createRequestForNavigation(ua, navigation);
    const { tab, container } = navigation.navigable;
    if (tab.prerender !== null) request.headerList.set("Sec-Purpose", "prefetch;prerender");
    if (tab.prerender?.state === "loading" && container === null)
      request.headerList.set(
        "Sec-Speculation-Tags",
        tab.prerender.record.tags.map((tag) => JSON.stringify(tag)).join(", "),
      );
    return request;
  },

  /** So is a deferred fetch that was queued before it. */
  queueDeferredFetch(ua, request, activateAfter, onActivated) {
    const document = request.client?.document ?? null;
    request.isFromPrerender = document !== null && isPrerendering(document);
    return base.queueDeferredFetch(ua, request, activateAfter, onActivated);
  },

  /** And every later hop of a request that began before it. */
  addFetchRecord(ua, params) {
    const { request } = params;
    const document = request.reservedClient === null ? request.client?.document : null;
    if (document && isPrerendering(document) && request.initiator !== "prefetch")
      request.isFromPrerender = true;
    base.addFetchRecord(ua, params);
  },

  appendPurposeHeader(ua, request) {
    if (isPreflight(request)) return;
    if (request.isFromPrerender) request.headerList.set("Sec-Purpose", "prefetch;prerender");
    else base.appendPurposeHeader(ua, request);
  },
});
