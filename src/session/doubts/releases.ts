import { awaitsRelease } from "../../network/response-head.ts";
import { quote } from "../../scenario/bad-input.ts";
import { matchesUrl, routeKey } from "../../scenario/url-pattern.ts";
import { patternOf } from "../expect/requests.ts";
import type { Session } from "../session.ts";
import type { Doubt } from "./doubts.ts";
import { nearMiss } from "./near-urls.ts";

const MOST = 100;

/** Why a `release` found nothing held, unless the browser had hung up on what it was meant for. */
function whyIdle({ routes, traffic, ua }: Session, index: number, url: string): string | undefined {
  const holders = routes.filter(({ responses }) => responses.some(awaitsRelease));
  const keys = new Set<string | null>(holders.map(routeKey));
  const pattern = patternOf(url);
  const matches = traffic.servedTo(pattern);
  const held = matches.filter(({ route }) => keys.has(route));
  const earlier = held.filter(({ seq }) => (ua.log.entries[seq]?.step ?? 0) <= index);
  if (earlier.some(({ outcome }) => outcome === "canceled")) return undefined;
  if (earlier.length > 0) return "what was held for it has been answered already";
  if (held.length > 0) return "the request reaches its server only later";
  const others = traffic.served.filter(({ route }) => keys.has(route)).slice(-MOST);
  const meant = nearMiss(
    url,
    others.map(({ request }) => request.url.href),
  )?.meant;
  if (meant) return `did you mean ${quote(meant)}?`;
  if (matches.length > 0) return 'its route has no "hold" or "holdAfter"';
  const waiting = others.find(
    ({ request, outcome }) => outcome === "pending" && !matchesUrl(pattern, request.url.href),
  );
  return waiting ? `did you mean ${quote(waiting.request.url.href)}?` : "no server has seen such a request";
}

export function doubtReleases(session: Session): Doubt[] {
  return session.idleReleases.slice(0, MOST).flatMap(({ index, url }): Doubt[] => {
    const why = whyIdle(session, index, url);
    return why
      ? [{ index, reason: "nothing-released", text: `nothing is held for ${quote(url)}; ${why}` }]
      : [];
  });
}
