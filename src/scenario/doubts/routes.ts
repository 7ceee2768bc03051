import { parseUrl } from "../../infra/url.ts";
import { matchesMethod, matchesUrl, routeKey, withoutQuery } from "../../network/url-pattern.ts";
import { quote } from "../bad-input.ts";
import { patternOf } from "../expect/requests.ts";
import type { Session } from "../session.ts";
import { closest } from "../suggest.ts";
import type { FetchStory, ServedRequest } from "../traffic.ts";
import type { Route } from "../types.ts";
import type { Doubt } from "./doubts.ts";
import type { Evidence } from "./evidence.ts";
import { nearMiss } from "./near-urls.ts";

/** Of unused routes, and of the requests that they are compared with. */
const MOST = 300;

const codeNouns: Record<string, string> = {
  script: "script",
  style: "style sheet",
  worker: "worker's script",
  sharedworker: "worker's script",
  serviceworker: "worker's script",
};

const keyOf = ({ request }: ServedRequest): string => `${request.method} ${request.url.href}`;
const fileOf = (url: string): string => withoutQuery(url).replace(/.*\//, "");

/** The first of each request that no route answered. */
function unrouted({ traffic }: Session): ServedRequest[] {
  const first = new Map<string, ServedRequest>();
  for (const served of traffic.served)
    if (served.route === null && !first.has(keyOf(served))) first.set(keyOf(served), served);
  return [...first.values()];
}

function unusedRoutes({ routes, traffic }: Session): Route[] {
  const used = new Set(traffic.served.map(({ route }) => route));
  return routes.filter((route) => !used.has(routeKey(route))).slice(0, MOST);
}

/** The request that an unused route was probably written for, and why it did not answer. */
function missedBy(
  route: Route,
  strays: readonly ServedRequest[],
  evidence: Evidence,
): [ServedRequest, string] | undefined {
  const pattern = patternOf(route.url);
  const fitsMethod = ({ request }: ServedRequest) => matchesMethod(route.method, request.method);
  if (evidence.wasMet(pattern)) {
    // That no preflight was needed, or that one stopped the request, is no fault of a route's.
    if (route.method?.toUpperCase() === "OPTIONS" || pattern.prefix) return undefined;
    const sameUrl = strays.filter(
      ({ request }) => !request.isPreflight && matchesUrl(pattern, request.url.href),
    );
    const other = sameUrl.find((served) => !fitsMethod(served));
    return other && [other, "the method differs"];
  }
  const candidates = strays.filter(fitsMethod);
  const miss = nearMiss(
    route.url,
    candidates.map(({ request }) => request.url.href),
  );
  const served = miss && candidates.find(({ request }) => request.url.href === miss.url);
  return served && [served, `${miss.cause}; did you mean ${quote(routeKey({ ...route, url: miss.meant }))}?`];
}

/** The unused route that was probably written for a script or style sheet. */
function routeFor({ request }: ServedRequest, unused: readonly Route[]): Route | undefined {
  const { href } = request.url;
  const files = unused.map(({ url }) => fileOf(url));
  const file = fileOf(href).length > 4 ? closest(fileOf(href), files) : undefined;
  return unused.find(({ url }) => nearMiss(url, [href])) ?? unused.find(({ url }) => fileOf(url) === file);
}

/** A step that loads a script is often there for its request alone, or for a worker to act in. */
function isMeantToBeEmpty({ steps, ua }: Session, { seq, started }: FetchStory, evidence: Evidence): boolean {
  const step = steps[(ua.log.entries[seq]?.step ?? 0) - 1];
  if (step?.verb !== "load" && step?.verb !== "worker" && step?.verb !== "bareFetch") return false;
  if (parseUrl(step.url, started.url)?.href !== started.url.href) return false;
  return (
    step.as !== undefined || !evidence.expectsAbsence || evidence.isExpected(started.url.hrefWithoutFragment)
  );
}

/** Requests that got the default answer where the scenario seems to have meant another. */
export function doubtRoutes(session: Session, evidence: Evidence): Doubt[] {
  const { traffic, ua } = session;
  const indexOf = ({ seq }: ServedRequest) => Math.max(0, (ua.log.entries[seq]?.step ?? 0) - 1);
  const unused = unusedRoutes(session);
  const strays = unrouted(session);
  const doubts = new Map<ServedRequest, Doubt>();
  for (const served of strays) {
    const { request } = served;
    const story = traffic.fetches.get(request.fetch);
    const noun = codeNouns[story?.started.destination ?? ""];
    if (!story || noun === undefined || request.isPreflight) continue;
    const route = doubts.size < MOST ? routeFor(served, unused) : undefined;
    if (!route && isMeantToBeEmpty(session, story, evidence)) continue;
    const hint = route
      ? `did you mean the unused route ${quote(routeKey(route))}?`
      : "give it a route, even an empty one";
    const text = `the ${noun} ${request.url.href} has no route, so it is empty; ${hint}`;
    doubts.set(served, { index: indexOf(served), reason: "empty-script", text });
  }
  for (const route of unused) {
    const [served, why] = missedBy(route, strays.slice(0, MOST), evidence) ?? [];
    if (!served || doubts.has(served)) continue;
    const text = `the route ${quote(routeKey(route))} is never used, and ${keyOf(served)} found no route: ${why}`;
    doubts.set(served, { index: indexOf(served), reason: "unused-route", text });
  }
  return [...doubts.values()];
}
