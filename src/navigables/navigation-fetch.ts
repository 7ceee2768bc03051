import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { bodyFromBytes } from "../fetch/body.ts";
import type { FetchCallbacks } from "../fetch/records.ts";
import { createRequest, currentUrl, type Request } from "../fetch/request.ts";
import {
  createResponse,
  networkError,
  type Refusal,
  type Response,
  refusal,
  unfiltered,
} from "../fetch/response.ts";
import { utf8Encode } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { isHttpUrl, isLocalUrl, type Url } from "../infra/url.ts";
import { isOngoing, type Navigation, type NavigationResult } from "./navigation-record.ts";

/** Gives null when the navigation has ended in the meantime. */
obtainNavigationResult.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function* obtainNavigationResult(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const { url, documentState } = navigation.entry;
  if (!isOngoing(navigation)) return null;
  if (typeof documentState.resource === "string") {
    const headers = HeaderList.from([["Content-Type", "text/html;charset=utf-8"]]);
    const response = createResponse(
      { status: 200, statusText: "OK", headers },
      bodyFromBytes(utf8Encode(documentState.resource)),
    );
    return { response, url, referrer: null, source: "network", chain: [] };
  }
  if (isForOtherSoftware(url)) {
    ua.cancelNavigation(navigation.navigable, "external-scheme", url.scheme);
    return null;
  }
  const prefetched = yield* ua.obtainResultFromPrefetch(navigation);
  return prefetched ?? (yield* ua.fetchNavigation(navigation));
}

/** Its origin is its source's. HTML puts the container's there, which would pass a frame's own navigation off as its parent's. */
createRequestForNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#create-navigation-params-by-fetching";
createRequestForNavigation.omits =
  "The reload and history flags, which only service workers read. The cache modes are those that browsers use.";
export function createRequestForNavigation(ua: Agent, navigation: Navigation): Request {
  const { navigable, source, entry, historyHandling } = navigation;
  const { resource, referrer, referrerPolicy } = entry.documentState;
  const initiator =
    (historyHandling === "reload" ? source?.environment : null) ?? entry.documentState.initiator;
  const parent = navigable.container?.document ?? null;
  const request = createRequest(entry.url, source?.environment ?? null);
  request.source = "navigation";
  request.record = navigation.id;
  request.reservedClient = { navigable, parent: parent?.environment ?? null };
  request.origin = initiator?.origin ?? request.origin;
  request.isUserInitiated = initiator === null;
  request.userActivation = navigation.hasUserActivation;
  request.destination = navigable.container?.localName ?? "document";
  request.initiatorType = parent !== null && source === parent ? request.destination : null;
  request.mode = "navigate";
  request.credentialsMode = "include";
  request.redirectMode = "manual";
  request.cacheMode =
    historyHandling === "reload" ? "no-cache" : historyHandling === "traverse" ? "force-cache" : "default";
  request.referrer = referrer;
  request.referrerPolicy = referrerPolicy;
  request.blobEntry = ua.resolveBlobUrl(entry.url);

  if (resource !== null && typeof resource !== "string") {
    request.method = "POST";
    request.body = bodyFromBytes(resource.body);
    request.headerList.append("Content-Type", resource.contentType);
  }
  return request;
}

function navigationCallbacks(
  ua: Agent,
  navigation: Navigation,
  request: Request,
  chain: Response[],
): FetchCallbacks {
  const { client } = request;
  const { changed } = navigation;
  const reportToParent = (response: Response): void => {
    const { controller } = navigation;
    const isRedirect = ua.locationUrl(unfiltered(response), currentUrl(request)) !== null;
    if (client === null || controller?.state !== "ongoing" || isRedirect) return;
    ua.runtime.queueTask(
      client,
      "networking",
      () => ua.reportTiming(controller, client),
      navigation.navigable.name,
      "timing",
    );
  };
  return {
    useParallelQueue: true,
    processEarlyHintsResponse(hints) {
      if (hints.headerList.has("link"))
        ua.warn("early-hints-not-modelled", hints.headerList.get("link") ?? "");
    },
    processResponse(response) {
      chain.push(unfiltered(response));
      changed.fire();
    },
    processResponseEndOfBody: request.initiatorType === null ? undefined : reportToParent,
  };
}

