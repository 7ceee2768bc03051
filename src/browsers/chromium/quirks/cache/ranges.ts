import type { Agent } from "../../../../agent/agent.ts";
import { bodyFromBytes } from "../../../../fetch/body.ts";
import { type Request, requestWith } from "../../../../fetch/request.ts";
import { createResponse, networkError, type Response } from "../../../../fetch/response.ts";
import { type Bytes, sliceBytes } from "../../../../infra/bytes.ts";
import type { ByteRange } from "../../../../infra/http-syntax.ts";
import { disablesCache, hasValidator } from "../../../../storage/cache-policy.ts";
import { removeFromEntry } from "../../../../storage/transactions/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { canValidate, needsValidation } from "./validation.ts";

function withoutRange(request: Request): Request {
  return requestWith(request, { headerList: request.headerList.filter(({ key }) => key !== "range") });
}

/** The range that a request asks for, if it is one that the cache deals with. */
function rangeOf(ua: Agent, request: Request): ByteRange | null {
  const { method, headerList } = request;
  const value = headerList.get("range");
  if (value === null || method !== "GET" || hasValidator(headerList)) return null;
  return disablesCache(withoutRange(request))
    ? null
    : ua.parseSingleRangeHeaderValue(value.toLowerCase(), true);
}

/** The first and last of the bytes that a range asks for, if there are any. */
function boundsOf({ start, end }: ByteRange, length: number): [number, number] | null {
  const first = start ?? Math.max(0, length - (end ?? 0));
  return first < length ? [first, Math.min(start === null ? length : (end ?? length), length - 1)] : null;
}

function partOf(
  { headerList, cacheState }: Response,
  bytes: Bytes,
  [first, last]: [number, number],
): Response {
  const headers = headerList.clone();
  headers.set("Content-Range", `bytes ${first}-${last}/${bytes.length}`);
  headers.set("Content-Length", String(last - first + 1));
  const body = bodyFromBytes(sliceBytes(bytes, first, last + 1));
  return { ...createResponse({ status: 206, statusText: "Partial Content", headers }, body), cacheState };
}

export const ranges: Quirk = {
  id: "cache-answers-ranges",
  summary: "The HTTP cache writes a `Range` header out afresh, and answers it from a whole stored response.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::ValidateEntryHeadersAndContinue",
  settings: { cacheTransactions: true },
  after: ["broken-body-is-resumed"],
  algorithms: (base) => ({
    cacheAccess: (ua, request) =>
      base.cacheAccess(ua, rangeOf(ua, request) ? withoutRange(request) : request),

    *respondFromCacheOrNetwork(ua, hop, stored) {
      const { request } = hop.httpFetchParams;
      const [range, transaction] = [rangeOf(ua, request), request.cacheTransaction];
      if (range) request.headerList.set("Range", `bytes=${range.start ?? ""}-${range.end ?? ""}`);
      if (!range || !stored || !transaction) return yield* base.respondFromCacheOrNetwork(ua, hop, stored);
      if (transaction.access === "read") return networkError("only-if-cached-miss");
      const validates = needsValidation(ua, stored, request);
      const hasNoLength = stored.sharedBody?.isArriving && !stored.head.headers.has("content-length");
      if (hasNoLength || (validates && !canValidate(stored, request))) {
        removeFromEntry(transaction, stored);
        if (!hasNoLength && (range.start ?? -1) >= stored.body.length) transaction.access = "none";
        return yield* base.respondFromCacheOrNetwork(ua, hop, null);
      }
      const known = boundsOf(range, stored.body.length);
      // The answer is not stored if the range was validated, or lay beyond the entry.
      if (validates || !known) transaction.access = "none";
      if (validates && !known) {
        ua.appendValidators(request, stored);
        const answer = yield* base.respondFromCacheOrNetwork(ua, hop, null);
        if (answer.status === 200 || answer.status === 206) removeFromEntry(transaction, stored);
        return answer.status === 304 ? { ...answer, status: 416 } : answer;
      }
      if (validates && known) request.headerList.set("Range", `bytes=${known.join("-")}`);
      const response = yield* base.respondFromCacheOrNetwork(ua, hop, stored);
      const bounds =
        response.cacheState !== "" && response.status === 200 && boundsOf(range, stored.body.length);
      return bounds ? partOf(response, stored.body, bounds) : response;
    },
  }),
};
