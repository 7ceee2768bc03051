import type { Agent } from "../../../../agent/agent.ts";
import { withHttpRequest } from "../../../../fetch/hop.ts";
import { isCanceled } from "../../../../fetch/records.ts";
import type { Request } from "../../../../fetch/request.ts";
import { httpDate, variesAlike } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";
import {
  type CacheTransaction,
  entryOf,
  lockHolderOf,
  removeFromEntry,
  unlockEntry,
} from "../../../../storage/transactions/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { letGo } from "../connections.ts";

declare module "../../../../storage/stores.ts" {
  interface StoredResponse {
    /** How much had come of a body that broke off. */
    truncatedAt?: number;
  }
}

const restart: Quirk = {
  id: "restarted-request-ignores-answer",
  summary:
    "When a request starts again because the body of the entry that it was asking about broke off, its first answer sets no cookies.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    processResponseHeaders(ua, request, ...rest) {
      if (!request.cacheTransaction?.mustRestart) base.processResponseHeaders(ua, request, ...rest);
    },

    *askServerAboutEntry(ua, hop, transaction, stored) {
      const response = yield* base.askServerAboutEntry(ua, hop, transaction, stored);
      if (transaction.mustRestart && !isCanceled(hop.fetchParams)) letGo(hop.fetchParams.controller);
      return response;
    },
  }),
};

function dropEntryInUse(failed: CacheTransaction): void {
  const stored = entryOf(failed);
  if (stored && (lockHolderOf(failed) || stored.sharedBody?.isArriving)) removeFromEntry(failed, stored);
  unlockEntry(failed);
}

const newerEntry: Quirk = {
  id: "failure-drops-newer-entry",
  summary: "A response that fails takes with it a newer cache entry for its URL, if that is still in use.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    abandonCacheEntry(ua, transaction, stored, length) {
      base.abandonCacheEntry(ua, transaction, stored, length);
      dropEntryInUse(transaction);
    },

    closeCacheTransaction(ua, transaction, response) {
      const hasLostLock = lockHolderOf(transaction) !== transaction && !transaction.mustRestart;
      if (hasLostLock && (response.error !== null || response.status === 407)) dropEntryInUse(transaction);
      base.closeCacheTransaction(ua, transaction, response);
    },
  }),
};

/** A date is a strong validator only if the resource had been still for a minute. */
function isResumable({ head: { status, headers } }: StoredResponse): boolean {
  const [date, modified] = [httpDate(headers.get("date")), httpDate(headers.get("last-modified"))];
  const hasStrongValidator =
    /^(?!w\/)./i.test(headers.get("etag") ?? "") ||
    (date !== null && modified !== null && date - modified >= 60_000);
  return status === 200 && Number(headers.get("content-length")) > 0 && hasStrongValidator;
}

/** Asks for the next byte, to learn whether the server can resume. */
function probeFor(ua: Agent, request: Request, stored: StoredResponse): Request | null {
  const { headers } = stored.head;
  const validator =
    headers.get("etag") ?? (variesAlike(stored, request) ? headers.get("last-modified") : null);
  if (validator === null || request.headerList.has("range")) return null;
  const probe = ua.cloneRequest(request);
  probe.headerList.append("Range", `bytes=${stored.truncatedAt}-${stored.truncatedAt}`);
  probe.headerList.append("If-Range", validator);
  return probe;
}

const resumption: Quirk = {
  id: "broken-body-is-resumed",
  summary:
    "A body that broke off is kept if it has a length and a strong validator, and the next request first asks for its next byte.",
  source: "net/http/http_cache_transaction.h: HttpCache::Transaction::CanResume",
  settings: { cacheTransactions: true },
  after: ["failure-drops-newer-entry"],
  algorithms: (base) => ({
    abandonCacheEntry(ua, transaction, stored, length) {
      if (length > 0 && isResumable(stored)) stored.truncatedAt = length;
      else base.abandonCacheEntry(ua, transaction, stored, length);
    },

    /** Any answer to the probe but a whole response starts the request over, past the cache. */
    *respondFromCacheOrNetwork(ua, hop, stored) {
      const { request, controller } = hop.httpFetchParams;
      const transaction = request.cacheTransaction;
      if (stored?.truncatedAt === undefined) return yield* base.respondFromCacheOrNetwork(ua, hop, stored);
      const resumes = request.method === "GET" && transaction?.access === "read-write";
      if (resumes) removeFromEntry(transaction, stored);
      const probe = resumes && probeFor(ua, request, stored);
      if (probe) {
        const response = yield* base.respondFromCacheOrNetwork(ua, withHttpRequest(hop, probe), null);
        if (response.error !== null || [200, 401, 407].includes(response.status)) return response;
        ua.dropConnection(controller);
        transaction.access = "none";
      }
      return yield* base.respondFromCacheOrNetwork(ua, hop, null);
    },
  }),
};

export const brokenBodies = [restart, newerEntry, resumption];