fetchNavigation.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#create-navigation-params-by-fetching";
fetchNavigation.omits = "Preloading from early hints.";
export function* fetchNavigation(ua: Agent, navigation: Navigation): Steps<NavigationResult | null> {
  const request = ua.createRequestForNavigation(navigation);
  const chain: Response[] = [];
  for (let url = navigation.entry.url; ; ) {
    if (navigation.navigable.tab.prerender !== null) yield* ua.gatePrerenderHop(navigation, url);
    if (!isOngoing(navigation)) return null;
    const refused =
      ua.blockResubmission(navigation) ??
      (navigation.isFormSubmission ? ua.blockFormAction(request, url, chain.length > 0) : null);
    if (refused) return resultOf(navigation, request, [...chain, networkError(refused)]);
    const hop = chain.length;
    if (navigation.controller === null)
      navigation.controller = ua.fetch(request, navigationCallbacks(ua, navigation, request, chain));
    else ua.processNextManualRedirect(navigation.controller);
    while (chain.length === hop && isOngoing(navigation)) yield navigation.changed;
    const response = chain[hop];
    if (response === undefined || !isOngoing(navigation)) return null;
    const location = ua.locationUrl(response, currentUrl(request));
    if (location === null) return resultOf(navigation, request, chain);
    const stopped = ua.checkNavigationRedirect(navigation, response, currentUrl(request));
    if (stopped) return resultOf(navigation, request, [...chain, networkError(stopped)]);
    if (location !== "failure" && isForOtherSoftware(location)) {
      ua.cancelNavigation(navigation.navigable, "external-scheme", location.scheme);
      return null;
    }
    if (location === "failure") continue;
    url = location;
    ua.noteNavigationRedirect(navigation, url);
    const substitute = yield* ua.obtainResultAfterRedirect(navigation, url);
    if (substitute !== null) return substitute;
  }
}

/** Only a reload posts a form again. */
blockResubmission.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function blockResubmission(_ua: Agent, { historyHandling, entry }: Navigation): Refusal | null {
  const isPost = entry.documentState.resource !== null;
  return isPost && historyHandling === "traverse" ? refusal("post-not-repeated") : null;
}

/** A report names the form's own action, and not where a redirect led. */
blockFormAction.spec = "https://w3c.github.io/webappsec-csp/#should-block-navigation-request";
export function blockFormAction(
  ua: Agent,
  request: Request,
  url: Url,
  wasRedirected: boolean,
): Refusal | null {
  const { client: global, policyContainer, urlList } = request;
  return (
    global &&
    ua.enforceUrlCsp(
      policyContainer,
      { global, directive: "form-action", url: urlList[0] },
      [url],
      wasRedirected,
    )
  );
}

/** What can stand in for the rest of a redirect chain. A prefetch serves only the URL that a navigation starts with. */
obtainResultAfterRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record";
// biome-ignore lint/correctness/useYield: a patch's may have to wait.
export function* obtainResultAfterRedirect(
  _ua: Agent,
  _navigation: Navigation,
  _url: Url,
): Steps<NavigationResult | null> {
  return null;
}

function isForOtherSoftware(url: Url): boolean {
  return !isHttpUrl(url) && !isLocalUrl(url) && url.scheme !== "file" && url.scheme !== "javascript";
}

/** What the request ended as is kept in the entry, so that a reload repeats the last hop. */
function resultOf({ entry }: Navigation, request: Request, chain: readonly Response[]): NavigationResult {
  const response = chain[chain.length - 1] ?? networkError("connection-failed");
  const { documentState } = entry;
  documentState.referrer = request.referrer;
  documentState.referrerPolicy = request.referrerPolicy;
  if (request.body === null) documentState.resource = null;
  return {
    response,
    url: currentUrl(request),
    referrer: typeof request.referrer === "string" ? null : request.referrer,
    source: response.cacheState === "local" ? "cache" : "network",
    chain,
  };
}
