import type { Agent } from "../agent/agent.ts";
import type { FetchParams } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { type Refusal, type Response, refusal } from "../fetch/response.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { cacheControl, deltaSeconds } from "./cache-policy.ts";
import { httpCacheKey, type StoredResponse, storesFor } from "./stores.ts";

function seconds(milliseconds: number): string {
  return `${Math.max(0, Math.round(milliseconds)) / 1000} s`;
}

function describeAge(ua: Agent, stored: StoredResponse): string {
  const { headers, status } = stored.head;
  const lifetime = ua.freshnessLifetime(stored);
  if (!Number.isFinite(lifetime)) return `a ${status} with no stated lifetime lasts for ever`;
  const directives = cacheControl(headers);
  const maxAge = deltaSeconds(directives.get("max-age"));
  if (lifetime <= 0 && !directives.has("max-age") && !headers.has("expires"))
    return "it has neither max-age nor Expires";
  if (lifetime <= 0 && directives.has("max-age") && maxAge !== 0) return "its max-age is not a plain number";
  const source =
    maxAge === lifetime ? "max-age" : headers.has("expires") ? "Expires" : "a guess from Last-Modified";
  const [age, held] = [ua.currentAge(stored), ua.now - stored.storedAt];
  const headStart = age > held ? ` (${seconds(age - held)} when it came)` : "";
  return `it is ${seconds(age)} old${headStart}, and ${source} gives it ${seconds(lifetime)}`;
}

/** Why the response itself is not fit to be used as it stands, whatever the request. */
function whyStale(ua: Agent, stored: StoredResponse): Refusal | null {
  if (ua.forbidsReuse(stored))
    return refusal("cache-no-cache", cacheControl(stored.head.headers).has("no-cache") ? "" : "in Pragma");
  return ua.currentAge(stored) < ua.freshnessLifetime(stored)
    ? null
    : refusal("cache-stale", describeAge(ua, stored));
}

/** Why a stored response was used without asking the server. */
whyCacheIsUsed.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function whyCacheIsUsed(ua: Agent, request: Request, stored: StoredResponse): Refusal {
  const stale = whyStale(ua, stored);
  if (stale === null) return refusal("cache-fresh", describeAge(ua, stored));
  const detail = stale.reason === "cache-no-cache" ? "even one that says no-cache" : stale.detail;
  if (request.cacheMode === "default") return refusal("cache-while-revalidating", detail);
  if (request.mode === "navigate") return refusal("cache-history", detail);
  return ua.isBeingRevisited(request.client?.document)
    ? refusal("cache-history", "that holds for a page's requests until it has loaded")
    : refusal("cache-forced", `${request.cacheMode}; ${detail}`);
}

logCacheUse.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function logCacheUse(
  ua: Agent,
  { id, request }: FetchParams,
  stored: StoredResponse,
  wasValidated: boolean,
): void {
  const why = wasValidated ? null : ua.whyCacheIsUsed(request, stored);
  const how = why === null ? "validated" : why.reason === "cache-fresh" ? "fresh" : "stale";
  ua.emit({ type: "cache-used", fetch: id, url: stored.url, how, ...why });
  ua.explainSharedEntry(request, stored);
}

function isCacheControl(key: string): boolean {
  return key === "cache-control" || key === "pragma";
}

function whyRequestBypasses(request: Request): Refusal | null {
  const { cacheMode, headerList: headers, source, mode } = request;
  if (source === "revalidation") return null;
  const own = headers.all.find(({ key }) => /^(if-(match|none-match|(un)?modified-since|range))$/.test(key));
  if (own) return refusal("cache-bypassed", `it has its own ${own.name}`);
  if (cacheMode === "no-cache" && mode === "navigate") {
    const isForm = request.reservedClient?.navigable.ongoingNavigation?.isFormSubmission;
    return refusal("cache-bypassed", isForm ? "it follows a posted form's redirect" : "it is a reload");
  }
  return cacheMode === "no-store" || cacheMode === "reload" || cacheMode === "no-cache"
    ? refusal("cache-bypassed", `its cache mode is ${cacheMode}`)
    : null;
}

function whyHeadersBypass({ headerList: headers }: Request): Refusal | null {
  if (headers.has("range")) return refusal("cache-bypassed", "it has a Range");
  const asks = headers.all.find(({ key }) => isCacheControl(key));
  return asks ? refusal("cache-bypassed", `it has ${asks.name}: ${asks.value}`) : null;
}

function whyMemoryIsStale({ memoryResource }: Request): Refusal | null {
  if (!memoryResource?.validating) return null;
  const saysNoCache = cacheControl(memoryResource.validating.headerList).has("no-cache");
  return refusal(saysNoCache ? "cache-no-cache" : "cache-stale", "it is held in memory");
}

function unlikeHeaders({ varied }: StoredResponse, { headerList: headers }: Request): string[] {
  return varied.filter(([key, value]) => key === "*" || headers.get(key) !== value).map(([key]) => key);
}

/**
 * Why a request goes to the server although its URL has been fetched before. `request` is as the page made it, and
 * `httpRequest` as it is sent.
 */
