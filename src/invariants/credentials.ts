import { isSameSite } from "../infra/origin.ts";
import type { Cookie } from "../storage/cookie.ts";
import { defineHopInvariant } from "./hop-invariant.ts";
import { defineInvariant } from "./invariant.ts";
import { hasPagesAuthorization } from "./state/agent-choices.ts";
import type { CheckerState } from "./state/checker-state.ts";
import { reaches, type TrackedCookie } from "./state/jar.ts";
import type { TrackedFetch, TrackedHop } from "./state/traffic.ts";

function asksForCredentials({ request, fetch }: TrackedHop): boolean {
  const { credentials, mode } = fetch.started;
  if (request.isPreflight || credentials === "omit") return false;
  return credentials === "include" || mode === "navigate" || fetch.isSameOrigin;
}

export const credentialsRespected = defineHopInvariant({
  id: "credentials-respected",
  summary:
    "A hop includes credentials only as its credentials mode says, and a preflight never does. `Authorization` does not follow a redirect to another origin.",
  spec: "https://fetch.spec.whatwg.org/#concept-request-credentials-mode",
  fault(hop, books) {
    const { sent, fetch, includesCredentials } = hop;
    const asks = asksForCredentials(hop);
    const hasCookie = sent.cookie !== null && !fetch.isBare;
    if (!asks && (includesCredentials || hasCookie))
      return `includes credentials, under the mode ${fetch.started.credentials}`;
    // An embedder policy can take them from a no-cors request that has left its origin.
    const mayLoseThem = fetch.started.mode === "no-cors" && !fetch.isSameOrigin;
    if (asks && !includesCredentials && !mayLoseThem) return "leaves out its credentials";
    return fetch.hasChangedOrigin && hasPagesAuthorization(hop, books)
      ? "has the Authorization that was meant for another origin"
      : null;
  },
});

/** Each cookie of the hop's header, with those in its jar that it could be. */
export function cookiesSent(
  { sent, fetch, request: { url } }: TrackedHop,
  books: CheckerState,
): [string, TrackedCookie[]][] {
  if (sent.cookie === null || fetch.isBare) return [];
  const { partition } = fetch;
  const jar = books.storesOf(fetch.isolatedIn).jar.at(url.origin.schemelessSite);
  const byPair = new Map(sent.cookie.split("; ").map((pair): [string, TrackedCookie[]] => [pair, []]));
  for (const held of jar)
    if (reaches(held.cookie, url, partition, books.now)) byPair.get(held.pair)?.push(held);
  return [...byPair];
}

function mayCrossSites(
  { sameSite, partition }: Cookie,
  fetch: TrackedFetch,
  method: string,
  { settings }: CheckerState,
): boolean {
  if (fetch.isThirdParty) return sameSite === "none" && (settings.thirdPartyCookies || partition !== null);
  const { origin } = fetch.started;
  if (sameSite === "none" || isSameSite(origin, fetch.url.origin) || fetch.mayBeUsersOwn) return true;
  return sameSite !== "strict" && (fetch.original ?? fetch).embedder === null && method === "GET";
}

export const cookiesInScope = defineHopInvariant({
  id: "cookies-in-scope",
  summary:
    "Every cookie that is sent was stored, has not expired, and matches the request's URL and partition. A cross-site request gets it only if `SameSite` and the third-party cookie setting allow that.",
  spec: "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-retrieval-algorithm",
  fault(hop, books) {
    if (hop.sent.cookie === null || hop.hasWaited) return null;
    for (const [pair, held] of cookiesSent(hop, books)) {
      if (held.length === 0) return `has the cookie ${pair}, which the jar does not have for it`;
      if (!held.some(({ cookie }) => mayCrossSites(cookie, hop.fetch, hop.request.method, books))) {
        return `has the cookie ${pair}, which may not cross sites`;
      }
    }
    return null;
  },
});

export const cacheIsPartitioned = defineInvariant({
  id: "cache-is-partitioned",
  summary:
    "The HTTP cache answers only with what was stored for that URL under the same top-level site, and not removed since.",
  spec: "https://fetch.spec.whatwg.org/#http-cache-partitions",
  on: {
    "cache-used"({ fetch: id, how }, check) {
      const fetch = how === "fresh" || how === "stale" ? check.books.fetches.get(id) : undefined;
      if (fetch && check.books.cacheEntryFor(fetch) === "none") {
        check.fail(`${fetch.url.href} came from the cache, which does not have it under ${fetch.partition}`);
      }
    },
  },
});
