import { requestWith } from "../../../../fetch/request.ts";
import { HeaderList } from "../../../../infra/header-list.ts";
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

const credentialless: Quirk = {
  id: "credentialless-bypasses-cache",
  summary:
    "A request that `Cross-Origin-Embedder-Policy: credentialless` strips of its cookies is sent as a reload, so that no response that was fetched with cookies can serve it.",
  source: "observed",
  algorithms: (base) => ({
    appendCacheHeaders(ua, request) {
      const keepsCredentials = ua.embedderPolicyAllowsCredentials(request);
      base.appendCacheHeaders(ua, keepsCredentials ? request : requestWith(request, { cacheMode: "reload" }));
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

export const modes = [conditionalHeaders, credentialless, unsafeMethods, ownUrlOnly];