whyCacheIsNotUsed.spec = "https://httpwg.org/specs/rfc9111.html#constructing.responses.from.caches";
export function whyCacheIsNotUsed(ua: Agent, request: Request, httpRequest: Request): Refusal | null {
  const inMemory = whyMemoryIsStale(request);
  if (inMemory) return inMemory;
  const { httpCache, cacheWrites } = storesFor(ua, request);
  const [url, partition] = [currentUrl(httpRequest), ua.determineRequestNetworkPartitionKey(httpRequest)];
  if (partition === null) return null;
  const entries = httpCache.get(httpCacheKey(partition, url)) ?? [];
  const entry = entries.findLast((each) => unlikeHeaders(each, httpRequest).length === 0) ?? entries.at(-1);
  const stored = entry ?? cacheWrites.get(url.hrefWithoutFragment);
  if (stored === undefined) return null;
  if ("reason" in stored) return stored;
  if (stored.partition !== partition)
    return refusal("cache-partition", `it is under ${stored.partition}, not ${partition}`);
  const bypass = whyRequestBypasses(request);
  if (bypass) return bypass;
  const stale = whyStale(ua, stored);
  const { headers } = stored.head;
  const hasValidator = headers.has("etag") || headers.has("last-modified");
  if (cacheControl(headers).has("no-store")) return refusal("cache-not-stored", "its 304 said no-store");
  if (entry === undefined && (stale === null || hasValidator))
    return whyHeadersBypass(request) ?? refusal("cache-entry-gone");
  const unlike = unlikeHeaders(stored, httpRequest);
  if (unlike.length > 0) return refusal("cache-vary", unlike.join(", "));
  if (!stored.isComplete && (stale === null || hasValidator)) return refusal("cache-incomplete");
  if (stale === null || hasValidator) return stale ?? whyHeadersBypass(request);
  return refusal(
    stale.reason,
    `${stale.detail && `${stale.detail}; `}with no validator, it is fetched whole`,
  );
}

function whyNotStored(ua: Agent, request: Request, response: Response): string {
  const { status, headerList: headers } = response;
  if (request.cacheMode === "no-store") return "its request's cache mode was no-store";
  if (ua.isStorableResponse(request, response)) return "its request could not use the cache";
  if (cacheControl(headers).has("no-store")) return "it said no-store";
  if (headers.members("vary")?.includes("*")) return "it had Vary: *";
  return cacheControl(request.headerList).has("no-store")
    ? "its request said no-store"
    : `its status was ${status}`;
}

/** Remembers what became of a GET's response, in order to explain the next request for its URL. */
noteCacheWrite.spec = "https://httpwg.org/specs/rfc9111.html#response.cacheability";
export function noteCacheWrite(
  ua: Agent,
  request: Request,
  response: Response,
  stored: StoredResponse | null,
): void {
  const { cacheWrites } = storesFor(ua, request);
  const href = currentUrl(request).hrefWithoutFragment;
  if (request.method !== "GET") return;
  const leavesEntry = request.cacheMode === "no-store" || response.status === 206 || response.status === 304;
  if (stored === null && cacheWrites.has(href) && (leavesEntry || ua.isStorableResponse(request, response)))
    return;
  const { destination, mode, initiator, source, headerList: headers } = request;
  // What is fetched ahead of time is meant for another kind of request.
  if (stored && initiator !== "prefetch" && source !== "speculation")
    stored.storedBy = { destination, mode, headerList: headers };
  cacheWrites.set(href, stored ?? refusal("cache-not-stored", whyNotStored(ua, request, response)));
}

/** The headers by which a server may well choose its answer, of those that two requests do not share. */
function tellingDifferences(a: HeaderList, b: HeaderList, mindsCookies: boolean): string[] {
  const isTelling = (key: string): boolean =>
    !isCacheControl(key) &&
    !/^(sec-|if-|(referer|range|accept-encoding|upgrade-insecure-requests)$)/.test(key) &&
    (mindsCookies || key !== "cookie");
  const differing = [...a.all, ...b.all].filter(({ key }) => a.get(key) !== b.get(key) && isTelling(key));
  return [...new Map(differing.map(({ key, name }) => [key, name])).values()];
}

function describeKind({ destination, mode }: Pick<Request, "destination" | "mode">): string {
  return mode === "navigate" ? "a navigation" : `a ${mode} ${destination ? `${destination} load` : "fetch"}`;
}

/** Logs that a response which one request stored is answering an unlike one. Only the headers' names are told. */
explainSharedEntry.spec = "https://httpwg.org/specs/rfc9111.html#caching.negotiated.responses";
export function explainSharedEntry(ua: Agent, request: Request, { storedBy, url }: StoredResponse): void {
  if (storedBy === undefined) return;
  const { fetch, destination, mode, headerList: headers } = request;
  const names = tellingDifferences(storedBy.headerList, headers, destination === "" || mode === "navigate");
  if (names.length === 0) return;
  const [first, second] = [describeKind(storedBy), describeKind(request)];
  const kinds = first === second ? "" : `${first} stored it, and this is ${second}; `;
  const detail = `${kinds}they differ in ${names.join(", ")}`;
  ua.emit({ type: "explanation", what: "cache-shared", fetch, url, reason: "cache-no-vary", detail });
}
