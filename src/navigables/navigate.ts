import type { Agent } from "../agent/agent.ts";
import { WebException } from "../agent/errors.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import { utf8Decode } from "../infra/bytes.ts";
import { percentDecode } from "../infra/data-url.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import { createEntry, type SessionHistoryEntry } from "./history-entries.ts";
import {
  type HistoryHandling,
  isOngoing,
  type NavigateOptions,
  type Navigation,
} from "./navigation-record.ts";
import { type Document, isInclusiveAncestor, type Navigable } from "./records.ts";

navigate.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate";
navigate.omits = "A javascript: URL leaves the navigation under way alone, as in browsers.";
export function navigate(ua: Agent, navigable: Navigable, url: Url, options: NavigateOptions): void {
  const { source } = options;
  const { activeDocument, container, tab } = navigable;
  if (source !== null && ua.ignoresNavigation(source, url, navigable)) return;
  if (source !== null && tab.prerender === null && ua.hasTransientActivation(source))
    options = { ...options, hasUserActivation: true };
  if (source !== null && !ua.isAllowedToNavigate(source, navigable, options.hasUserActivation ?? false)) {
    throw new WebException(
      "SecurityError",
      "sandbox-navigation",
      "The sandbox does not allow this navigation",
    ).shownAs(`The current window does not have permission to navigate the target frame to '${url.href}'.`);
  }
  if (activeDocument.isUnloading || navigable.isDestroyed) return;
  const historyHandling = ua.resolveHistoryHandling(navigable, url, options);
  const isAllowedByPage = (isSameDocument: boolean): boolean =>
    ua.fireNavigateEvent(activeDocument, {
      navigationType: historyHandling,
      url,
      isSameDocument,
      source,
      hasUserActivation: options.hasUserActivation,
    });
  const isSameResource =
    url.hrefWithoutFragment === activeDocument.url.hrefWithoutFragment && options.resource === undefined;
  if (
    isSameResource &&
    url.fragment !== null &&
    activeDocument.state === "active" &&
    !activeDocument.isErrorPage
  ) {
    if (isAllowedByPage(true)) ua.navigateToFragment(navigable, url, historyHandling);
    return;
  }
  if (
    navigable.ongoingNavigation !== null &&
    ua.yieldsToOngoingNavigation(navigable.ongoingNavigation, options)
  ) {
    ua.warn("navigation-ignored", url.href);
    return;
  }
  if (url.scheme === "javascript") {
    ua.navigateToJavaScriptUrl(navigable, url, source);
    return;
  }
  const isPageAsked =
    source !== null && isSameOrigin(source.origin, activeDocument.origin) && !options.isJavaScriptResult;
  if (isPageAsked && !isAllowedByPage(false)) return;
  const entry = createEntry(url, source?.environment ?? null);
  entry.documentState.referrerPolicy = options.referrerPolicy ?? "";
  entry.documentState.resource = options.resource ?? null;
  ua.beginNavigation(navigable, entry, historyHandling, options);
  if (container !== null && source === container.document)
    ua.reserveDeferredFetchQuota(container, url.origin);
}

/** A page cannot interrupt a traversal or a reload, unless that restores a new frame. The user can, from the address bar. */
yieldsToOngoingNavigation.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate";
export function yieldsToOngoingNavigation(
  _ua: Agent,
  { historyHandling, inheritedEntries }: Navigation,
  { source }: NavigateOptions,
): boolean {
  if (source === null || inheritedEntries !== null) return false;
  return historyHandling === "traverse" || historyHandling === "reload";
}

