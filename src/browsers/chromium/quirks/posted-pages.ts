import { bodyFromBytes } from "../../../fetch/body.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { createResponse, headOf, networkError, type Response } from "../../../fetch/response.ts";
import type { HeaderList } from "../../../infra/header-list.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { Url } from "../../../infra/url.ts";
import { allEntryLists, type DocumentState, type PostResource } from "../../../navigables/history-entries.ts";
import type { Document } from "../../../navigables/records.ts";
import { saysNoStore } from "../../../storage/cache-policy.ts";
import type { Quirk } from "../../quirk.ts";

/** A form's response, which the HTTP cache keeps under a key that only its history entry has. */
interface PostedPage {
  readonly url: Url;
  readonly requestHeaders: HeaderList;
  readonly response: Response;
}

declare module "../../../navigables/history-entries.ts" {
  interface PostResource {
    /** What the server last answered. */
    answer?: PostedPage | undefined;
  }
}

function postOf({ resource }: DocumentState): PostResource | null {
  return typeof resource === "string" ? null : resource;
}

/** From now on the document's entry counts as the answer to a GET. */
function forgetPost({ navigable }: Document): void {
  const { documentState } = navigable.activeEntry;
  if (postOf(documentState)) documentState.resource = null;
}

function whyUnusable({ url, requestHeaders, response }: PostedPage, request: Request): string | undefined {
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

function fromCache(answer: PostedPage | undefined, request: Request): Response {
  const fault = answer && whyUnusable(answer, request);
  if (answer === undefined || fault !== undefined) return networkError("post-not-repeated", fault);
  const { body } = answer.response;
  return {
    ...createResponse(headOf(answer.response), body && bodyFromBytes(body.stream.bytes)),
    cacheState: "local",
  };
}

const storedPost: Quirk = {
  id: "post-response-from-cache",
  summary:
    "Going back to a page that answered a POST shows the stored response, however stale, and never asks the server.",
  source: "observed",
  after: ["login-beneath-cache"],
  algorithms: (base) => ({
    blockResubmission: () => null,

    *httpNetworkFetch(ua, params, ...rest) {
      const { request } = params;
      const isPost = request.source === "navigation" && request.method === "POST";
      const navigation = isPost ? request.reservedClient?.navigable.ongoingNavigation : null;
      const post = navigation && postOf(navigation.entry.documentState);
      if (post && navigation?.historyHandling === "traverse") return fromCache(post.answer, request);
      const response = yield* base.httpNetworkFetch(ua, params, ...rest);
      if (post && response.error === null)
        post.answer = {
          url: currentUrl(request),
          requestHeaders: request.headerList,
          response: { ...response },
        };
      return response;
    },

    clearBfcache(ua, scope) {
      base.clearBfcache(ua, scope);
      for (const { documentState, url } of ua.tabs.flatMap((tab) => [...allEntryLists(tab)].flat())) {
        const post = postOf(documentState);
        if (post && isSameOrigin(url.origin, scope.origin)) post.answer = undefined;
      }
    },
  }),
};

const postAddsEntry: Quirk = {
  id: "post-to-own-url-adds-entry",
  summary: "A form that is posted to its page's own URL adds a history entry.",
  source: "observed",
  algorithms: (base) => ({
    resolveHistoryHandling(ua, navigable, url, options) {
      const isPost = typeof options.resource === "object" && options.historyHandling === "auto";
      return base.resolveHistoryHandling(
        ua,
        navigable,
        url,
        isPost ? { ...options, historyHandling: "push" } : options,
      );
    },
  }),
};

const forgottenPost: Quirk = {
  id: "history-api-forgets-post",
  summary:
    "After `pushState`, `replaceState` or a refresh to its own URL, a page that answered a POST is loaded again with a GET.",
  source: "observed",
  after: ["refresh-reloads-or-pushes"],
  algorithms: (base) => ({
    updateUrlAndHistory(ua, document, url, handling, classicState) {
      forgetPost(document);
      base.updateUrlAndHistory(ua, document, url, handling, classicState);
    },

    /** A fragment changes nothing. */
    navigateToFragment(ua, navigable, url, handling) {
      const { documentState } = navigable.activeEntry;
      const { resource } = documentState;
      base.navigateToFragment(ua, navigable, url, handling);
      documentState.resource = resource;
    },

    performRefresh(ua, document, url, seconds) {
      if (url.href === document.url.href) forgetPost(document);
      base.performRefresh(ua, document, url, seconds);
    },
  }),
};

export const postedPages = [storedPost, postAddsEntry, forgottenPost];
