import type { Agent } from "../agent/agent.ts";
import type { PreflightGrant } from "./preflight.ts";
import { currentUrl, type Request } from "./request.ts";

/** It is filed under its key, origin and URL: see `preflightCacheKey`. https://fetch.spec.whatwg.org/#concept-cache */
export interface PreflightCacheEntry {
  /** When its max-age runs out, in the agent's time. */
  expiry: number;
  readonly credentials: boolean;
  readonly method: string | null;
  /** In lower case. */
  readonly headerName: string | null;
}

/** The network partition key, the byte-serialized origin and the URL, which an entry must share with a request. */
preflightCacheKey.spec = "https://fetch.spec.whatwg.org/#concept-cache-match";
export function preflightCacheKey(ua: Agent, request: Request): string {
  const url = currentUrl(request).hrefWithoutFragment;
  return `${ua.determineRequestNetworkPartitionKey(request)} ${ua.serializeRequestOrigin(request)} ${url}`;
}

cacheEntryMatches.spec = "https://fetch.spec.whatwg.org/#concept-cache-match";
export function cacheEntryMatches(ua: Agent, request: Request): PreflightCacheEntry[] {
  return (ua.preflightCache.get(ua.preflightCacheKey(request)) ?? []).filter(
    ({ expiry, credentials }) => expiry > ua.now && (credentials || request.credentialsMode !== "include"),
  );
}

/** The text lets a cached `*` serve a request with credentials, which the preflight itself would refuse. */
methodCacheEntryMatch.spec = "https://fetch.spec.whatwg.org/#concept-cache-match-method";
export function methodCacheEntryMatch(
  ua: Agent,
  method: string,
  request: Request,
): PreflightCacheEntry | null {
  const honoursWildcard = request.credentialsMode !== "include";
  const matches = (entry: PreflightCacheEntry): boolean =>
    entry.method === method || (entry.method === "*" && honoursWildcard);
  return ua.cacheEntryMatches(request).find(matches) ?? null;
}

/** Here too, `*` serves only a request without credentials. */
headerNameCacheEntryMatch.spec = "https://fetch.spec.whatwg.org/#concept-cache-match-header";
export function headerNameCacheEntryMatch(
  ua: Agent,
  headerName: string,
  request: Request,
): PreflightCacheEntry | null {
  const honoursWildcard =
    request.credentialsMode !== "include" && !ua.isCorsNonWildcardRequestHeaderName(headerName);
  const matches = (entry: PreflightCacheEntry): boolean =>
    entry.headerName === headerName || (entry.headerName === "*" && honoursWildcard);
  return ua.cacheEntryMatches(request).find(matches) ?? null;
}

storePreflightGrant.spec = "https://fetch.spec.whatwg.org/#cors-preflight-fetch-0";
storePreflightGrant.steps = "7.12-7.15";
export function storePreflightGrant(
  ua: Agent,
  request: Request,
  { methods, headerNames }: PreflightGrant,
  maxAge: number,
): void {
  const credentials = request.credentialsMode === "include";
  const entries = ua.cacheEntryMatches(request).filter((entry) => entry.credentials === credentials);
  for (const method of new Set(methods)) {
    const entry = entries.find((each) => each.method === method);
    // 7.12 erratum: only an equal entry is renewed, or else a grant for one method would prolong a cached `*`
    if (entry) entry.expiry = ua.now + maxAge;
    else ua.createCacheEntry(request, maxAge, method, null); // 7.13
  }
  for (const headerName of new Set(headerNames)) {
    const entry = entries.find((each) => each.headerName === headerName);
    // 7.14 erratum: only an equal entry is renewed, as for a method
    if (entry) entry.expiry = ua.now + maxAge;
    else ua.createCacheEntry(request, maxAge, null, headerName); // 7.15
  }
}

createCacheEntry.spec = "https://fetch.spec.whatwg.org/#concept-cache-create-entry";
export function createCacheEntry(
  ua: Agent,
  request: Request,
  maxAge: number,
  method: string | null,
  headerName: string | null,
): void {
  // 1
  const key = ua.preflightCacheKey(request);
  const credentials = request.credentialsMode === "include";
  const entry = { expiry: ua.now + maxAge, credentials, method, headerName };
  const unexpired = (ua.preflightCache.get(key) ?? []).filter(({ expiry }) => expiry > ua.now);
  ua.preflightCache.set(key, [...unexpired, entry]); // 2
}

clearPreflightCacheEntries.spec = "https://fetch.spec.whatwg.org/#concept-cache-clear";
export function clearPreflightCacheEntries(ua: Agent, request: Request): void {
  ua.preflightCache.delete(ua.preflightCacheKey(request));
}
