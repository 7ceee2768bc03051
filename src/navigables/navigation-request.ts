import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { bodyFromBytes } from "../fetch/body.ts";
import { createRequest, type Request, type ReservedClient } from "../fetch/request.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import type { SessionHistoryEntry } from "./history-entries.ts";
import type { Navigation } from "./navigation-record.ts";
import type { Container, Navigable } from "./records.ts";

createNavigationRequest.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-a-navigation-request";
export function createNavigationRequest(
  _ua: Agent,
  entry: SessionHistoryEntry,
  fetchClient: Environment | null,
  container: Container | null,
  hasTransientActivation: boolean,
): Request {
  const { documentState } = entry;
  const documentResource = documentState.resource; // 1
  // 2
  const request = createRequest(entry.url, fetchClient);
  request.destination = "document";
  request.credentialsMode = "include";
  request.redirectMode = "manual";
  request.mode = "navigate";
  request.referrer = documentState.referrer;
  request.referrerPolicy = documentState.referrerPolicy;
  // 3
  if (documentResource !== null && typeof documentResource !== "string") {
    request.method = "POST"; // 3.1
    request.body = bodyFromBytes(documentResource.body); // 3.2
    request.headerList.set("Content-Type", documentResource.contentType); // 3.3
  }
  // 4-5: `createRequestForNavigation` sets these flags, since only a navigation knows what kind it is
  if (hasTransientActivation) request.userActivation = true; // 6
  // 7
  if (container !== null) {
    // 7.1 erratum: the origin stays the source's, or a frame's own navigation would pass for its parent's
    // 7.2: as in HTML, only a load that the container's document starts has an initiator type
    request.destination = container.localName;
    if (fetchClient === container.document.environment) request.initiatorType = container.localName;
  }
  return request; // 8
}

/** A navigation's request, with what the log needs. The cache modes are those that browsers use. */
createRequestForNavigation.spec = "https://wicg.github.io/nav-speculation/prefetch.html#html-patches";
export function createRequestForNavigation(ua: Agent, navigation: Navigation): Request {
  const { navigable, source, entry, historyHandling, hasUserActivation } = navigation;
  // https://wicg.github.io/nav-speculation/prefetch.html#html-patches "attempt to populate the history entry's document"
  const request = ua.createNavigationRequest(
    entry,
    source?.environment ?? null,
    navigable.container,
    hasUserActivation,
  ); // 1.1
  // 1.2: `createFetchEvent` finds the client that it replaces
  // Ours
  request.reloadNavigation = historyHandling === "reload";
  request.historyNavigation = historyHandling === "traverse";
  const initiator =
    (historyHandling === "reload" ? source?.environment : null) ?? entry.documentState.initiator;
  request.source = "navigation";
  request.record = navigation.id;
  request.origin = initiator?.origin ?? request.origin;
  request.isUserInitiated = initiator === null;
  request.cacheMode =
    historyHandling === "reload" ? "no-cache" : historyHandling === "traverse" ? "force-cache" : "default";
  request.blobEntry = ua.resolveBlobUrl(entry.url);
  return request;
}

/** A reserved client has no URL of its own: the request's current URL stands for it. */
createReservedClient.spec = "https://wicg.github.io/nav-speculation/prefetch.html#create-a-reserved-client";
export function createReservedClient(_ua: Agent, navigable: Navigable): ReservedClient {
  let parent: Environment | null = null; // 1-2: with no parent, the top level is wherever the request is going
  // 3, 3.1-3.2 erratum: only cross-site hops are isolated, by the request's own stores (isolated-key-unset)
  // 4, 4.1-4.3: the top-level URL and origin are read through the parent
  if (navigable.container !== null) parent = navigable.container.document.environment;
  return { navigable, parent }; // 5
}

/** Only a reload posts a form again. With `postResponseCache`, a traversal goes on as far as the cache. */
blockResubmission.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#attempt-to-populate-the-history-entry's-document";
export function blockResubmission(ua: Agent, { historyHandling, entry }: Navigation): Refusal | null {
  if (ua.settings.postResponseCache) return null;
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
