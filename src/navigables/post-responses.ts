import type { Agent } from "../agent/agent.ts";
import { bodyFromBytes } from "../fetch/body.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { createResponse, headOf, networkError, type Response } from "../fetch/response.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { saysNoStore } from "../storage/cache-policy.ts";
import { allEntryLists, type PostResponse, postOf } from "./history-entries.ts";
import type { Navigation } from "./navigation-record.ts";

// With `postResponseCache`, a form's response is kept under a key that only its history entry has.

function navigationThatPosts(ua: Agent, { source, method, reservedClient }: Request): Navigation | null {
  const isPost = ua.settings.postResponseCache && source === "navigation" && method === "POST";
  return (isPost ? reservedClient?.navigable.ongoingNavigation : null) ?? null;
}

function whyUnusable({ url, requestHeaders, response }: PostResponse, request: Request): string | undefined {
  const { headerList: headers, body } = response;
  if (saysNoStore(response.headerList)) return "it had Cache-Control: no-store";
  if (
    url.hrefWithoutFragment !== currentUrl(request).hrefWithoutFragment ||
    (body && body.stream.state !== "closed")
  )
    return "it did not come whole";
  const varied = headers
    .members("vary")
    ?.map((name) => name.toLowerCase())
    .find(
      (name) =>
        name === "*" ||
        (name !== "cache-control" && requestHeaders.get(name) !== request.headerList.get(name)),
    );
  return varied && `it varies by ${varied}`;
}

/** What a traversal gets in place of posting a form again: the stored response, however stale, or a network error. */
reusePostResponse.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function reusePostResponse(ua: Agent, request: Request): Response | null {
  const navigation = navigationThatPosts(ua, request);
  const post = navigation?.historyHandling === "traverse" ? postOf(navigation.entry.documentState) : null;
  if (post === null) return null;
  const { stored } = post;
  const fault = stored && whyUnusable(stored, request);
  if (stored === undefined || fault !== undefined) return networkError("post-not-repeated", fault);
  const { body } = stored.response;
  return {
    ...createResponse(headOf(stored.response), body && bodyFromBytes(body.stream.bytes)),
    cacheState: "local",
  };
}

storePostResponse.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function storePostResponse(ua: Agent, request: Request, response: Response): void {
  const navigation = navigationThatPosts(ua, request);
  if (navigation === null || navigation.historyHandling === "traverse" || response.error !== null) return;
  const post = postOf(navigation.entry.documentState);
  if (post)
    post.stored = { url: currentUrl(request), requestHeaders: request.headerList, response: { ...response } };
}

clearPostResponses.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function clearPostResponses(ua: Agent, origin: Origin): void {
  if (!ua.settings.postResponseCache) return;
  for (const { documentState, url } of ua.tabs.flatMap((tab) => [...allEntryLists(tab)].flat())) {
    const post = postOf(documentState);
    if (post && isSameOrigin(url.origin, origin)) post.stored = undefined;
  }
}
