import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { isOkStatus, type Refusal, type Response, refusal } from "../fetch/response.ts";
import { HeaderList } from "../infra/header-list.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isLocalUrl, matchesAboutSrcdoc, type Url } from "../infra/url.ts";
import type { DocumentParams } from "./documents.ts";
import { separateEntry } from "./history-entries.ts";
import { isOngoing, type Navigation, type NavigationResult } from "./navigation-record.ts";
import { emptyPolicyContainer, nestedPolicies, type PolicyContainer } from "./policy-container.ts";
import type { BrowsingContextGroup, Document, Navigable } from "./records.ts";
import { noSandboxFlags, type SandboxFlags, unionOfFlags } from "./sandbox-flags.ts";

finishNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function finishNavigation(ua: Agent, navigation: Navigation, result: NavigationResult): void {
  if (!isOngoing(navigation)) return;
  navigation.finalUrl = result.url;
  const { navigable, entry, controller } = navigation;
  const { response, chain } = result;
  const [askedUrl, previous, predecessor] = [
    entry.url,
    navigable.activeDocument,
    entry.documentState.document,
  ];
  const proposed = ua.createDocumentParams(navigation, result);
  const error = response.error ?? ua.checkNavigationResponse(navigation, result, proposed);
  const dropped =
    ua.checkPrerenderResponse(navigation, result, error) ??
    ua.objectFallsBack(navigable, response, error) ??
    (error ? null : ua.responseMakesNoDocument(response));
  if (dropped) {
    if (dropped.reason === "object-fallback") controller?.exchange?.connection?.drain();
    ua.reportFrameTiming(navigation, askedUrl, result, dropped);
    ua.cancelNavigation(navigable, dropped.reason, dropped.detail);
    if (dropped.reason === "download") ua.closeTabOfDownload(navigable);
    return;
  }
  const params = error ? ua.createErrorPageParams(result.url, error) : proposed;
  if (error && controller) ua.dropConnection(controller);
  if (navigable.container === null && !error) ua.enforceOpenerPolicy(navigable.tab, chain, params);
  if (ua.host !== null) announceSwap(ua, navigation, params, response.urlList);
  if (!ua.leaveActiveDocument(navigation)) return;
  // https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching
  // 18.19-18.21: once, for all the redirects
  if (entry.url.hrefWithoutFragment !== params.url.hrefWithoutFragment) separateEntry(entry);
  entry.url = params.url; // 18.24
  const document = ua.createDocument(navigable, params, navigation.startTime);
  if (ua.serviceWorkers !== null)
    ua.setUpNavigatedClient(navigation, document.environment, params.url, response);
  document.loadController = controller;
  document.changedCookie = navigation.changedCookie;
  const stayedInOrigin = response.urlList.every((url) => isSameOrigin(url.origin, params.origin));
  document.arrival = {
    time: ua.now,
    historyHandling: navigation.historyHandling,
    hasUserActivation: navigation.hasUserActivation,
    response,
    source: params.source,
    timingInfo: controller && ua.extractFullTimingInfo(controller),
    redirectCount:
      stayedInOrigin || ua.revealsRedirects(navigation, result, params.origin)
        ? Math.max(0, chain.length - 1)
        : 0,
    unloadTime: stayedInOrigin && wasUnloadedFor(previous, params.origin) ? ua.now : null,
    wasRestarted: navigation.restartedOrigins.length > 0,
    notRestored:
      navigation.historyHandling === "traverse" && navigable.container === null ? predecessor : null,
    wasDiscarded:
      navigable.container === null
        ? navigable.tab.isDiscarded === true && navigation.historyHandling === "reload"
        : navigable.activeDocument.isInitialAboutBlank &&
          navigable.container.document.arrival?.wasDiscarded === true,
  };
  // Or each return to an entry would keep all its earlier pages alive.
  if (predecessor?.arrival) predecessor.arrival.notRestored = null;
  navigable.tab.isDiscarded = false;
  ua.finalizeCrossDocumentNavigation(navigation, document);
  ua.handlePrerenderNavigationEnd(navigable, null);
  ua.reportFrameTiming(navigation, askedUrl, result, document);
  if (error) ua.completelyFinishLoading(document);
  else ua.loadDocument(document, response);
}

/** The old document learns where a new navigation ends only if that has stayed in its origin. A traversal goes by its entry. */
function announceSwap(
  ua: Agent,
  navigation: Navigation,
  { url, origin }: DocumentParams,
  hops: readonly Url[],
): void {
  const { navigable, entry, historyHandling } = navigation;
  const isOwn = (other: Origin | undefined) =>
    other !== undefined && isSameOrigin(other, navigable.activeDocument.origin);
  const isNew = historyHandling === "push" || historyHandling === "replace";
  const isKnown = isNew
    ? isOwn(origin) && (hops.length < 2 || hops.every((hop) => isOwn(hop.origin)))
    : isOwn(entry.documentState.document?.origin);
  ua.firePageswap(navigation, isKnown ? (isNew ? { ...entry, url } : entry) : null);
}

/** A page is told when the one before it got `unload`, if that was of its own origin. */
function wasUnloadedFor(previous: Document, origin: Origin): boolean {
  return (
    previous.state === "destroyed" && !previous.isInitialAboutBlank && isSameOrigin(previous.origin, origin)
  );
}

/** Whether a page is told of redirects in other origins. They must all allow it, and their source must not have hidden itself. */
revealsRedirects.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#initialise-the-document-object";
export function revealsRedirects(
  ua: Agent,
  { source }: Navigation,
  { response, referrer }: NavigationResult,
  origin: Origin,
): boolean {
  return (source === null || referrer !== null) && ua.navigationTimingAllowCheck(response, origin);
}

