import type { Agent } from "../agent/agent.ts";
import type { PreflightGrant } from "./preflight.ts";
import { currentUrl, type Request } from "./request.ts";
import type { Response } from "./response.ts";

export interface PreflightCacheEntry {
  readonly kind: "method" | "header";
  readonly name: string;
  readonly credentials: boolean;
  readonly expiry: number;
}

function cacheKey(ua: Agent, request: Request): string {
  return `${ua.networkPartitionKey(request)} ${ua.serializeRequestOrigin(request)} ${currentUrl(request).hrefWithoutFragment}`;
}

/** The text renews every entry that matches, so a grant for one method would prolong a cached `*`. Only equal ones are. */
storePreflightGrant.spec = "https://fetch.spec.whatwg.org/#concept-cache-create-entry";
export function storePreflightGrant(
  ua: Agent,
  request: Request,
  grant: PreflightGrant,
  response: Response,
): void {
  const header = response.headerList.get("access-control-max-age") ?? "";
  const seconds = /^\d+$/.test(header) ? Number(header) : ua.constants.preflightDefaultMaxAge;
  const expiry = ua.now + Math.min(seconds * 1000, ua.settings.preflightMaxAge);
  const credentials = request.credentialsMode === "include";
  const granted = [
    ...grant.methods.map((name) => ({ kind: "method" as const, name, credentials, expiry })),
    ...grant.headerNames.map((name) => ({ kind: "header" as const, name, credentials, expiry })),
  ];
  const isRenewed = (old: PreflightCacheEntry): boolean =>
    old.credentials === credentials &&
    granted.some(({ kind, name }) => kind === old.kind && name === old.name);
  const key = cacheKey(ua, request);
  const kept = (ua.preflightCache.get(key) ?? []).filter((old) => old.expiry > ua.now && !isRenewed(old));
  ua.preflightCache.set(key, [...kept, ...granted]);
}

/** The text lets a cached `*` serve a request with credentials, which the preflight itself would refuse. */
hasPreflightCacheMatch.spec = "https://fetch.spec.whatwg.org/#concept-cache-match";
export function hasPreflightCacheMatch(
  ua: Agent,
  request: Request,
  kind: "method" | "header",
  name: string,
): boolean {
  const hasCredentials = request.credentialsMode === "include";
  const wildcardCovers =
    !hasCredentials && (kind === "method" || !ua.isCorsNonWildcardRequestHeaderName(name));
  return (ua.preflightCache.get(cacheKey(ua, request)) ?? []).some(
    (entry) =>
      entry.kind === kind &&
      entry.expiry > ua.now &&
      (entry.credentials || !hasCredentials) &&
      (entry.name === name || (entry.name === "*" && wildcardCovers)),
  );
}

clearPreflightCacheEntries.spec = "https://fetch.spec.whatwg.org/#concept-cache-clear";
export function clearPreflightCacheEntries(ua: Agent, request: Request): void {
  ua.preflightCache.delete(cacheKey(ua, request));
}
