import type { Agent } from "../agent/agent.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { isRedirectStatus, type Response } from "../fetch/response.ts";
import { noBytes } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import { parseDirectives, splitHeaderValue } from "../infra/http-syntax.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl } from "../infra/url.ts";
import { cacheControl, deltaSeconds, httpDate, isSafeMethod } from "./cache-policy.ts";
import { httpCacheKey, type StoredResponse, storesFor } from "./stores.ts";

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

function keyOf(ua: Agent, request: Request): string {
  return httpCacheKey(ua.networkPartitionKey(request), currentUrl(request));
}

/** Whether the response is the whole resource, fetched in a mode that may write to the cache. */
function replacesEntry({ method, cacheMode }: Request, status: number): boolean {
  return method === "GET" && cacheMode !== "no-store" && status !== 206 && status !== 304;
}

function variesAlike({ varied }: StoredResponse, request: Request): boolean {
  return varied.every(([key, value]) => request.headerList.get(key) === value);
}

selectStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
selectStoredResponse.omits = "Ranges, which go to the network, and No-Vary-Search.";
export function selectStoredResponse(ua: Agent, request: Request): StoredResponse | null {
  const { method, cacheMode, headerList: headers } = request;
  const { httpCache } = storesFor(ua, request);
  if (httpCache.size === 0 || cacheMode === "no-store" || cacheMode === "reload") return null;
  if ((method !== "GET" && method !== "HEAD") || headers.has("range")) return null;
  return (
    httpCache
      .get(keyOf(ua, request))
      ?.findLast((stored) => stored.isComplete && variesAlike(stored, request)) ?? null
  );
}

/** Gives Unix time in milliseconds. Like a cookie's date, it may be laid out in any way that names its month. */
parseHttpDate.spec = "https://httpwg.org/specs/rfc9110.html#http.date";
export function parseHttpDate(_ua: Agent, value: string | undefined): number | null {
  return httpDate(value ?? null);
}

/** In milliseconds. There is no heuristic freshness. */
freshnessLifetime.spec = "https://httpwg.org/specs/rfc9111.html#calculating.freshness.lifetime";
export function freshnessLifetime(ua: Agent, { head: { headers }, storedAt }: StoredResponse): number {
  const directives = cacheControl(headers);
  if (directives.has("max-age")) return deltaSeconds(directives.get("max-age")) ?? 0;
  const expires = ua.parseHttpDate(headers.lines("expires")[0]);
  return expires === null
    ? 0
    : expires - (ua.parseHttpDate(headers.lines("date")[0]) ?? ua.runtime.clock.epoch + storedAt);
}

/** In milliseconds. */
currentAge.spec = "https://httpwg.org/specs/rfc9111.html#age.calculations";
export function currentAge(
  ua: Agent,
  { head: { headers }, storedAt, responseDelay = 0 }: StoredResponse,
): number {
  const received = ua.runtime.clock.epoch + storedAt;
  const apparentAge = received - (ua.parseHttpDate(headers.lines("date")[0]) ?? received);
  const correctedAge = (deltaSeconds(headers.members("age")?.[0]) ?? 0) + responseDelay;
  return Math.max(apparentAge, correctedAge) + ua.now - storedAt;
}

/** A `no-cache` that names headers keeps only those from being used again. */
forbidsReuse.spec = "https://httpwg.org/specs/rfc9111.html#cache-response-directive.no-cache";
export function forbidsReuse(_ua: Agent, { head }: StoredResponse): boolean {
  return cacheControl(head.headers).get("no-cache") === "";
}

/** An entry is spent once its age equals its lifetime. */
storedResponseFreshness.spec = "https://httpwg.org/specs/rfc9111.html#expiration.model";
export function storedResponseFreshness(
  ua: Agent,
  stored: StoredResponse,
  request: Request,
): "fresh" | "stale-while-revalidate" | "stale" {
  const given = cacheControl(stored.head.headers);
  const asked = cacheControl(request.headerList);
  const asksAfresh =
    asked.has("no-cache") || parseDirectives(request.headerList.members("pragma") ?? []).has("no-cache");
  const age = ua.currentAge(stored);
  if (
    ua.forbidsReuse(stored) ||
    asksAfresh ||
    age >= (deltaSeconds(asked.get("max-age")) ?? Number.POSITIVE_INFINITY)
  )
    return "stale";
  const lifetime = ua.freshnessLifetime(stored);
  if (age < lifetime) return "fresh";
  const grace = given.has("must-revalidate") ? 0 : (deltaSeconds(given.get("stale-while-revalidate")) ?? 0);
  return age < lifetime + grace ? "stale-while-revalidate" : "stale";
}