/** Why an `<object>` shows its children, and not even an error page, if it does. */
objectFallsBack.spec = "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#the-object-element";
export function objectFallsBack(
  _ua: Agent,
  { container }: Navigable,
  { status }: Response,
  error: Refusal | null,
): Refusal | null {
  if (container?.localName !== "object" || (error === null && isOkStatus(status))) return null;
  return error ?? refusal("object-fallback", String(status));
}

/** What a document needs of the last response, whether that was fetched or prefetched. */
createDocumentParams.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
createDocumentParams.steps = "7, 10-12, 18.10-18.12, 18.13.1, 21";
export function createDocumentParams(
  ua: Agent,
  navigation: Navigation,
  result: NavigationResult,
): DocumentParams {
  const { navigable, entry } = navigation;
  const { url, response } = result;
  const { initiator } = entry.documentState;
  const policyContainer = ua.determinePolicyContainer(navigation, result); // 11, 18.10, 21
  // 10, 18.11: declared where it is set
  const sandboxFlags = unionOfFlags(navigation.sandboxFlags, ua.cspDerivedSandboxFlags(policyContainer));
  return {
    url,
    origin: ua.determineOrigin(navigation, url, sandboxFlags), // 7, 18.12: likewise
    aboutBaseUrl: url.scheme === "about" && initiator !== null ? apiBaseUrl(initiator) : null,
    referrer: navigation.isJavaScriptResult
      ? navigable.activeDocument.referrer
      : (result.referrer?.href ?? ""),
    source: result.source,
    sandboxFlags,
    policyContainer,
    // 12, 18.13.1: likewise
    openerPolicy: navigable.container === null ? ua.obtainOpenerPolicy(response, url) : "unsafe-none",
    headers: response.headerList,
    error: null,
  };
}

createErrorPageParams.spec = "https://html.spec.whatwg.org/multipage/document-lifecycle.html#read-ua-inline";
export function createErrorPageParams(ua: Agent, url: Url, error: Refusal): DocumentParams {
  return {
    url,
    origin: ua.newOpaqueOrigin(),
    aboutBaseUrl: null,
    referrer: "",
    source: "network",
    sandboxFlags: noSandboxFlags,
    policyContainer: emptyPolicyContainer,
    openerPolicy: "unsafe-none",
    headers: new HeaderList(),
    error,
  };
}

determinePolicyContainer.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#determining-navigation-params-policy-container";
export function determinePolicyContainer(
  ua: Agent,
  { navigable, entry }: Navigation,
  { url, response }: NavigationResult,
): PolicyContainer {
  const { initiator, resource } = entry.documentState;
  if (!isLocalUrl(url) && typeof resource !== "string")
    return nestedPolicies(
      ua.createPolicyContainerFromResponse(response, url),
      navigable.container?.document.environment,
    );
  const giver = matchesAboutSrcdoc(url)
    ? navigable.container?.document.environment
    : (ua.resolveBlobUrl(url)?.environment ?? initiator);
  entry.documentState.policyContainer ??= giver?.policyContainer ?? emptyPolicyContainer;
  return entry.documentState.policyContainer;
}

determineOrigin.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#determining-the-origin";
export function determineOrigin(
  ua: Agent,
  { entry }: Navigation,
  url: Url,
  sandboxFlags: SandboxFlags,
): Origin {
  const { initiator, resource } = entry.documentState;
  if (sandboxFlags.has("origin")) return ua.newOpaqueOrigin();
  if (initiator !== null && (url.scheme === "about" || typeof resource === "string")) return initiator.origin;
  return url.origin.isOpaque ? ua.newOpaqueOrigin() : url.origin;
}

/** Why the response gives an error page in place of its document, if it does. */
checkNavigationResponse.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function checkNavigationResponse(
  ua: Agent,
  navigation: Navigation,
  result: NavigationResult,
  params: DocumentParams,
): Refusal | null {
  const { container } = navigation.navigable;
  if (container === null) return ua.checkOpenerPolicyAgainstSandbox(navigation, result.response, result.url);
  return (
    ua.checkFrameAncestors(container, params, result.response.status) ??
    ua.checkEmbedderPolicy(container, params, result.response) ??
    ua.checkXFrameOptions(container, params)
  );
}

/** Unloads the old document, and says whether the navigable is still there afterwards. */
leaveActiveDocument.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#deactivate-a-document-for-a-cross-document-navigation";
export function leaveActiveDocument(ua: Agent, navigation: Navigation): boolean {
  const { navigable, entry, historyHandling } = navigation;
  const { activeDocument, container } = navigable;
  const restored = historyHandling === "traverse" ? entry.documentState.document : null;
  if (container === null) {
    const blocked = ua.blockBfcacheByUnloadListener(activeDocument);
    if (blocked) ua.makeDocumentUnsalvageable(activeDocument, blocked);
    navigable.tab.group = ua.groupForNavigation(navigation);
  }
  ua.unloadDocumentAndDescendants(activeDocument, ua.mayCacheOnLeaving(navigation));
  const isStillThere = isOngoing(navigation);
  if (isStillThere) {
    navigable.ongoingNavigation = null;
    ua.emit({ type: "navigation-ended", navigation: navigation.id, reason: null, detail: "" });
  }
  if (container === null) ua.enforceBfcachePageLimit(activeDocument, restored);
  return isStillThere;
}

/** A browser may put a tab's next page into another browsing context group than opener policies require. */
groupForNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#obtain-browsing-context-navigation";
export function groupForNavigation(_ua: Agent, { navigable }: Navigation): BrowsingContextGroup {
  return navigable.tab.group;
}
