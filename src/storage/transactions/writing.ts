import type { Agent } from "../../agent/agent.ts";
import type { HttpHop } from "../../fetch/hop.ts";
import { isNullBodyStatus, isRedirectStatus, type Response } from "../../fetch/response.ts";
import type { StoredResponse } from "../stores.ts";
import {
  type CacheTransaction,
  entryKeyOf,
  entryOf,
  lockHolderOf,
  removeFromEntry,
  unlockEntry,
} from "./records.ts";
import { SharedBody } from "./shared-body.ts";

/** Only the holder of the lock writes. Its fetch becomes the first of the readers of the body. */
writeCacheEntry.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function writeCacheEntry(
  ua: Agent,
  { httpFetchParams: { request, controller } }: HttpHop,
  transaction: CacheTransaction,
  response: Response,
): void {
  const { httpCache, url, access } = transaction;
  if (
    access === "none" ||
    lockHolderOf(transaction) !== transaction ||
    !ua.isStorableResponse(request, response)
  )
    return ua.noteCacheWrite(request, response, null);
  httpCache.stores.httpCache.delete(entryKeyOf(transaction));
  const stored = ua.addStoredResponse(httpCache, url, request, response);
  transaction.written = stored;
  const { status, headerList, body } = response;
  stored.isComplete = isNullBodyStatus(status) || (isRedirectStatus(status) && !!headerList.get("location"));
  if (stored.isComplete || body === null) return;
  body.stream.observe({
    end() {
      stored.body = body.stream.bytes;
      stored.isComplete = true;
    },
    fail() {
      restartValidationOf(stored, transaction);
      ua.abandonCacheEntry(transaction, stored, body.stream.bytes.length);
    },
  });
  if (stored.isComplete || entryOf(transaction) !== stored || controller.exchange === null) return;
  stored.sharedBody = new SharedBody(controller.exchange);
  response.body = stored.sharedBody.join(ua, controller);
}

/** Whoever is asking the server about a response whose body has broken off starts again, once the answer has come. */
function restartValidationOf(stored: StoredResponse, writer: CacheTransaction): void {
  const holder = lockHolderOf(writer);
  if (holder?.opened !== stored || !holder.isAsking) return;
  holder.mustRestart = true;
  unlockEntry(holder);
  holder.released.fire();
}

/** The body has broken off after so many bytes, or its last reader has left. */
abandonCacheEntry.spec = "https://httpwg.org/specs/rfc9111.html#incomplete.responses";
export function abandonCacheEntry(
  _ua: Agent,
  transaction: CacheTransaction,
  stored: StoredResponse,
  _length: number,
): void {
  removeFromEntry(transaction, stored);
}