appendValidators.spec = "https://httpwg.org/specs/rfc9111.html#validation.sent";
export function appendValidators(_ua: Agent, request: Request, { head: { headers } }: StoredResponse): void {
  const [[etag], [modified]] = [headers.lines("etag"), headers.lines("last-modified")];
  if (etag) request.headerList.appendIfAbsent("If-None-Match", etag);
  if (modified) request.headerList.appendIfAbsent("If-Modified-Since", modified);
}

/** The no-store mode writes nothing, as Fetch's prose says, though its algorithm stores every response. */
isStorableResponse.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function isStorableResponse(
  _ua: Agent,
  request: Request,
  { status, headerList: headers }: Response,
): boolean {
  if (!replacesEntry(request, status)) return false;
  const directives = cacheControl(headers);
  if (
    directives.has("no-store") ||
    cacheControl(request.headerList).has("no-store") ||
    headers.members("vary")?.includes("*")
  )
    return false;
  return (
    cacheableByDefault.has(status) ||
    headers.has("expires") ||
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
export function storeResponse(ua: Agent, request: Request, response: Response): void {
  if (!replacesEntry(request, response.status)) return ua.noteCacheWrite(request, response, null);
  const { httpCache } = storesFor(ua, request);
  const key = keyOf(ua, request);
  const variants = httpCache.get(key)?.filter((old) => !variesAlike(old, request)) ?? [];
  httpCache.set(key, variants);
  if (!ua.isStorableResponse(request, response)) return ua.noteCacheWrite(request, response, null);
  const { status, statusMessage: statusText, headerList: headers, body } = response;
  const varied = (headers.members("vary") ?? []).map(
    (name) => [name.toLowerCase(), request.headerList.get(name.toLowerCase())] as const,
  );
  const [url, partition] = [currentUrl(request), ua.networkPartitionKey(request)];
  const head = { status, statusText, headers: ua.headersToStore(headers) };
  const stored: StoredResponse = {
    url,
    partition,
    varied,
    head,
    body: noBytes,
    // Nobody waits for the body of a redirect.
    isComplete: body === null || (isRedirectStatus(status) && headers.has("location")),
    storedAt: ua.now,
    responseDelay: response.responseDelay,
  };
  variants.push(stored);
  ua.noteCacheWrite(request, response, stored);
  ua.emit({ type: "cache-stored", url, partition, isIsolated: request.isolatedStores !== null });
  body?.stream.observe({
    end() {
      stored.body = body.stream.bytes;
      stored.isComplete = true;
    },
  });
}

/** Gives the response for the request that validated it, which has even the headers that are not stored. */
freshenStoredResponse.spec = "https://httpwg.org/specs/rfc9111.html#freshening.responses";
export function freshenStoredResponse(
  ua: Agent,
  stored: StoredResponse,
  notModified: Response,
): StoredResponse {
  const updates = notModified.headerList.filter(
    ({ key }) => !/^content-(length|type|encoding|range)$/.test(key),
  );
  const kept = stored.head.headers.filter(({ key }) => !updates.has(key) && key !== "age" && key !== "date");
  const head = { ...stored.head, headers: new HeaderList([...kept.all, ...updates.all]) };
  stored.head = { ...head, headers: ua.headersToStore(head.headers) };
  stored.storedAt = ua.now;
  stored.responseDelay = notModified.responseDelay;
  if (cacheControl(updates).has("no-store")) stored.isComplete = false;
  return { ...stored, head };
}

invalidateStoredResponses.spec = "https://httpwg.org/specs/rfc9111.html#invalidation";
export function invalidateStoredResponses(
  ua: Agent,
  request: Request,
  { status, headerList: headers }: Response,
): void {
  if (isSafeMethod(request.method) || status < 200 || status > 399) return;
  const target = currentUrl(request);
  const partition = ua.networkPartitionKey(request);
  const named = [...headers.lines("location"), ...headers.lines("content-location")].map((value) =>
    parseUrl(value, target),
  );
  for (const url of [target, ...named]) {
    if (url === null || !isSameOrigin(url.origin, target.origin)) continue;
    if (!storesFor(ua, request).httpCache.delete(httpCacheKey(partition, url))) continue;
    ua.emit({
      type: "cache-removed",
      url,
      partition,
      by: "invalidation",
      isIsolated: request.isolatedStores !== null,
    });
  }
}