isAllowedToNavigate.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#allowed-to-navigate";
export function isAllowedToNavigate(
  ua: Agent,
  source: Document,
  target: Navigable,
  hasUserActivation: boolean,
): boolean {
  // A tab that has only just been opened may have no tie to its source.
  const isNewTab = target.container === null && target.activeDocument.isInitialAboutBlank;
  if (ua.settings.navigationRestrictions && !isNewTab && !ua.isFamiliarWith(source, target)) return false;
  const flags = source.sandboxFlags;
  if (flags.size === 0 || isInclusiveAncestor(source.navigable, target)) return true;
  if (target.container !== null) return !flags.has("navigation");
  if (target.tab !== source.navigable.tab) {
    const isOwnPopup = target.tab.opener === source.navigable || isNewTab;
    return isOwnPopup || !flags.has("navigation");
  }
  return !flags.has(hasUserActivation ? "top-navigation-with-activation" : "top-navigation");
}

/** Typing the present URL replaces its entry, as in browsers. The text pushes one. */
resolveHistoryHandling.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate";
export function resolveHistoryHandling(
  _ua: Agent,
  navigable: Navigable,
  url: Url,
  options: NavigateOptions,
): "push" | "replace" {
  const { activeDocument, tab } = navigable;
  const { source, historyHandling = "auto" } = options;
  // https://wicg.github.io/nav-speculation/prerendering.html#always-replacement "navigate historyHandling patch"
  if (tab.prerender !== null) return "replace"; // 1
  if (activeDocument.isInitialAboutBlank) return "replace";
  if (historyHandling !== "auto") return historyHandling;
  const isOwnDoing = source === null || isSameOrigin(source.origin, activeDocument.origin);
  return isOwnDoing && url.href === activeDocument.url.href ? "replace" : "push";
}

navigateToJavaScriptUrl.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate-to-a-javascript:-url";
export function navigateToJavaScriptUrl(
  ua: Agent,
  navigable: Navigable,
  url: Url,
  source: Document | null,
): void {
  const document = navigable.activeDocument;
  const earlier = navigable.ongoingNavigation;
  const isOvertaken = (): boolean =>
    navigable.ongoingNavigation !== null && navigable.ongoingNavigation !== earlier;
  ua.queueNavigationTask(navigable, () => {
    if (isOvertaken() || (source !== null && !isSameOrigin(source.origin, document.origin))) return;
    if (ua.enforceInlineCsp((source ?? document).environment, "navigation", url.href, "")) {
      ua.warn("csp", url.href);
      return;
    }
    if (ua.host === null) ua.warn("script-not-run", url.href);
    const script = utf8Decode(percentDecode(url.href.slice("javascript:".length)));
    const markup = ua.host?.runJavaScriptUrl(ua, document, script) ?? null;
    if (markup !== null && !isOvertaken())
      ua.navigate(navigable, document.url, {
        source: document,
        historyHandling: "replace",
        resource: markup,
        isJavaScriptResult: true,
      });
    else if (navigable.ongoingNavigation === null)
      navigable.container?.onSettled?.(document.isInitialAboutBlank);
  });
}

/** A form's navigation starts in a task of its own. */
planToNavigate.spec =
  "https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#plan-to-navigate";
export function planToNavigate(ua: Agent, source: Document, _target: Navigable, start: () => void): void {
  ua.runtime.queueTask(source.environment, "dom-manipulation", start);
}

