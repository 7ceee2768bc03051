import type { Agent } from "../../../../agent/agent.ts";
import type { Replacements } from "../../../../agent/patch.ts";
import type { Request } from "../../../../fetch/request.ts";
import { HeaderList } from "../../../../infra/header-list.ts";
import { cacheControl } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";
import { directiveTime, hasMember } from "./headers.ts";

/** What a 304 cannot change. */
const FIXED =
  /^(content-(encoding|length|location|md5|range|type)|etag|x-frame-options|x-(content|webkit)-.*|(www|proxy)-authenticate|upgrade)$/;

export function updatedHeaders(old: HeaderList, notModified: HeaderList): HeaderList {
  const updates = notModified.filter(({ key }) => !FIXED.test(key));
  return new HeaderList([...old.filter(({ key }) => !updates.has(key)).all, ...updates.all]);
}

export function variesAlike({ varied }: StoredResponse, { headerList: headers }: Request): boolean {
  return varied.every(([key, value]) => key !== "*" && headers.get(key) === value);
}

/** For how long it may be served stale. */
function staleLifetime(ua: Agent, stored: StoredResponse): number {
  const { headers } = stored.head;
  if (
    ua.forbidsReuse(stored) ||
    hasMember(headers, "cache-control", "must-revalidate") ||
    !Number.isFinite(ua.freshnessLifetime(stored))
  )
    return 0;
  return directiveTime(headers, "stale-while-revalidate") ?? 0;
}

export function hasValidators({ head: { status, headers } }: StoredResponse): boolean {
  return status === 200 && !!(headers.get("etag") || headers.get("last-modified"));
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
    if (ua.forbidsReuse(stored)) return 0;
    const maxAge = directiveTime(headers, "max-age");
    if (maxAge !== null) return maxAge;
    const dateIn = (key: string) => ua.parseHttpDate(headers.lines(key)[0]);
    const date = dateIn("date") ?? ua.runtime.clock.epoch + stored.storedAt;
    if (headers.has("expires")) return Math.max(0, (dateIn("expires") ?? date) - date);
    if ([300, 301, 308, 410].includes(status)) return Number.POSITIVE_INFINITY;
    const mayGuess =
      (status === 200 || status === 203) && !hasMember(headers, "cache-control", "must-revalidate");
    return mayGuess ? Math.max(0, date - (dateIn("last-modified") ?? date)) / 10 : 0;
  },

  /** Of the request's own directives, only `max-age=0` counts. */
  storedResponseFreshness(ua, stored, request) {
    if (!variesAlike(stored, request)) return "stale";
    if (request.cacheMode === "force-cache" || request.cacheMode === "only-if-cached") return "fresh";
    const isReading = request.method === "GET" || request.method === "HEAD";
    if (
      !isReading ||
      request.cacheMode === "no-cache" ||
      cacheControl(request.headerList).get("max-age") === "0"
    )
      return "stale";
    const left = ua.freshnessLifetime(stored) - ua.currentAge(stored);
    if (left > 0) return "fresh";
    return request.repeatable && left + staleLifetime(ua, stored) > 0 ? "stale-while-revalidate" : "stale";
  },

  /** An old `Age` or `Date` stays unless the 304 has a new one. */
  freshenStoredResponse(ua, stored, notModified) {
    const head = { ...stored.head, headers: updatedHeaders(stored.head.headers, notModified.headerList) };
    stored.head = { ...head, headers: ua.headersToStore(head.headers) };
    stored.storedAt = ua.now;
    stored.responseDelay = notModified.responseDelay;
    return { ...stored, head };
  },
});
