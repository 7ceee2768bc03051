import type { Agent } from "../../../../agent/agent.ts";
import type { Request } from "../../../../fetch/request.ts";
import { HeaderList } from "../../../../infra/header-list.ts";
import { hasValidator, variedHeaders, variesAlike } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";
import { entryOf, removeFromEntry } from "../../../../storage/transactions/records.ts";
import type { Quirk } from "../../../quirk.ts";

function isValidatable({ head: { status, headers } }: StoredResponse): boolean {
  return status === 200 && !!(headers.get("etag") || headers.get("last-modified"));
}

/** A date says nothing about another variant. */
export function canValidate(stored: StoredResponse, request: Request): boolean {
  return isValidatable(stored) && (stored.head.headers.has("etag") || variesAlike(stored, request));
}

export function needsValidation(ua: Agent, stored: StoredResponse, request: Request): boolean {
  return ua.storedResponseFreshness(stored, request) === "stale" && !ua.takesStaleResponse(request, stored);
}

const only200: Quirk = {
  id: "only-200-is-validated",
  summary: "Only a stored 200 is revalidated, and a 304 that nobody asked for is an ordinary response.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::IsResponseConditionalizable",
  algorithms: (base) => ({
    appendValidators(ua, request, stored) {
      if (isValidatable(stored)) base.appendValidators(ua, request, stored);
    },

    confirmsStoredResponse: (ua, request, response) =>
      hasValidator(request.headerList) && base.confirmsStoredResponse(ua, request, response),
  }),
};

const otherVariant: Quirk = {
  id: "other-variant-is-validated",
  summary:
    "When the stored response is another variant by `Vary`, its `ETag` is sent, and a 304 lets it serve.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    selectFromEntry: (_ua, { opened }) => opened,

    storedResponseFreshness: (ua, stored, request) =>
      variesAlike(stored, request) ? base.storedResponseFreshness(ua, stored, request) : "stale",

    takesStaleResponse: (ua, request, stored) =>
      variesAlike(stored, request) && base.takesStaleResponse(ua, request, stored),

    appendValidators(ua, request, stored) {
      base.appendValidators(ua, request, stored);
      if (!variesAlike(stored, request)) request.headerList.delete("if-modified-since");
    },

    freshenStoredResponse(ua, request, stored, notModified) {
      const freshened = base.freshenStoredResponse(ua, request, stored, notModified);
      stored.varied = variedHeaders(freshened.head.headers, request);
      return freshened;
    },
  }),
};

const NOT_UPDATED =
  /^(content-(encoding|length|location|md5|range|type)|etag|x-frame-options|x-(content|webkit)-.*|(www|proxy)-authenticate|upgrade)$/;

const headersAfter304: Quirk = {
  id: "304-keeps-old-headers",
  summary:
    "A 304 leaves an old `Age` or `Date` in place, and cannot change the `ETag` or some security headers.",
  source: "net/http/http_response_headers.cc: kNonUpdatedHeaders",
  algorithms: () => ({
    updateStoredHeaders(_ua, stored, notModified) {
      const updates = notModified.filter(({ key }) => !NOT_UPDATED.test(key));
      return new HeaderList([...stored.filter(({ key }) => !updates.has(key)).all, ...updates.all]);
    },
  }),
};

function isUseless(ua: Agent, stored: StoredResponse): boolean {
  if (stored.sharedBody?.isArriving || isValidatable(stored)) return false;
  return (
    ua.forbidsReuse(stored) || ua.freshnessLifetime(stored) + ua.staleWhileRevalidateLifetime(stored) <= 0
  );
}

const uselessEntries: Quirk = {
  id: "useless-entry-is-dropped",
  summary:
    "A stored response that was never fresh and has no validator is dropped when a request next finds it.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::MaybeRejectBasedOnEntryInMemoryData",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    hasUseForEntry(ua, transaction, request) {
      const stored = entryOf(transaction);
      const mindsAge = transaction.access === "read-write" && request.cacheMode !== "force-cache";
      if (stored && mindsAge && !request.headerList.has("range") && isUseless(ua, stored))
        removeFromEntry(transaction, stored);
      return base.hasUseForEntry(ua, transaction, request);
    },
  }),
};

export const validation = [only200, otherVariant, headersAfter304, uselessEntries];
