import type { Agent } from "../../agent/agent.ts";
import type { ResponseHead } from "../../agent/network.ts";
import { cacheControl, deltaSeconds, httpDate, saysNoStore } from "../cache-policy.ts";

/** Without a stated lifetime, it is a tenth of the time since `Last-Modified`, whatever the status. */
function lifetime({ headers }: ResponseHead, date: number): number {
  const maxAge = deltaSeconds(cacheControl(headers).get("max-age"));
  const [expires, modified] = [httpDate(headers.get("expires")), httpDate(headers.get("last-modified"))];
  return maxAge ?? (expires === null ? (date - (modified ?? date)) / 10 : expires - date);
}

function grace({ headers }: ResponseHead): number {
  return deltaSeconds(cacheControl(headers).get("stale-while-revalidate")) ?? 0;
}

/** For how much longer a response is fresh. It is not positive once that is over. */
function timeLeft(ua: Agent, head: ResponseHead, receivedAt: number): number {
  const received = ua.runtime.clock.epoch + receivedAt;
  const date = httpDate(head.headers.get("date")) ?? received;
  const age = Math.max(received - date, deltaSeconds(head.headers.get("age")) ?? 0);
  return lifetime(head, date) - age - (ua.now - receivedAt);
}

/** The memory cache reckons for itself, since it holds responses that the HTTP cache does not. */
freshnessInMemory.spec = "https://httpwg.org/specs/rfc9111.html#expiration.model";
export function freshnessInMemory(
  ua: Agent,
  head: ResponseHead,
  receivedAt: number,
): "fresh" | "stale-while-revalidate" | "stale" {
  const { status, headers } = head;
  const directives = cacheControl(headers);
  if (directives.has("no-cache") || saysNoStore(headers) || /no-cache/i.test(headers.get("pragma") ?? ""))
    return "stale";
  const isDated = directives.has("max-age") || headers.has("expires");
  if (status === 303 || ((status === 302 || status === 307) && !isDated)) return "stale";
  const left = timeLeft(ua, head, receivedAt);
  return left > 0 ? "fresh" : left + grace(head) > 0 ? "stale-while-revalidate" : "stale";
}

/** It does even after `stale-while-revalidate` has run out, if something else has let it serve. */
asksForRevalidation.spec = "https://httpwg.org/specs/rfc5861.html#rfc.section.3";
export function asksForRevalidation(ua: Agent, head: ResponseHead, receivedAt: number): boolean {
  return grace(head) > 0 && timeLeft(ua, head, receivedAt) <= 0;
}
