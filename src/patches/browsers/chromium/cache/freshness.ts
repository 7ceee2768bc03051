import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { Request } from "../../../../fetch/request.ts";
import { HeaderList } from "../../../../infra/header-list.ts";
import { cacheControl, deltaSeconds, httpDate } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";

/** What a 304 cannot change. */
const FIXED = /^(content-(encoding|length|location|md5|range|type)|etag|x-frame-options|x-content-.*)$/;

export function updatedHeaders(old: HeaderList, notModified: HeaderList): HeaderList {
  const updates = notModified.filter(({ key }) => !FIXED.test(key));
  return new HeaderList([...old.filter(({ key }) => !updates.has(key)).all, ...updates.all]);
}

export function variesAlike({ varied }: StoredResponse, { headers }: Request): boolean {
  return varied.every(([key, value]) => key !== "*" && headers.get(key) === value);
}

function forbidsReuse({ head: { headers } }: StoredResponse): boolean {
  return (
    cacheControl(headers).get("no-cache") === "" || headers.members("pragma")?.includes("no-cache") === true
  );
}

/** For how long it may be served stale. */
function staleLifetime(ua: Agent, stored: StoredResponse): number {
  const directives = cacheControl(stored.head.headers);
  if (
    forbidsReuse(stored) ||
    directives.has("must-revalidate") ||
    !Number.isFinite(ua.freshnessLifetime(stored))
  )
    return 0;
  return deltaSeconds(directives.get("stale-while-revalidate")) ?? 0;
}

export function hasValidators({ head: { status, headers } }: StoredResponse): boolean {
  return status === 200 && (headers.has("etag") || headers.has("last-modified"));
}

/** A date says nothing about another variant. */
export function canValidate(stored: StoredResponse, request: Request): boolean {
  return hasValidators(stored) && (stored.head.headers.has("etag") || variesAlike(stored, request));
}

/** Whether it could never serve a request that minds its age. */
export function isUseless(ua: Agent, stored: StoredResponse): boolean {
  if (stored.arriving?.isArriving || hasValidators(stored)) return false;
  return ua.freshnessLifetime(stored) === 0 && staleLifetime(ua, stored) === 0;
}

export const freshness: Replacements = () => ({
  /** Without a stated lifetime, some statuses last for ever, and others a tenth of their age. */
  freshnessLifetime(ua, stored) {
    const { headers, status } = stored.head;
    const directives = cacheControl(headers);
    if (forbidsReuse(stored)) return 0;
    const isQuoted = /max-age="/i.test(headers.get("cache-control") ?? "");
    const maxAge = isQuoted ? null : deltaSeconds(directives.get("max-age"));
    if (maxAge !== null) return maxAge;
    const date = httpDate(headers.get("date")) ?? ua.runtime.clock.epoch + stored.storedAt;
    if (headers.has("expires")) return Math.max(0, (httpDate(headers.get("expires")) ?? date) - date);
    if ([300, 301, 308, 410].includes(status)) return Number.POSITIVE_INFINITY;
    const mayGuess = (status === 200 || status === 203) && !directives.has("must-revalidate");
    return mayGuess ? Math.max(0, date - (httpDate(headers.get("last-modified")) ?? date)) / 10 : 0;
  },

  /** Of the request's own directives, only `max-age=0` counts. */
  storedResponseFreshness(ua, stored, request) {
    if (!variesAlike(stored, request)) return "stale";
    if (request.cacheMode === "force-cache" || request.cacheMode === "only-if-cached") return "fresh";
    const isReading = request.method === "GET" || request.method === "HEAD";
    if (
      !isReading ||
      request.cacheMode === "no-cache" ||
      cacheControl(request.headers).get("max-age") === "0"
    )
      return "stale";
    const left = ua.freshnessLifetime(stored) - ua.currentAge(stored);
    if (left > 0) return "fresh";
    return request.repeatable && left + staleLifetime(ua, stored) > 0 ? "stale-while-revalidate" : "stale";
  },

  /** An old `Age` or `Date` stays unless the 304 has a new one. */
  freshenStoredResponse(ua, stored, notModified) {
    stored.head = { ...stored.head, headers: updatedHeaders(stored.head.headers, notModified.headers) };
    stored.storedAt = ua.now;
    return stored;
  },
});
