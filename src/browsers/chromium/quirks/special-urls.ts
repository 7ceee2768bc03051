import type { Agent } from "../../../agent/agent.ts";
import { apiBaseUrl } from "../../../agent/environment.ts";
import { createRequest } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import {
  isLocalUrl,
  matchesAboutBlank,
  matchesAboutSrcdoc,
  parseUrl,
  type Url,
  urlOf,
} from "../../../infra/url.ts";
import type { Navigable } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

const BLOCKED = "about:blank#blocked";

/** A relative URL that fails only for want of a base counts as no URL at all. */
function isMalformed(input: string, base: Url): boolean {
  const lacksBase = typeof base.record.path === "string" && !/^\s*[a-z][a-z\d+.-]*:/i.test(input);
  return !lacksBase && parseUrl(input, base) === null;
}

const malformedUrls: Quirk = {
  id: "malformed-url-is-blocked-page",
  summary: "A frame or a link whose URL does not parse goes to `about:blank#blocked`.",
  source: "observed",
  algorithms: (base) => ({
    followHyperlink(ua, source, link, hasUserActivation) {
      const url = parseUrl(link.href, apiBaseUrl(source.environment));
      base.followHyperlink(ua, source, url ? link : { ...link, href: BLOCKED }, hasUserActivation);
    },

    navigateFrameByAttributes(ua, container, initialInsertion) {
      const { document: source, navigable, src, srcdoc } = container;
      if (src && srcdoc === null && isMalformed(src, apiBaseUrl(source.environment)))
        ua.navigate(navigable, urlOf(BLOCKED), { source });
      else base.navigateFrameByAttributes(ua, container, initialInsertion);
    },
  }),
};

const aboutSrcdoc: Quirk = {
  id: "about-srcdoc-is-empty",
  summary: "A frame that its parent's origin sends to `about:srcdoc` gets an empty document.",
  source: "observed",
  algorithms: (base) => ({
    navigate(ua, navigable, url, options) {
      const { source, resource = "" } = options;
      const parent = navigable.container?.document;
      const isEmpty =
        source && parent && matchesAboutSrcdoc(url) && isSameOrigin(source.origin, parent.origin);
      base.navigate(ua, navigable, url, isEmpty ? { ...options, resource } : options);
    },
  }),
};

function isNewUnrelatedTab({ container, tab, activeDocument }: Navigable): boolean {
  return container === null && tab.opener === null && activeDocument.isInitialAboutBlank;
}

const unrelatedBlankTab: Quirk = {
  id: "noopener-loads-about-blank",
  summary: "A new tab with no opener loads even `about:blank` as a page, which inherits no base URL.",
  source: "observed",
  algorithms: (base) => ({
    openWindow(ua, source, url, options) {
      if (!options.noopener || url === null || !matchesAboutBlank(url))
        return base.openWindow(ua, source, url, options);
      const navigable = base.openWindow(ua, source, null, options);
      if (navigable !== null) ua.navigate(navigable, url, { ...options, source });
      return navigable;
    },

    /** It does so even for a fragment. */
    navigate(ua, navigable, url, options) {
      const { source, resource = "" } = options;
      const isEmpty = source && matchesAboutBlank(url) && isNewUnrelatedTab(navigable);
      base.navigate(ua, navigable, url, isEmpty ? { ...options, resource } : options);
    },

    createDocumentParams(ua, navigation, result) {
      const params = base.createDocumentParams(ua, navigation, result);
      return isNewUnrelatedTab(navigation.navigable) ? { ...params, aboutBaseUrl: null } : params;
    },
  }),
};

/** Whether its parent's policy forbids a frame a URL. */
export function isForbiddenFrame(ua: Agent, { container }: Navigable, url: Url): boolean {
  if (container === null) return false;
  // With no client, the request is judged and nothing is reported.
  const { policyContainer } = container.document.environment;
  const request = Object.assign(createRequest(url, null), { destination: "iframe", policyContainer });
  return ua.blockRequestByCsp(request) !== null;
}

const cspBeforeHandOff: Quirk = {
  id: "csp-before-external-scheme",
  summary:
    "A frame's URL is checked against CSP before it is handed to other software, as a `mailto:` URL is.",
  source: "observed",
  after: ["sandboxed-frames-wait"],
  algorithms: (base) => ({
    obtainNavigationResult(ua, navigation) {
      const { navigable, entry } = navigation;
      return !isLocalUrl(entry.url) && isForbiddenFrame(ua, navigable, entry.url)
        ? ua.fetchNavigation(navigation)
        : base.obtainNavigationResult(ua, navigation);
    },
  }),
};

export const specialUrls = [malformedUrls, aboutSrcdoc, unrelatedBlankTab, cspBeforeHandOff];
