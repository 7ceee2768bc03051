import type { Replacements } from "../../../agent/patch.ts";
import { type Request, replaceCurrentUrl } from "../../../fetch/request.ts";
import { unfiltered } from "../../../fetch/response.ts";
import { type Url, withScheme } from "../../../infra/url.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, the URL that `fetch()` was given, if it was then upgraded. */
    givenUrl?: Url;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface NavigateOptions {
    /** Under the `chromium` patch, the URL that the page asked for, if it was then upgraded. */
    givenUrl?: Url;
  }
}

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** Under the `chromium` patch, that of the navigation that made it. */
    givenUrl?: Url | undefined;
  }
}

export function asksForUpgrades({ policyContainer }: Request): boolean {
  return policyContainer.cspList.some(({ directives }) => directives.has("upgrade-insecure-requests"));
}

/** A page's policy covers neither a worker's script nor the worker's requests. */
function mayUpgrade(request: Request): boolean {
  return request.destination !== "worker" && (request.client?.document !== null || asksForUpgrades(request));
}

/** `upgrade-insecure-requests` acts beneath `fetch()`, which goes by the URL that it was given. */
export const upgrades: Replacements = (base) => ({
  /** A page upgrades a navigation as it starts it, so history and speculative loads go by the new URL. */
  navigate(ua, navigable, url, options) {
    const isLinkOut = navigable.container === null && !options.resource;
    if (!ua.shouldUpgradeForClient(options.source?.environment ?? null, url, isLinkOut))
      return base.navigate(ua, navigable, url, options);
    const upgraded = withScheme(url, "https");
    const isFragment =
      url.fragment !== null &&
      [url, upgraded].some(
        (each) => each.hrefWithoutFragment === navigable.activeDocument.url.hrefWithoutFragment,
      );
    if (isFragment) base.navigate(ua, navigable, url, options);
    else base.navigate(ua, navigable, upgraded, { ...options, givenUrl: url });
  },

  beginNavigation(ua, navigable, entry, historyHandling, options) {
    entry.givenUrl = options.givenUrl;
    return base.beginNavigation(ua, navigable, entry, historyHandling, options);
  },

  /** The referrer is still chosen for the URL that was given. */
  createNavigationRequest(ua, navigation) {
    const request = base.createNavigationRequest(ua, navigation);
    const { givenUrl } = navigation.entry;
    if (givenUrl) replaceCurrentUrl(request, givenUrl);
    return request;
  },

  upgradeInsecureRequest(ua, params) {
    const { request } = params;
    const [given] = request.urlList;
    if (mayUpgrade(request)) base.upgradeInsecureRequest(ua, params);
    if (request.source === "fetch" && request.urlList[0] !== given) request.givenUrl = given;
  },

  blockRequestByCsp(ua, request) {
    const { givenUrl, urlList } = request;
    const refused =
      givenUrl && urlList.length === 1 && base.blockRequestByCsp(ua, { ...request, urlList: [givenUrl] });
    return refused || base.blockRequestByCsp(ua, request);
  },

  finishResponse(ua, request, response) {
    const finished = base.finishResponse(ua, request, response);
    if (request.givenUrl && finished.urlList.length === 1)
      finished.urlList = unfiltered(finished).urlList = [request.givenUrl];
    return finished;
  },
});
