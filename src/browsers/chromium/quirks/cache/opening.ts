import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import { Signal, type Steps } from "../../../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../../../fetch/records.ts";
import { currentUrl, type Request } from "../../../../fetch/request.ts";
import { type StoredResponse, storesFor } from "../../../../storage/stores.ts";
import { letGo } from "../connections.ts";
import { aliasFor, forgetAlias } from "./aliases.ts";
import { canValidate, isUseless } from "./freshness.ts";
import { entryFor, keyOf, removeEntry } from "./keys.ts";
import { awaitEntry, doomActiveEntry, locksOf, type Transaction } from "./locks.ts";
import { accessOf, VALIDATORS } from "./modes.ts";

/** Says whether its turn came in time. An entry that was cleared is there only for those who found it in use. */
function* awaitTurn(ua: Agent, params: FetchParams, own: Transaction): Steps<boolean> {
  const { request } = params;
  const [held, key] = [locksOf(ua, request), keyOf(ua, request)];
  const isQueued = held.has(key);
  if (isQueued) own.httpRequest = ua.createHttpRequest(request, ua.includesCredentials(request));
  const isInTime = yield* awaitEntry(ua, params, () => held.get(key)?.released);
  const stored = entryFor(ua, request);
  if (stored?.isCleared && !isQueued && !stored.arriving?.isArriving) removeEntry(ua, request, stored);
  return isInTime;
}

/** Another URL's entry is used only if it can serve as it is, or be validated. */
function* opensAlias(ua: Agent, params: FetchParams, own: Transaction): Steps<boolean> {
  const { request } = params;
  own.alias = aliasFor(ua, request);
  if (own.alias === undefined || !(yield* awaitTurn(ua, params, own))) return false;
  const stored = entryFor(ua, request);
  if (stored === undefined || stored.truncatedAt !== undefined) {
    forgetAlias(storesFor(ua, request), own.alias);
    return false;
  }
  const httpRequest = ua.createHttpRequest(request, ua.includesCredentials(request));
  if (own.access === "update") return asksAbout(request, stored);
  if (ua.storedResponseFreshness(stored, httpRequest) !== "stale") return true;
  return own.access !== "read" && canValidate(stored, httpRequest);
}

/** Whether the validators that a page set itself are the entry's. */
function asksAbout({ headerList: headers }: Request, { head, truncatedAt }: StoredResponse): boolean {
  const matches = ([asked, given]: [string, string]) =>
    !headers.has(asked) || headers.get(asked) === head.headers.get(given);
  return head.status === 200 && truncatedAt === undefined && Object.entries(VALIDATORS).every(matches);
}

/** Only a GET makes an entry, and not one that brings its own validators. */
function opensOwnEntry(ua: Agent, request: Request, { access }: Transaction): boolean {
  const stored = entryFor(ua, request);
  if (access === "update") return stored !== undefined && asksAbout(request, stored);
  const mindsAge = access === "read-write" && request.cacheMode !== "force-cache";
  const discards = stored && mindsAge && !request.headerList.has("range") && isUseless(ua, stored);
  if (discards) removeEntry(ua, request, stored);
  return (access === "read-write" && request.method === "GET") || (stored !== undefined && !discards);
}

/** A request that reloads takes the entry over. */
function* opensEntry(ua: Agent, params: FetchParams, own: Transaction): Steps<boolean> {
  const { request } = params;
  if (own.access === "write") {
    storesFor(ua, request).httpCache.delete(keyOf(ua, request));
    return true;
  }
  if (yield* opensAlias(ua, params, own)) return true;
  own.alias = undefined;
  return (yield* awaitTurn(ua, params, own)) && opensOwnEntry(ua, request, own);
}

function begin(ua: Agent, request: Request, httpRequest?: Request): Transaction {
  const { origin } = currentUrl(request);
  request.cacheTransaction = { access: accessOf(ua, request), origin, released: new Signal(), httpRequest };
  return request.cacheTransaction;
}

export const opening: Replacements = (base) => ({
  createHttpRequest(ua, request, includeCredentials) {
    const { cacheTransaction: own } = request;
    if (own === undefined) return base.createHttpRequest(ua, request, includeCredentials);
    own.httpRequest ??= base.createHttpRequest(ua, request, includeCredentials);
    return { ...own.httpRequest, headerList: own.httpRequest.headerList.clone(), cacheTransaction: own };
  },

  /** One request at a time may ask the server about an entry. */
  *httpNetworkOrCacheFetch(ua, params, ...rest) {
    const { request, controller } = params;
    for (let own = begin(ua, request); ; own = begin(ua, request, own.httpRequest)) {
      if (own.access !== "none" && !(yield* opensEntry(ua, params, own))) own.access = "none";
      if (own.access === "none") return yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
      const [held, key] = [locksOf(ua, request), keyOf(ua, request)];
      own.opened = entryFor(ua, request);
      own.isCleared = own.opened?.isCleared;
      held.set(key, own);
      const response = yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
      if (held.get(key) === own) held.delete(key);
      else if (response.error !== null && !own.mustRestart) doomActiveEntry(ua, request);
      own.released.fire();
      if (!own.mustRestart || isCanceled(params)) return response;
      letGo(controller);
      ua.dropConnection(controller);
    }
  },

  processResponseHeaders(ua, request, response, includeCredentials) {
    if (!request.cacheTransaction?.mustRestart)
      base.processResponseHeaders(ua, request, response, includeCredentials);
  },
});
