import { type Request, replaceCurrentUrl, requestWith } from "../../../fetch/request.ts";
import { unfiltered } from "../../../fetch/response.ts";
import { type Url, withScheme } from "../../../infra/url.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `fetch-sees-url-before-upgrade`, the URL that `fetch()` was given, if it was then upgraded. */
    givenUrl?: Url;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface NavigateOptions {
    /** For `upgrade-as-navigation-starts`, the URL that the page asked for, if it was then upgraded. */
    givenUrl?: Url;
  }
}

declare module "../../../navigables/history-entries.ts" {
  interface SessionHistoryEntry {
    /** For `upgrade-as-navigation-starts`, that of the navigation that made it. */
    givenUrl?: Url | undefined;
  }
}

export function asksForUpgrades({ policyContainer }: Request): boolean {
  return policyContainer.cspList.some(({ directives }) => directives.has("upgrade-insecure-requests"));
}

const upgradeByPageHost: Quirk = {
  id: "upgrade-by-page-host",
  summary:
    "`upgrade-insecure-requests` upgrades a tab's navigation to any port of the host in its page's URL.",
  source: "observed",
  algorithms: (base) => ({
    shouldUpgradeForClient(ua, client, url, isLinkOut) {
      if (!isLinkOut) return base.shouldUpgradeForClient(ua, client, url, false);
      for (let above = client; above !== null; above = above.parent) {
        if (above.document?.url.host === url.host && base.shouldUpgradeForClient(ua, above, url, false))
          return true;
      }
      return false;
    },
  }),
};

const upgradeAsNavigationStarts: Quirk = {
  id: "upgrade-as-navigation-starts",
  summary:
    "A page upgrades a tab's navigation as it starts it, so history and speculative loads go by the `https:` URL.",
  source: "observed",
  algorithms: (base) => ({
    navigate(ua, navigable, url, options) {
      // A prerender is not the page's doing.
      const isByPage = navigable.container === null && navigable.tab.prerender?.state !== "loading";
      const client = isByPage ? (options.source?.environment ?? null) : null;
      if (!ua.shouldUpgradeForClient(client, url, !options.resource))
        return base.navigate(ua, navigable, url, options);
      const upgraded = withScheme(url, "https");
      const here = navigable.activeDocument.url.hrefWithoutFragment;
      const isFragment =
        url.fragment !== null && [url, upgraded].some((each) => each.hrefWithoutFragment === here);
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
  }),
};

const frameUpgradedByParent: Quirk = {
  id: "frame-upgraded-by-parent",
  summary:
    "A frame's navigation is upgraded only if its parent's own policy has `upgrade-insecure-requests`.",
  source: "observed",
  algorithms: (base) => ({
    shouldUpgradeRequest(ua, request) {
      const parent = request.reservedClient?.parent;
      return base.shouldUpgradeRequest(
        ua,
        parent ? requestWith(request, { client: { ...parent, parent: null } }) : request,
      );
    },
  }),
};

const workersNotUpgraded: Quirk = {
  id: "workers-not-upgraded",
  summary: "A page's `upgrade-insecure-requests` covers neither a worker's script nor the worker's requests.",
  source: "observed",
  algorithms: (base) => ({
    upgradeInsecureRequest(ua, fetchParams) {
      const { request } = fetchParams;
      const isInWorker = request.client?.document === null;
      if (request.destination !== "worker" && (!isInWorker || asksForUpgrades(request)))
        base.upgradeInsecureRequest(ua, fetchParams);
    },
  }),
};

const fetchSeesGivenUrl: Quirk = {
  id: "fetch-sees-url-before-upgrade",
  summary:
    "Under `upgrade-insecure-requests`, `fetch()` checks the `http:` URL against CSP too, and gives it as the response's URL.",
  source: "observed",
  algorithms: (base) => ({
    upgradeInsecureRequest(ua, fetchParams) {
      const { request } = fetchParams;
      const [given] = request.urlList;
      base.upgradeInsecureRequest(ua, fetchParams);
      if (request.source === "fetch" && request.urlList[0] !== given) request.givenUrl = given;
    },

    blockRequestByCsp(ua, request) {
      const { givenUrl, urlList } = request;
      const refused =
        givenUrl &&
        urlList.length === 1 &&
        base.blockRequestByCsp(ua, requestWith(request, { urlList: [givenUrl] }));
      return refused || base.blockRequestByCsp(ua, request);
    },

    fetchResponseHandover(ua, fetchParams, response) {
      const { givenUrl } = fetchParams.request;
      if (givenUrl && response.urlList.length === 1)
        response.urlList = unfiltered(response).urlList = [givenUrl];
      base.fetchResponseHandover(ua, fetchParams, response);
    },
  }),
};

export const upgrades = [
  upgradeByPageHost,
  upgradeAsNavigationStarts,
  frameUpgradedByParent,
  workersNotUpgraded,
  fetchSeesGivenUrl,
];
