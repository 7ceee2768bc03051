import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { bodyFromBytes } from "../fetch/body.ts";
import { createResponse } from "../fetch/response.ts";
import { utf8Encode } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { isHttpUrl, isLocalUrl, type Url } from "../infra/url.ts";
import { loadingPrerenderOf } from "../speculation/records.ts";
import { isOngoing, type Navigation, type NavigationResult } from "./navigation-record.ts";
import type { Navigable } from "./records.ts";

/** Gives null when the navigation has ended in the meantime. */
obtainNavigationResult.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function* obtainNavigationResult(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const { navigable, entry, prefetchRecords } = navigation;
  const { url, documentState } = entry;
  if (!isOngoing(navigation)) return null;
  if (typeof documentState.resource === "string") {
    const headers = HeaderList.from([["Content-Type", "text/html;charset=utf-8"]]);
    const response = createResponse(
      { status: 200, statusText: "OK", headers },
      bodyFromBytes(utf8Encode(documentState.resource)),
    );
    return { response, url, referrer: null, source: "network", chain: [] };
  }
  // https://wicg.github.io/nav-speculation/prefetch.html#html-patches "attempt to populate the history entry's document"
  // 1: a POST that may not be repeated is refused at its first hop
  if (ua.handOffToExternalSoftware(navigable, url)) return null;
  const prerender = loadingPrerenderOf(navigable);
  let prefetched: NavigationResult | null = null; // 1.3
  if (prerender !== null) prefetched = yield* ua.obtainResultForPrerender(navigation, prerender);
  else if (prefetchRecords.length > 0 || navigable.activeDocument.speculation !== null)
    prefetched = yield* ua.obtainResultFromPrefetch(navigation); // 1.4
  return prefetched ?? (yield* ua.fetchNavigation(navigation)); // 1.5
}

/** The request is made only now, since a prefetched response needs none. */
fetchNavigation.spec = "https://wicg.github.io/nav-speculation/prefetch.html#html-patches";
export function fetchNavigation(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const request = ua.createRequestForNavigation(navigation);
  return ua.createNavigationParamsByFetching(request, navigation.entry, navigation.navigable, navigation);
}

/** What can stand in for the rest of a redirect chain. A prefetch serves only the URL that a navigation starts with. */
obtainResultAfterRedirect.spec = "https://wicg.github.io/nav-speculation/prefetch.html#html-patches";
// biome-ignore lint/correctness/useYield: a patch's may have to wait.
export function* obtainResultAfterRedirect(
  _ua: Agent,
  _navigation: Navigation,
  _url: Url,
): Steps<NavigationResult | null> {
  return null;
}

/** Ends the navigation if the URL is for other software, and says whether it is. */
handOffToExternalSoftware.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#hand-off-to-external-software";
export function handOffToExternalSoftware(ua: Agent, navigable: Navigable, url: Url): boolean {
  if (isHttpUrl(url) || isLocalUrl(url) || url.scheme === "file" || url.scheme === "javascript") return false;
  // https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch "hand-off to external software patch" left out: there is no other software to invoke, in any tab
  ua.cancelNavigation(navigable, "external-scheme", url.scheme);
  return true;
}
