import type { Replacements } from "../../../../agent/patch.ts";
import { bodyFromBytes } from "../../../../fetch/body.ts";
import { createResponse, networkError, type Response } from "../../../../fetch/response.ts";
import { type Bytes, sliceBytes } from "../../../../infra/bytes.ts";
import type { ByteRange } from "../../../../infra/http-syntax.ts";
import { canValidate } from "./freshness.ts";
import { removeEntry } from "./keys.ts";
import { disablesCache, rangeOf } from "./modes.ts";

/** The first and last of the bytes that a range asks for, if there are any. */
function boundsOf({ start, end }: ByteRange, length: number): [number, number] | null {
  const first = start ?? Math.max(0, length - (end ?? 0));
  return first < length ? [first, Math.min(start === null ? length : (end ?? length), length - 1)] : null;
}

function partOf(whole: Response, bytes: Bytes, [first, last]: [number, number]): Response {
  const headers = whole.headerList.clone();
  headers.set("Content-Range", `bytes ${first}-${last}/${bytes.length}`);
  headers.set("Content-Length", String(last - first + 1));
  const body = bodyFromBytes(sliceBytes(bytes, first, last + 1));
  return {
    ...createResponse({ status: 206, statusText: "Partial Content", headers }, body),
    cacheState: whole.cacheState,
  };
}

export const ranges: Replacements = (base) => ({
  /** The cache writes a range out afresh, and answers it from a whole response. */
  *forwardRequest(ua, params, request, stored, includeCredentials) {
    const range = disablesCache(request) ? null : rangeOf(request);
    if (range) request.headerList.set("Range", `bytes=${range.start ?? ""}-${range.end ?? ""}`);
    const transaction = request.cacheTransaction;
    if (!range || !stored || !transaction)
      return yield* base.forwardRequest(ua, params, request, stored, includeCredentials);
    if (transaction.access === "read") return networkError("only-if-cached-miss");
    const validates = ua.storedResponseFreshness(stored, request) === "stale";
    const hasNoLength = stored.arriving?.isArriving && !stored.head.headers.has("content-length");
    if (hasNoLength || (validates && !canValidate(stored, request))) {
      removeEntry(ua, request, stored);
      if (!hasNoLength && (range.start ?? -1) >= stored.body.length) transaction.access = "none";
      return yield* base.forwardRequest(ua, params, request, null, includeCredentials);
    }
    const known = boundsOf(range, stored.body.length);
    // The answer is not stored if the range was validated, or lay beyond the entry.
    if (validates || !known) transaction.access = "none";
    if (validates && !known) {
      ua.appendValidators(request, stored);
      const answer = yield* base.forwardRequest(ua, params, request, null, includeCredentials);
      if (answer.status === 200 || answer.status === 206) removeEntry(ua, request, stored);
      return answer.status === 304 ? { ...answer, status: 416 } : answer;
    }
    if (validates && known) request.headerList.set("Range", `bytes=${known.join("-")}`);
    const response = yield* base.forwardRequest(ua, params, request, stored, includeCredentials);
    const bounds =
      response.cacheState !== "" && response.status === 200 && boundsOf(range, stored.body.length);
    return bounds ? partOf(response, stored.body, bounds) : response;
  },
});
