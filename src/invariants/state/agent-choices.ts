import { isSameOrigin } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import type { CheckerState } from "./checker-state.ts";
import type { TrackedFetch, TrackedHop } from "./traffic.ts";

function hopsTo({ origin }: Url, { hops }: CheckerState): TrackedHop[] {
  return [...hops.values()].filter(({ request }) => isSameOrigin(request.url.origin, origin));
}

/** Whether the agent's settings explain a fetch that has no outcome: it waits for a connection, or at a login prompt. */
export function waitsInAgent(fetch: TrackedFetch, books: CheckerState): boolean {
  const { httpAuthentication, connectionsPerOrigin } = books.settings;
  if (fetch.response !== null || fetch.failure !== null) return false;
  if (httpAuthentication && fetch.controller === "ongoing" && fetch.hop?.head?.status === 401) return true;
  if (connectionsPerOrigin > books.hops.size) return false;
  const busy = hopsTo(fetch.url, books).filter(({ state }) => state === "sent" || state === "open");
  return busy.length >= connectionsPerOrigin;
}

/** Whether a hop has an `Authorization` that cannot be the agent's own answer to a challenge from that origin. */
export function hasPagesAuthorization(hop: TrackedHop, books: CheckerState): boolean {
  const { sent, includesCredentials, request } = hop;
  if (sent.authorization === null) return false;
  const mayBeLogin =
    books.settings.httpAuthentication && includesCredentials && sent.authorization.startsWith("Basic ");
  return !mayBeLogin || !hopsTo(request.url, books).some(({ head }) => head?.status === 401);
}
