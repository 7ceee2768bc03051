import { isSameOrigin } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import type { CheckerState } from "./checker-state.ts";
import type { TrackedFetch, TrackedHop } from "./traffic.ts";

function hopsTo({ origin }: Url, { hops }: CheckerState): TrackedHop[] {
  return [...hops.values()].filter(({ request }) => isSameOrigin(request.url.origin, origin));
}

/** Whether a cache may have given the fetch a share in a body that a server is still sending. */
function mayShareBody({ isDone, isPreloaded }: TrackedFetch, { settings, hops }: CheckerState): boolean {
  const shares = settings.cacheTransactions || (settings.memoryCache && isPreloaded);
  return shares && !isDone && [...hops.values()].some(({ state, head }) => state === "open" && head !== null);
}

/** Whether the agent's settings explain a fetch that has not ended: it waits for a cache, a connection or a login. */
export function waitsInAgent(fetch: TrackedFetch, books: CheckerState): boolean {
  const { httpAuthentication, cacheLockTimeout } = books.settings;
  if (fetch.failure !== null) return false;
  if (fetch.response !== null) return mayShareBody(fetch, books);
  if (fetch.awaitsCacheSince !== null && books.now < fetch.awaitsCacheSince + cacheLockTimeout)
    return fetch.controller === "ongoing";
  if (httpAuthentication && fetch.controller === "ongoing" && fetch.awaitsLogin) return true;
  if (fetch.awaitsConnection !== "free") return fetch.awaitsConnection === "new";
  return (
    hopsTo(fetch.url, books).some(({ state }) => state === "sent" || state === "open") ||
    [...books.fetches.values()].some(
      ({ awaitsConnection, failure }) => awaitsConnection === "new" && failure === null,
    )
  );
}

/** Whether a hop has an `Authorization` that cannot be the agent's own answer to a challenge from that origin. */
export function hasPagesAuthorization(hop: TrackedHop, books: CheckerState): boolean {
  const { sent, includesCredentials, request } = hop;
  if (sent.authorization === null) return false;
  const mayBeLogin = includesCredentials && /^(Basic|Digest) /.test(sent.authorization);
  return !mayBeLogin || !hopsTo(request.url, books).some(({ head }) => head?.status === 401);
}