/** Makes it the navigable's ongoing navigation, and sets it going. */
beginNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#set-the-ongoing-navigation";
export function beginNavigation(
  ua: Agent,
  navigable: Navigable,
  entry: SessionHistoryEntry,
  historyHandling: HistoryHandling,
  options: NavigateOptions,
): Navigation {
  const { source } = options;
  ua.countAgainstLimit("navigations");
  ua.cancelNavigation(navigable, "superseded");
  const navigation: Navigation = {
    id: ua.nextId(),
    navigable,
    startTime: ua.now,
    entry,
    source,
    historyHandling,
    hasUserActivation: options.hasUserActivation ?? source === null,
    isFormSubmission: options.isFormSubmission ?? false,
    isJavaScriptResult: options.isJavaScriptResult ?? false,
    sandboxFlags: ua.creationSandboxFlags(navigable),
    prefetchRecords: [...(source?.speculation?.prefetchRecords ?? [])],
    changed: new Signal(),
    targetStep: null,
    isCausedByClearing: false,
    controller: null,
    redirectedUrl: null,
    restartedOrigins: [],
    finalUrl: null,
    changedCookie: null,
    inheritedEntries: null,
  };
  navigable.ongoingNavigation = navigation;
  const { resource } = entry.documentState;
  const method = resource === null || typeof resource === "string" ? "GET" : "POST";
  ua.emit({
    type: "navigation-started",
    navigation: navigation.id,
    navigable: navigable.id,
    url: entry.url,
    method,
    source: source?.id ?? null,
    historyHandling,
  });
  ua.queueNavigationTask(navigable, () => {
    if (isOngoing(navigation) && !navigation.isJavaScriptResult)
      ua.fireBeforeUnload(navigable.activeDocument);
    if (!isOngoing(navigation)) return;
    ua.abortDocumentForNavigation(navigation);
    ua.evictIfCookiesChanged(navigation);
    ua.runtime.inParallel(navigable.name, "navigate", ua.performNavigation(navigation));
  });
  return navigation;
}

/** The old document is aborted as a navigation starts, even one that then ends in a 204. */
abortDocumentForNavigation.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigate";
export function abortDocumentForNavigation(ua: Agent, { navigable }: Navigation): void {
  ua.abortDocumentAndDescendants(navigable.activeDocument);
}

performNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function* performNavigation(ua: Agent, navigation: Navigation): Steps {
  const { navigable, entry } = navigation;
  if (entry.documentState.document?.state === "cached") {
    ua.queueNavigationTask(navigable, () => ua.restoreFromBfcache(navigation));
    return;
  }
  const earlier = navigation.historyHandling === "traverse" ? entry.documentState.document : null;
  if (earlier?.notRestoredReason && navigable.container === null)
    ua.emit({
      type: "document-not-kept",
      document: earlier.id,
      when: "returning",
      ...earlier.notRestoredReason,
    });
  const mayHavePrerender =
    navigable.activeDocument.speculation !== null || navigation.prefetchRecords.length > 0;
  if (mayHavePrerender && (yield* ua.activateMatchingPrerender(navigation))) return;
  const result = yield* ua.obtainNavigationResult(navigation);
  if (result !== null) ua.queueNavigationTask(navigable, () => ua.finishNavigation(navigation, result));
}

/** The navigation is about to follow a redirect. */
noteNavigationRedirect.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#create-navigation-params-by-fetching";
export function noteNavigationRedirect(_ua: Agent, navigation: Navigation, url: Url): void {
  if (isHttpUrl(url)) navigation.redirectedUrl = url;
  navigation.changedCookie = null;
}

/** A tab that was discarded has no event loop left, so the browser itself does the work. */
queueNavigationTask.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#navigation-and-traversal-task-source";
export function queueNavigationTask(ua: Agent, { activeDocument, name }: Navigable, run: () => void): void {
  if (activeDocument.state === "destroyed") ua.runtime.soon(name, "navigation", run);
  else ua.runtime.queueTask(activeDocument.environment, "navigation", run, name);
}

/** Ends the navigable's ongoing navigation with no new document, and says whether it had one. */
cancelNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#set-the-ongoing-navigation";
export function cancelNavigation(ua: Agent, navigable: Navigable, reason: ReasonCode, detail = ""): boolean {
  const navigation = navigable.ongoingNavigation;
  if (navigation === null) return false;
  navigable.ongoingNavigation = null;
  ua.emit({ type: "navigation-ended", navigation: navigation.id, reason, detail });
  if (navigation.controller !== null) ua.abortFetchController(navigation.controller);
  navigation.changed.fire();
  if (reason === "superseded") return true;
  navigable.activeDocument.environment.page?.notify({ type: "navigation-dropped" });
  navigable.container?.onSettled?.(false);
  ua.handlePrerenderNavigationEnd(navigable, reason);
  return true;
}
