import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Steps } from "../agent/threads.ts";
import { isOkStatus, type Refusal, type Response, refusal, responseUrl } from "../fetch/response.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { parseStructuredTokenList } from "../infra/structured-fields.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import { isOngoing, type Navigation, type NavigationResult } from "../navigables/navigation-record.ts";
import type { Document, Navigable } from "../navigables/records.ts";
import type { CandidateGroup } from "./candidates.ts";
import { type PrefetchRecord, type Prerender, prerenderLifeCycle, speculationOf } from "./records.ts";

/** Erratum prerender-orphaned: a prefetch that is already there is upgraded. */
startPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender";
export function startPrerender(
  ua: Agent,
  owner: Document,
  group: CandidateGroup,
  existing: PrefetchRecord | null,
): void {
  const [candidate] = group;
  const record = existing ?? ua.createPrefetchRecord(owner, group);
  const state = prerenderLifeCycle.initial;
  const prerender: Prerender = {
    id: ua.nextId(),
    record,
    candidate,
    state,
    tab: null,
    allowsCrossOriginFrames: false,
    heldWork: [],
  };
  record.prerender = prerender;
  prerender.tab = ua.createTab(ua.nextName("prerender"), { prerender });
  const { navigable } = prerender.tab;
  ua.emit({
    type: "prerender-started",
    prerender: prerender.id,
    record: record.id,
    owner: owner.id,
    navigable: navigable.id,
    url: record.url,
  });
  if (existing === null) ua.startPrefetch(record);
  ua.navigate(navigable, record.url, { source: owner, referrerPolicy: candidate.referrerPolicy });
}

/** Its documents go with no events, and their fetch groups are terminated. A completed record stays as a prefetch. */
destroyPrerender.spec = "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable";
export function destroyPrerender(ua: Agent, prerender: Prerender, reason: ReasonCode, detail = ""): void {
  const { record, tab } = prerender;
  if (prerender.state === "destroyed" || prerender.state === "activated") return;
  ua.emit({ type: "prerender-destroyed", prerender: prerender.id, url: record.url, reason, detail });
  ua.transition(prerenderLifeCycle, prerender, "destroy");
  record.prerender = null;
  if (tab !== null) ua.destroyTab(tab);
  ua.expirePrefetchRecord(record);
  speculationOf(record.owner).changed.fire();
}

/** A prerender's first load never falls back on the network. */
handlePrerenderWithoutRecord.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function handlePrerenderWithoutRecord(ua: Agent, prerender: Prerender): void {
  ua.destroyPrerender(prerender, ua.checkPrefetchRecordAtUse(prerender.record) ?? "network-error");
}

function supportsLoadingMode({ headerList: headers }: Response, mode: string): boolean {
  return parseStructuredTokenList(headers.get("supports-loading-mode")).includes(mode);
}

checkPrerenderUrl.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function checkPrerenderUrl(_ua: Agent, { record }: Prerender, url: Url): Refusal | null {
  if (!isHttpUrl(url) || !url.origin.isTrustworthy) return refusal("untrustworthy-url", url.href);
  return isSameSite(url.origin, record.owner.origin) ? null : refusal("left-site", url.href);
}

/** Erratum prerender-opt-in-skipped: these checks hold for a response from the record as for one from the network. */
checkPrerenderResponse.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function checkPrerenderResponse(
  ua: Agent,
  { navigable }: Navigation,
  result: NavigationResult,
  error: Refusal | null,
): Refusal | null {
  const { prerender } = navigable.tab;
  const { response, url, chain } = result;
  if (prerender === null || navigable.container !== null) return null;
  if (error !== null) return refusal("network-error", error.reason);
  for (const hop of chain) {
    const refused = ua.checkPrerenderUrl(prerender, responseUrl(hop) ?? url);
    if (refused) return refused;
  }
  if (!isOkStatus(response.status)) return refusal("bad-status", String(response.status));
  const isCrossOrigin = !isSameOrigin(url.origin, prerender.record.owner.origin);
  if (isCrossOrigin && !supportsLoadingMode(response, "credentialed-prerender"))
    return refusal("missing-opt-in");
  prerender.allowsCrossOriginFrames = supportsLoadingMode(response, "prerender-cross-origin-frames");
  return null;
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
  if (reason !== null) ua.destroyPrerender(prerender, reason);
  else if (prerender.state === "loading") ua.transition(prerenderLifeCycle, prerender, "commit");
  speculationOf(prerender.record.owner).changed.fire();
}

/** Before each hop in a prerendering tab: the top level may not leave the site, and some frames must wait. */
gatePrerenderHop.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function* gatePrerenderHop(ua: Agent, navigation: Navigation, url: Url): Steps {
  const { navigable, changed } = navigation;
  const { prerender } = navigable.tab;
  if (prerender === null || !isOngoing(navigation)) return;
  if (navigable.container === null) {
    const refused = ua.checkPrerenderUrl(prerender, url);
    if (refused) ua.cancelNavigation(navigable, refused.reason, refused.detail);
  } else if (ua.isFrameHeldByPrerender(prerender, navigable, url)) {
    ua.emit({ type: "frame-held", navigable: navigable.id, url });
    ua.runWhenNotPrerendering(navigable.container.document, () => changed.fire());
    while (navigable.tab.prerender !== null && isOngoing(navigation)) yield changed;
  }
}

/** Erratum prerender-frames-by-site: it is cross-origin frames that wait. */
isFrameHeldByPrerender.spec = "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch";
export function isFrameHeldByPrerender(
  _ua: Agent,
  prerender: Prerender,
  frame: Navigable,
  url: Url,
): boolean {
  const { origin } = frame.tab.navigable.activeDocument.url;
  return isHttpUrl(url) && !prerender.allowsCrossOriginFrames && !isSameOrigin(url.origin, origin);
}

runWhenNotPrerendering.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#document-post-prerendering-activation-steps-list";
export function runWhenNotPrerendering(_ua: Agent, document: Document, run: () => void): void {
  const { prerender } = document.navigable.tab;
  if (prerender === null) run();
  else prerender.heldWork.push({ document, run });
}
