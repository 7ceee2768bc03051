import type { Request } from "../../../../fetch/request.ts";
import { refusal } from "../../../../fetch/response.ts";
import { HeaderList } from "../../../../infra/header-list.ts";
import { type Document, parentDocument } from "../../../../navigables/records.ts";
import {
  disablesCache,
  hasPrecondition,
  hasValidator,
  isSafeMethod,
} from "../../../../storage/cache-policy.ts";
import type { Quirk } from "../../../quirk.ts";
import { explainingBypass } from "./bypass.ts";

const conditionalHeaders: Quirk = {
  id: "conditional-requests-use-cache",
  summary:
    "A request with a conditional header gets the cache mode `no-cache` in a document, and keeps its cache mode in a worker.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    addFetchRecord(ua, fetchParams) {
      const { request } = fetchParams;
      const isConditional = hasValidator(request.headerList) || hasPrecondition(request.headerList);
      if (request.cacheMode === "default" && isConditional && request.client?.document !== null)
        request.cacheMode = "no-cache";
      base.addFetchRecord(ua, fetchParams);
    },

    keepConditionalRequestFromCache() {},
  }),
};

/** Whether the user went back or forward to it, or to a page above it, and it has yet to finish loading. */
function isBeingRevisited(document: Document | null | undefined): boolean {
  if (!document || document.isCompletelyLoaded) return false;
  return document.arrival?.historyHandling === "traverse" || isBeingRevisited(parentDocument(document));
}

/** Whether such a page is asking for it. What a `Link` header names does not count. */
function isForRevisitedPage({ source, client, isFromLinkHeader }: Request): boolean {
  return (
    (source === "fetch" || source === "element") && !isFromLinkHeader && isBeingRevisited(client?.document)
  );
}

const revisits: Quirk = {
  id: "revisited-page-takes-stale",
  summary:
    "Until a page that the user went back to has loaded, its own requests take stale responses from the caches.",
  source: "observed",
  after: ["conditional-requests-use-cache"],
  algorithms: (base) => ({
    addFetchRecord(ua, fetchParams) {
      const { request } = fetchParams;
      if (request.cacheMode === "default" && isForRevisitedPage(request)) request.cacheMode = "force-cache";
      base.addFetchRecord(ua, fetchParams);
    },

    whyAnyResourceServes: (_ua, request) =>
      isForRevisitedPage(request) ? "a page that was gone back to takes whatever is there" : null,

    whyCacheIsUsed(ua, request, stored) {
      const why = base.whyCacheIsUsed(ua, request, stored);
      return why.reason === "cache-forced" && isBeingRevisited(request.client?.document)
        ? refusal("cache-history", "that holds for a page's requests until it has loaded")
        : why;
    },
  }),
};

const credentialless: Quirk = {
  id: "credentialless-bypasses-cache",
  summary:
    "A request that `Cross-Origin-Embedder-Policy: credentialless` strips of its cookies is sent as a reload, so that no response that was fetched with cookies can serve it.",
  source: "observed",
  algorithms: (base) => ({
    appendCacheHeaders(ua, request) {
      const keepsCredentials = ua.embedderPolicyAllowsCredentials(request);
      base.appendCacheHeaders(ua, keepsCredentials ? request : { ...request, cacheMode: "reload" });
    },

    whyCacheIsNotUsed: explainingBypass(
      base,
      (ua, request) => !ua.embedderPolicyAllowsCredentials(request),
      "Cross-Origin-Embedder-Policy is credentialless",
    ),
  }),
};

const unsafeMethods: Quirk = {
  id: "unsafe-methods-use-entry",
  summary:
    "A DELETE, a PATCH or a PUT with a body locks its URL's cache entry and empties it on success, and any other unsafe method but POST leaves the cache alone.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::ShouldOpenOnlyMethods",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    cacheAccess(ua, request) {
      const { method, body, cacheMode, headerList } = request;
      if (method === "PUT" ? body === null : method !== "DELETE" && method !== "PATCH")
        return base.cacheAccess(ua, request);
      const passes = disablesCache(request) || cacheMode === "only-if-cached" || hasValidator(headerList);
      return passes ? "none" : "read-write";
    },

    storedResponseFreshness: (ua, stored, request) =>
      isSafeMethod(request.method) ? base.storedResponseFreshness(ua, stored, request) : "stale",

    appendValidators(ua, request, stored) {
      if (isSafeMethod(request.method)) base.appendValidators(ua, request, stored);
    },

    invalidateStoredResponses(ua, httpCache, request, response) {
      if (request.method === "POST" && !disablesCache(request))
        base.invalidateStoredResponses(ua, httpCache, request, response);
    },
  }),
};

const ownUrlOnly: Quirk = {
  id: "invalidation-ignores-location",
  summary:
    "An unsafe request invalidates only its own URL, and not those in `Location` or `Content-Location`.",
  source: "observed",
  algorithms: (base) => ({
    invalidateStoredResponses: (ua, httpCache, request, response) =>
      base.invalidateStoredResponses(ua, httpCache, request, { ...response, headerList: new HeaderList() }),
  }),
};

export const modes = [conditionalHeaders, revisits, credentialless, unsafeMethods, ownUrlOnly];
