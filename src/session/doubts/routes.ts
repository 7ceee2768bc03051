import { parseUrl } from "../../infra/url.ts";
import type { FetchStory, ServedRequest } from "../../log/traffic.ts";
import { quote } from "../../scenario/bad-input.ts";
import { closest } from "../../scenario/suggest.ts";
import type { Route } from "../../scenario/types.ts";
import { matchesMethod, matchesUrl, routeKey, withoutQuery } from "../../scenario/url-pattern.ts";
import { patternOf } from "../expect/requests.ts";
import type { Session } from "../session.ts";
import { headerMeantBy } from "./absent-names.ts";
import type { Doubt } from "./doubts.ts";
import type { Evidence } from "./evidence.ts";
import { type NearMiss, nearMiss } from "./near-urls.ts";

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

/** The first of each request that has no route of the scenario's own for its very URL. */
function unrouted({ routes, traffic }: Session): ServedRequest[] {
  const exact = new Set<string | null>(routes.filter(({ url }) => !patternOf(url).prefix).map(routeKey));
  const first = new Map<string, ServedRequest>();
  for (const served of traffic.served)
    if (!exact.has(served.route) && !first.has(keyOf(served))) first.set(keyOf(served), served);
  return [...first.values()];
}

function unusedRoutes({ routes, traffic }: Session): Route[] {
  const used = new Set(traffic.served.map(({ route }) => route));
  return routes.filter((route) => !used.has(routeKey(route))).slice(0, MOST);
}

function withOtherQuery(written: string, urls: readonly string[]): NearMiss | undefined {
  const meant = withoutQuery(written);
  const url = meant === written ? undefined : urls.find((one) => matchesUrl(patternOf(meant), one));
  return url === undefined ? undefined : { url, meant, cause: "the query differs", kind: "slip" };
}

/** Why a route did not answer a request for its URL, if that looks like a mistake. */
function whyPassedOver({ method, responses }: Route, { request, route }: ServedRequest): string | undefined {
  // That no preflight was needed, or that one stopped the request, is no fault of a route's.
  if (request.isPreflight || method?.toUpperCase() === "OPTIONS") return undefined;
  if (!matchesMethod(method, request.method)) return route === null ? "the method differs" : undefined;
  const present = request.headers.all.map(({ key }) => key);
  const names = responses.flatMap(({ when = {} }) => Object.keys(when));
  const name = names.find((one) => headerMeantBy(one, present));
  return (
    name && `it has no header ${quote(name)}; did you mean ${quote(headerMeantBy(name, present) ?? "")}?`
  );
}

/** The request that an unused route was probably written for, and why the route did not answer it. */
function missedBy(
  route: Route,
  strays: readonly ServedRequest[],
  evidence: Evidence,
): [ServedRequest, string] | undefined {
  const pattern = patternOf(route.url);
  if (evidence.wasMet(pattern)) {
    const served = strays.find(
      (one) => matchesUrl(pattern, one.request.url.href) && whyPassedOver(route, one),
    );
    return served && [served, whyPassedOver(route, served) ?? ""];
  }
  const candidates = strays.filter(({ request }) => matchesMethod(route.method, request.method));
  const urls = candidates.map(({ request }) => request.url.href);
  const miss = nearMiss(route.url, urls) ?? withOtherQuery(route.url, urls);
  if (!miss || (miss.kind !== "scope" && evidence.isSpelt(pattern))) return undefined;
  const served = candidates[urls.indexOf(miss.url)];
  return served && [served, `${miss.cause}; did you mean ${quote(routeKey({ ...route, url: miss.meant }))}?`];
}

/** Whoever gives an app an origin means it to be asked, so a page with no route was probably meant for it. */
function missedByApp(
  { url, responses }: Route,
  strays: readonly ServedRequest[],
): [ServedRequest, string] | undefined {
  if (!responses.some(({ handler }) => handler) || !/\/\/[^/]*\/\*$/.test(url)) return undefined;
  const page = strays.find(
    ({ route, request }) => route === null && request.headers.get("accept")?.includes("text/html"),
  );
  return page && [page, "the origin differs"];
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
    if (!story || noun === undefined || request.isPreflight || served.route !== null) continue;
    const route = doubts.size < MOST ? routeFor(served, unused) : undefined;
    if (!route && isMeantToBeEmpty(session, story, evidence)) continue;
    const hint = route
      ? `did you mean the unused route ${quote(routeKey(route))}?`
      : "give it a route, even an empty one";
    const text = `the ${noun} ${request.url.href} has no route, so it is empty; ${hint}`;
    doubts.set(served, { index: indexOf(served), reason: "empty-script", text });
  }
  const likeliest = strays
    .toSorted((a, b) => Number(a.route !== null) - Number(b.route !== null))
    .slice(0, MOST);
  for (const route of unused) {
    const [served, why] = missedBy(route, likeliest, evidence) ?? missedByApp(route, likeliest) ?? [];
    if (!served || doubts.has(served)) continue;
    const fate = served.route === null ? "found no route" : `was answered by ${quote(served.route)}`;
    const text = `the route ${quote(routeKey(route))} is never used, and ${keyOf(served)} ${fate}: ${why}`;
    doubts.set(served, { index: indexOf(served), reason: "unused-route", text });
  }
  return [...doubts.values()];
}
