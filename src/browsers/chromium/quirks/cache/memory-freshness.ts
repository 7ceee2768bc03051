import type { Agent } from "../../../../agent/agent.ts";
import type { ResponseHead } from "../../../../agent/network.ts";
import { cacheControl, deltaSeconds, httpDate } from "../../../../storage/cache-policy.ts";

/** The renderer reckons for itself, and guesses a lifetime from `Last-Modified` whatever the status. */
function lifetime({ headers }: ResponseHead, date: number): number {
  const maxAge = deltaSeconds(cacheControl(headers).get("max-age"));
  const [expires, modified] = [httpDate(headers.get("expires")), httpDate(headers.get("last-modified"))];
  return maxAge ?? (expires === null ? (date - (modified ?? date)) / 10 : expires - date);
}

export function isNoStore({ headers }: ResponseHead): boolean {
  return cacheControl(headers).has("no-store");
}

/** For how much longer a response is fresh. It is not positive once that is over. */
function timeLeft(ua: Agent, head: ResponseHead, receivedAt: number): number {
  const received = ua.runtime.clock.epoch + receivedAt;
  const date = httpDate(head.headers.get("date")) ?? received;
  const age = Math.max(received - date, deltaSeconds(head.headers.get("age")) ?? 0);
  return lifetime(head, date) - age - (ua.now - receivedAt);
}

function grace({ headers }: ResponseHead): number {
  return deltaSeconds(cacheControl(headers).get("stale-while-revalidate")) ?? 0;
}

export function isUsable(ua: Agent, head: ResponseHead, receivedAt: number, mayBeStale: boolean): boolean {
  const { status, headers } = head;
  const directives = cacheControl(headers);
  if (directives.has("no-cache") || isNoStore(head) || /no-cache/i.test(headers.get("pragma") ?? ""))
    return false;
  const isDated = directives.has("max-age") || headers.has("expires");
  if (status === 303 || ((status === 302 || status === 307) && !isDated)) return false;
  return timeLeft(ua, head, receivedAt) + (mayBeStale ? grace(head) : 0) > 0;
}

export function wantsRevalidation(ua: Agent, head: ResponseHead, receivedAt: number): boolean {
  return grace(head) > 0 && timeLeft(ua, head, receivedAt) <= 0;
}
