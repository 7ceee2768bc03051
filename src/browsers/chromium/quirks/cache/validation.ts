import type { Agent } from "../../../../agent/agent.ts";
import type { Request } from "../../../../fetch/request.ts";
import { variesAlike } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";
import { entryOf, removeFromEntry } from "../../../../storage/transactions/records.ts";
import {
  isValidatable,
  notModifiedKeepsOldHeaders,
  only200IsValidated,
  otherVariantIsValidated,
} from "../../../common/cache.ts";
import type { Quirk } from "../../../quirk.ts";

/** A date says nothing about another variant. */
export function canValidate(stored: StoredResponse, request: Request): boolean {
  return isValidatable(stored) && (stored.head.headers.has("etag") || variesAlike(stored, request));
}

export function needsValidation(ua: Agent, stored: StoredResponse, request: Request): boolean {
  return ua.storedResponseFreshness(stored, request) === "stale" && !ua.takesStaleResponse(request, stored);
}

const only200: Quirk = {
  ...only200IsValidated,
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::IsResponseConditionalizable",
};

const headersAfter304: Quirk = {
  ...notModifiedKeepsOldHeaders,
  source: "net/http/http_response_headers.cc: kNonUpdatedHeaders",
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

export const validation = [only200, otherVariantIsValidated, headersAfter304, uselessEntries];
