import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import { type Refusal, type Response, refusal, responseUrl } from "../fetch/response.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { tokensOf } from "../infra/structured-fields.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import { isOngoing, type Navigation, type NavigationResult } from "../navigables/navigation-record.ts";
import type { Navigable } from "../navigables/records.ts";
import { type Prerender, prerenderLifeCycle, speculationOf } from "./records.ts";

/** A prerender's first load comes from its own record, or from nowhere. */
obtainResultForPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function* obtainResultForPrerender(
  ua: Agent,
  navigation: Navigation,
  prerender: Prerender,
): Steps<NavigationResult | null> {
  const { navigable, entry } = navigation;
  const record = yield* ua.waitForMatchingPrefetchRecord(
    navigable,
    { prefetchRecords: [prerender.record] },
    entry.url,
  );
  if (record !== null) return ua.createNavigationParamsFromPrefetchRecord(navigation, record);
  if (isOngoing(navigation)) ua.handlePrerenderWithoutRecord(navigable, prerender);
  return null;
}

/** It never falls back on the network. */
handlePrerenderWithoutRecord.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function handlePrerenderWithoutRecord(ua: Agent, navigable: Navigable, prerender: Prerender): void {
  ua.destroyPrerender(prerender, ua.checkPrefetchRecordAtUse(navigable, prerender.record) ?? "network-error");
}

/** Before each hop in a prerendering tab: the top level may not leave the site, and some frames must wait. */
gatePrerenderHop.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function* gatePrerenderHop(ua: Agent, navigation: Navigation, currentURL: Url): Steps {
  const { navigable, changed } = navigation;
  const { prerender } = navigable.tab;
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "create navigation params by fetching patch"
  // 2 erratum: a frame is judged by its origin, and not by its site (prerender-frames-by-site)
  if (prerender === null || !isOngoing(navigation)) return;
  if (navigable.container === null) {
    const refused = ua.checkPrerenderUrl(prerender, currentURL);
    if (refused) ua.cancelNavigation(navigable, refused.reason, refused.detail); // 2.1
  } else if (ua.isFrameHeldByPrerender(prerender, navigable, currentURL)) {
    ua.emit({ type: "frame-held", navigable: navigable.id, url: currentURL });
    // 2.2
    ua.runWhenNotPrerendering(navigable.container.document, () => changed.fire());
    while (navigable.tab.prerender !== null && isOngoing(navigation)) yield changed;
  }
}

/** Why a prerendering traversable may not go to the URL, if it may not. */
checkPrerenderUrl.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function checkPrerenderUrl(_ua: Agent, { record }: Prerender, url: Url): Refusal | null {
  if (!isHttpUrl(url) || !url.origin.isTrustworthy) return refusal("untrustworthy-url", url.href);
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "create navigation params by fetching patch"
  const initiatorOrigin = record.owner.origin; // 1: the referrer's, even when the page navigates itself
  return isSameSite(url.origin, initiatorOrigin) ? null : refusal("left-site", url.href);
}

isFrameHeldByPrerender.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function isFrameHeldByPrerender(
  _ua: Agent,
  prerender: Prerender,
  frame: Navigable,
  url: Url,
): boolean {
  const { origin } = frame.tab.navigable.activeDocument.url;
  return (
    isHttpUrl(url) &&
    !prerender.allowCrossOriginIframesNavigationWhilePrerendering &&
    !isSameOrigin(url.origin, origin)
  );
}

/** A reason cancels the navigation, and so destroys the prerender. `failure` is what would give an error page. */
checkPrerenderResponse.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function checkPrerenderResponse(
  ua: Agent,
  { navigable }: Navigation,
  navigationParams: NavigationResult,
  failure: Refusal | null,
): Refusal | null {
  const { prerender } = navigable.tab;
  const { response, url, chain } = navigationParams;
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "attempt to populate the history entry's document patch"
  // 1 erratum: only at the top level (prerender-frames-by-site). A download, a 204 and a 205 cancel any navigation
  if (prerender === null || navigable.container !== null) return null;
  if (failure !== null) return refusal("network-error", failure.reason);
  for (const hop of chain) {
    const refused = ua.checkPrerenderUrl(prerender, responseUrl(hop) ?? url);
    if (refused) return refused;
  }
  if (!ua.supportsPrefetch(response)) return refusal("bad-status", String(response.status));
  // 2 left out: nothing reads that variance, since matching asks the record

  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "create navigation params by fetching patch"
  const loadingModes = ua.getSupportedLoadingModes(response); // 3.1: ahead of its condition, for the last patch too
  // 3 erratum: it holds for a response from the record too (prerender-opt-in-skipped), and only at the top level
  if (
    !isSameOrigin(url.origin, prerender.record.owner.origin) &&
    !loadingModes.includes("credentialed-prerender")
  )
    return refusal("missing-opt-in"); // 3.2

  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "create and initialize a Document object patch"
  // 1, 1.1-1.2: just before the document is made
  prerender.allowCrossOriginIframesNavigationWhilePrerendering = loadingModes.includes(
    "prerender-cross-origin-frames",
  );
  return null;
}

getSupportedLoadingModes.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#supports-loading-mode";
export function getSupportedLoadingModes(ua: Agent, response: Response): string[] {
  if (response.error !== null) return []; // 1
  return tokensOf(ua.getStructuredFieldValue("Supports-Loading-Mode", "list", response.headerList)); // 2-3
}

/** With a null reason, the navigation committed. */
handlePrerenderNavigationEnd.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function handlePrerenderNavigationEnd(
  ua: Agent,
  { tab, container }: Navigable,
  reason: ReasonCode | null,
): void {
  const { prerender } = tab;
  if (prerender === null || container !== null) return;
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "attempt to populate the history entry's document patch"
  if (reason !== null)
    ua.destroyPrerender(prerender, reason); // 1.1-1.2
  else if (prerender.state === "loading") ua.transition(prerenderLifeCycle, prerender, "commit");
  speculationOf(prerender.record.owner).changed.fire();
}
