import type { Agent } from "../agent/agent.ts";
import type { Request } from "../fetch/request.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { parseDirectives } from "../infra/http-syntax.ts";
import { cacheControl, deltaSeconds, httpDate } from "./cache-policy.ts";
import type { StoredResponse } from "./stores.ts";

/** Gives Unix time in milliseconds. Like a cookie's date, it may be laid out in any way that names its month. */
parseHttpDate.spec = "https://httpwg.org/specs/rfc9110.html#http.date";
export function parseHttpDate(_ua: Agent, value: string | undefined): number | null {
  return httpDate(value ?? null);
}

/** By name, in lower case. A directive with no argument has an empty one. */
responseDirectives.spec = "https://httpwg.org/specs/rfc9111.html#cache-response-directive";
export function responseDirectives(_ua: Agent, headers: HeaderList): ReadonlyMap<string, string> {
  return cacheControl(headers);
}

/** When the server says that it made the response, or else when that came. */
function dateOf(ua: Agent, { head, storedAt }: StoredResponse): number {
  return ua.parseHttpDate(head.headers.lines("date")[0]) ?? ua.runtime.clock.epoch + storedAt;
}

/** In milliseconds. */
freshnessLifetime.spec = "https://httpwg.org/specs/rfc9111.html#calculating.freshness.lifetime";
export function freshnessLifetime(ua: Agent, stored: StoredResponse): number {
  const { headers } = stored.head;
  const directives = ua.responseDirectives(headers);
  if (directives.has("max-age")) return deltaSeconds(directives.get("max-age")) ?? 0;
  if (!headers.has("expires")) return ua.settings.heuristicFreshness ? ua.heuristicLifetime(stored) : 0;
  const expires = ua.parseHttpDate(headers.lines("expires")[0]);
  return expires === null ? 0 : expires - dateOf(ua, stored);
}

/** A status that is meant to last does so for ever. A resource stays fresh for a tenth of the time that it has been still. */
heuristicLifetime.spec = "https://httpwg.org/specs/rfc9111.html#heuristic.freshness";
export function heuristicLifetime(ua: Agent, stored: StoredResponse): number {
  const { status, headers } = stored.head;
  if ([300, 301, 308, 410].includes(status)) return Number.POSITIVE_INFINITY;
  if ((status !== 200 && status !== 203) || ua.responseDirectives(headers).has("must-revalidate")) return 0;
  const lastModified = ua.parseHttpDate(headers.lines("last-modified")[0]);
  return lastModified === null ? 0 : Math.max(0, dateOf(ua, stored) - lastModified) / 10;
}

/** In milliseconds, from the end of the freshness lifetime. */
staleWhileRevalidateLifetime.spec = "https://fetch.spec.whatwg.org/#concept-stale-while-revalidate-response";
export function staleWhileRevalidateLifetime(ua: Agent, { head }: StoredResponse): number {
  const directives = ua.responseDirectives(head.headers);
  return directives.has("must-revalidate")
    ? 0
    : (deltaSeconds(directives.get("stale-while-revalidate")) ?? 0);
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
export function forbidsReuse(ua: Agent, { head }: StoredResponse): boolean {
  return ua.responseDirectives(head.headers).get("no-cache") === "";
}

/** Whether a request's own directives turn down a response of that age. */
demandsValidation.spec = "https://httpwg.org/specs/rfc9111.html#cache-request-directive";
export function demandsValidation(_ua: Agent, { headerList }: Request, age: number): boolean {
  const directives = cacheControl(headerList);
  return (
    directives.has("no-cache") ||
    parseDirectives(headerList.members("pragma") ?? []).has("no-cache") ||
    age >= (deltaSeconds(directives.get("max-age")) ?? Number.POSITIVE_INFINITY)
  );
}

/** A response is spent once its age equals its lifetime. To the no-cache mode, every response is stale. */
storedResponseFreshness.spec = "https://httpwg.org/specs/rfc9111.html#expiration.model";
export function storedResponseFreshness(
  ua: Agent,
  stored: StoredResponse,
  request: Request,
): "fresh" | "stale-while-revalidate" | "stale" {
  if (request.cacheMode === "no-cache" || ua.forbidsReuse(stored)) return "stale";
  const age = ua.currentAge(stored);
  if (ua.demandsValidation(request, age)) return "stale";
  const lifetime = ua.freshnessLifetime(stored);
  if (age < lifetime) return "fresh";
  return age < lifetime + ua.staleWhileRevalidateLifetime(stored) ? "stale-while-revalidate" : "stale";
}
