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
  /** A tab's navigation is upgraded to any port of a host in the URL of a document that asks. A blank one has no host. */
  shouldUpgradeForClient(ua, client, url, isLinkOut) {
    if (!isLinkOut) return base.shouldUpgradeForClient(ua, client, url, false);
    for (let above = client; above !== null; above = above.parent) {
      if (above.document?.url.host === url.host && base.shouldUpgradeForClient(ua, above, url, false))
        return true;
    }
    return false;
  },

  /** A page upgrades a tab's navigation as it starts it, so history and speculative loads go by the new URL. A prerender is not its doing. */
  navigate(ua, navigable, url, options) {
    const isByPage = navigable.container === null && navigable.tab.prerender?.state !== "loading";
    const client = isByPage ? (options.source?.environment ?? null) : null;
    if (!ua.shouldUpgradeForClient(client, url, !options.resource))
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
  createRequestForNavigation(ua, navigation) {
    const request = base.createRequestForNavigation(ua, navigation);
    const { givenUrl } = navigation.entry;
    if (givenUrl) replaceCurrentUrl(request, givenUrl);
    return request;
  },

  /** A frame goes by its parent's own policy, whoever navigates it and whatever lies further up. */
  upgradeInsecureRequest(ua, params) {
    const { request } = params;
    const { client, reservedClient } = request;
    const [given] = request.urlList;
    if (reservedClient?.parent) request.client = { ...reservedClient.parent, parent: null };
    if (mayUpgrade(request)) base.upgradeInsecureRequest(ua, params);
    request.client = client;
    if (request.source === "fetch" && request.urlList[0] !== given) request.givenUrl = given;
  },

  blockRequestByCsp(ua, request) {
    const { givenUrl, urlList } = request;
    const refused =
      givenUrl && urlList.length === 1 && base.blockRequestByCsp(ua, { ...request, urlList: [givenUrl] });
    return refused || base.blockRequestByCsp(ua, request);
  },

  fetchResponseHandover(ua, params, response) {
    const { givenUrl } = params.request;
    if (givenUrl && response.urlList.length === 1)
      response.urlList = unfiltered(response).urlList = [givenUrl];
    base.fetchResponseHandover(ua, params, response);
  },
});
