import type { Agent } from "../agent/agent.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { isNullBodyStatus, isRedirectStatus, type Response } from "../fetch/response.ts";
import { noBytes } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { splitHeaderValue } from "../infra/http-syntax.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import { cacheControl, variedHeaders, variesAlike } from "./cache-policy.ts";
import { type HttpCache, httpCacheKey, type StoredResponse } from "./stores.ts";
import { removeFromEntry } from "./transactions/records.ts";

const cacheableByDefault = new Set([200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501]);

const hopByHopHeaders = new Set([
  "connection",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authentication-info",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "transfer-encoding",
  "upgrade",
]);

/** Whether the response is the whole resource, fetched in a mode that may write to the cache. */
function replacesEntry({ method, cacheMode }: Request, status: number): boolean {
  return method === "GET" && cacheMode !== "no-store" && status !== 206 && status !== 304;
}

selectStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
selectStoredResponse.omits = "Ranges, which go to the network, and No-Vary-Search.";
export function selectStoredResponse(
  _ua: Agent,
  { stores, partition }: HttpCache,
  request: Request,
): StoredResponse | null {
  const { method, headerList } = request;
  if (stores.httpCache.size === 0 || (method !== "GET" && method !== "HEAD") || headerList.has("range"))
    return null;
  const variants = stores.httpCache.get(httpCacheKey(partition, currentUrl(request)));
  return variants?.findLast((stored) => stored.isComplete && variesAlike(stored, request)) ?? null;
}

/** The no-store mode writes nothing, as Fetch's prose says, though its algorithm stores every response. */
isStorableResponse.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function isStorableResponse(ua: Agent, request: Request, { status, headerList }: Response): boolean {
  if (!replacesEntry(request, status)) return false;
  const directives = ua.responseDirectives(headerList);
  if (
    directives.has("no-store") ||
    cacheControl(request.headerList).has("no-store") ||
    headerList.members("vary")?.includes("*")
  )
    return false;
  return (
    cacheableByDefault.has(status) ||
    headerList.has("expires") ||
    ["max-age", "public", "private"].some((name) => directives.has(name))
  );
}

/** It leaves out those that are for one connection or a proxy, and those that `no-cache` names. */
headersToStore.spec = "https://httpwg.org/specs/rfc9111.html#storing.fields";
export function headersToStore(_ua: Agent, headers: HeaderList): HeaderList {
  const lists = `${headers.get("connection") ?? ""},${cacheControl(headers).get("no-cache") ?? ""}`;
  const named = lists === "," ? [] : splitHeaderValue(lists.toLowerCase());
  return headers.filter(({ key }) => !hopByHopHeaders.has(key) && !named.includes(key));
}

/** A new response replaces the old one even when it cannot be stored itself. */
storeResponse.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function storeResponse(ua: Agent, httpCache: HttpCache, request: Request, response: Response): void {
  const { status, headerList, body } = response;
  if (!replacesEntry(request, status)) return ua.noteCacheWrite(request, response, null);
  const { stores, partition } = httpCache;
  const key = httpCacheKey(partition, currentUrl(request));
  stores.httpCache.set(key, stores.httpCache.get(key)?.filter((old) => !variesAlike(old, request)) ?? []);
  if (!ua.isStorableResponse(request, response)) return ua.noteCacheWrite(request, response, null);
  const stored = ua.addStoredResponse(httpCache, currentUrl(request), request, response);
  // Nobody waits for the body of a redirect, or for the end of a 204.
  stored.isComplete =
    body === null || isNullBodyStatus(status) || (isRedirectStatus(status) && headerList.has("location"));
  body?.stream.observe({
    end() {
      stored.body = body.stream.bytes;
      stored.isComplete = true;
    },
  });
}

/** Puts a response's head in the cache. It is for the caller to fill in the body. */
addStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function addStoredResponse(
  ua: Agent,
  { stores, partition }: HttpCache,
  url: Url,
  request: Request,
  response: Response,
): StoredResponse {
  const { status, statusMessage, headerList, responseDelay, bodyInfo } = response;
  const stored: StoredResponse = {
    url,
    partition,
    varied: variedHeaders(headerList, request),
    head: { status, statusText: statusMessage, headers: ua.headersToStore(headerList) },
    body: noBytes,
    isComplete: false,
    bodyInfo,
    storedAt: ua.now,
    responseDelay,
  };
  getOrCreate(stores.httpCache, httpCacheKey(partition, url), () => []).push(stored);
  ua.noteCacheWrite(request, response, stored);
  ua.emit({ type: "cache-stored", url, partition, isIsolated: stores !== ua.stores });
  return stored;
}

/** The headers of a response after a 304. Its age starts again. */
updateStoredHeaders.spec = "https://httpwg.org/specs/rfc9111.html#update";
export function updateStoredHeaders(_ua: Agent, stored: HeaderList, notModified: HeaderList): HeaderList {
  const updates = notModified.filter(({ key }) => !/^content-(length|type|encoding|range)$/.test(key));
  const kept = stored.filter(({ key }) => !updates.has(key) && key !== "age" && key !== "date");
  return new HeaderList([...kept.all, ...updates.all]);
}

/** Gives the response for the request that validated it, which has even the headers that are not stored. */
freshenStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#freshening.responses";
export function freshenStoredResponse(
  ua: Agent,
  request: Request,
  stored: StoredResponse,
  notModified: Response,
): StoredResponse {
  const head = {
    ...stored.head,
    headers: ua.updateStoredHeaders(stored.head.headers, notModified.headerList),
  };
  stored.head = { ...head, headers: ua.headersToStore(head.headers) };
  stored.storedAt = ua.now;
  stored.responseDelay = notModified.responseDelay;
  if (request.cacheTransaction === null) {
    if (ua.responseDirectives(notModified.headerList).has("no-store")) stored.isComplete = false;
  } else if (ua.responseDirectives(head.headers).has("no-store")) {
    removeFromEntry(request.cacheTransaction, stored);
  }
  return { ...stored, head };
}

/** A request that holds the lock of such an entry loses it, and so stores nothing. */
invalidateStoredResponses.spec = "https://httpwg.org/specs/rfc9111.html#invalidation";
export function invalidateStoredResponses(
  ua: Agent,
  { stores, partition }: HttpCache,
  request: Request,
  { headerList }: Response,
): void {
  const target = currentUrl(request);
  const named = [...headerList.lines("location"), ...headerList.lines("content-location")];
  for (const url of [target, ...named.map((value) => parseUrl(value, target))]) {
    if (url === null || !isSameOrigin(url.origin, target.origin)) continue;
    const key = httpCacheKey(partition, url);
    stores.cacheLocks.delete(key);
    if (stores.httpCache.delete(key))
      ua.emit({
        type: "cache-removed",
        url,
        partition,
        by: "invalidation",
        isIsolated: stores !== ua.stores,
      });
  }
}
