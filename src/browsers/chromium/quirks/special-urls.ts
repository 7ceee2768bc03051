import type { Agent } from "../../../agent/agent.ts";
import { apiBaseUrl } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { createRequest } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import {
  aboutBlank,
  isLocalUrl,
  matchesAboutBlank,
  matchesAboutSrcdoc,
  parseUrl,
  type Url,
  urlOf,
} from "../../../infra/url.ts";
import type { Document, Navigable } from "../../../navigables/records.ts";

/** Where an element's URL leads when it does not parse. */
const BLOCKED = "about:blank#blocked";

/** A relative URL that fails only for want of a base counts as no URL at all. */
function isMalformed(input: string, base: Url): boolean {
  const lacksBase = typeof base.record.path === "string" && !/^\s*[a-z][a-z\d+.-]*:/i.test(input);
  return !lacksBase && parseUrl(input, base) === null;
}

/** A page that asks for such a URL is ignored. */
function isOutOfReach({ origin }: Document, url: Url | null): boolean {
  return url?.scheme === "blob" ? !isSameOrigin(origin, url.origin) : url?.scheme === "chrome-error";
}

/** A frame that its parent's origin sends to about:srcdoc does. So does a tab that has had no page, even for a fragment. */
function loadsEmptyDocument(
  { container, activeDocument, tab }: Navigable,
  source: Document,
  url: Url,
): boolean {
  if (container === null)
    return (
      matchesAboutBlank(url) &&
      !tab.wasNavigatedByPage &&
      activeDocument.isInitialAboutBlank &&
      activeDocument.origin.isOpaque
    );
  const { origin, isNeverRendered } = container.document;
  return (
    matchesAboutSrcdoc(url) && !(isNeverRendered && origin.isOpaque) && isSameOrigin(source.origin, origin)
  );
}

/** Whether its parent's policy forbids a frame a URL. */
export function isForbiddenFrame(ua: Agent, { container }: Navigable, url: Url): boolean {
  if (container === null) return false;
  // With no client, the request is judged and nothing is reported.
  const { policyContainer } = container.document.environment;
  const request = Object.assign(createRequest(url, null), { destination: "iframe", policyContainer });
  return ua.blockRequestByCsp(request) !== null;
}

export const specialUrls: Replacements = (base) => ({
  navigate(ua, navigable, url, options) {
    const { source } = options;
    if (
      source !== null &&
      (isOutOfReach(source, url) || (navigable.container === null && url.scheme === "data"))
    )
      return;
    const isEmpty = source !== null && loadsEmptyDocument(navigable, source, url);
    base.navigate(ua, navigable, url, isEmpty ? { ...options, resource: options.resource ?? "" } : options);
  },

  /** A new tab with no opener is navigated even to about:blank. */
  openWindow(ua, source, url, options) {
    if (isOutOfReach(source, url)) return null;
    if (!options.noopener || url === null || !matchesAboutBlank(url))
      return base.openWindow(ua, source, url, options);
    const navigable = base.openWindow(ua, source, null, options);
    if (navigable !== null) ua.navigate(navigable, url, { ...options, source });
    return navigable;
  },

  /** A popup inherits a base URL only if it was opened to be blank. */
  performNavigation(ua, navigation) {
    const { activeDocument, container } = navigation.navigable;
    if (container === null && activeDocument.isInitialAboutBlank && activeDocument.isNeverRendered !== false)
      activeDocument.baseElementUrl ??= aboutBlank;
    return base.performNavigation(ua, navigation);
  },

  /** And not if it has no opener. */
  createDocumentParams(ua, navigation, result) {
    const params = base.createDocumentParams(ua, navigation, result);
    const { activeDocument, container, tab } = navigation.navigable;
    const isUnrelated = container === null && tab.opener === null && activeDocument.isInitialAboutBlank;
    return isUnrelated ? { ...params, aboutBaseUrl: null } : params;
  },

  /** CSP comes before a URL is handed to other software. */
  obtainNavigationResult(ua, navigation) {
    const { navigable, entry } = navigation;
    return !isLocalUrl(entry.url) && isForbiddenFrame(ua, navigable, entry.url)
      ? ua.fetchNavigation(navigation)
      : base.obtainNavigationResult(ua, navigation);
  },

  followHyperlink(ua, source, link, hasUserActivation) {
    const url = parseUrl(link.href, apiBaseUrl(source.environment));
    if (!isOutOfReach(source, url))
      base.followHyperlink(ua, source, url ? link : { ...link, href: BLOCKED }, hasUserActivation);
  },

  processIframeAttributes(ua, container, initialInsertion) {
    const { document: source, navigable, src, srcdoc } = container;
    if (src && srcdoc === null && isMalformed(src, apiBaseUrl(source.environment)))
      ua.navigate(navigable, urlOf(BLOCKED), { source });
    else base.processIframeAttributes(ua, container, initialInsertion);
  },
});
