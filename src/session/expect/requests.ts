import { plural } from "../../infra/numbers.ts";
import { whyCacheOrNetwork, whyHeader } from "../../log/explanations.ts";
import { because, latestNotes, type Note } from "../../log/notes.ts";
import type { ServedRequest } from "../../log/traffic.ts";
import { decodedBody } from "../../network/request-body.ts";
import { quote } from "../../scenario/bad-input.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { Expectation } from "../../scenario/types.ts";
import { parseUrlPattern, splitRouteKey, type UrlPattern } from "../../scenario/url-pattern.ts";
import { BadStep, type Mismatch } from "../failure.ts";
import type { Session } from "../session.ts";
import { compareBody } from "./bodies.ts";
import { Comparison, requireReasonCode } from "./comparison.ts";
import { whyNotSpeculated } from "./speculation.ts";
import { whyNoCookie } from "./stores.ts";
import { listRequests, whyNoRequest } from "./why-no-request.ts";

type Filter = NonNullable<Expectation<"request">["where"]>;

export function patternOf(url: string): UrlPattern {
  const pattern = parseUrlPattern(url);
  if (pattern === null) throw new BadStep(`${quote(url)} is not an absolute URL`);
  return pattern;
}

function whyMissing(session: Session, url: string, method: string | undefined): Note[] {
  const pattern = patternOf(url);
  return whyNoRequest(session.traffic, pattern, method, whyNotSpeculated(session, pattern));
}

function explainRequest(
  session: Session,
  check: Comparison,
  served: ServedRequest,
): (Note | false | null | undefined)[] {
  const { request, time, route, outcome } = served;
  const { started, failed } = session.traffic.fetches.get(request.fetch) ?? {};
  const kind = request.isPreflight
    ? "a preflight"
    : `mode ${started?.mode}, credentials ${started?.credentials}`;
  const whyOf = (header: string) => whyHeader(session.ua.log, request, header);
  return [
    { text: `the request was ${request.method} ${request.url.href} at ${time} ms (${kind})` },
    check.hasFailed("outcome") &&
      outcome === "pending" && { text: `it is held or delayed by the route ${route}` },
    check.hasFailed("outcome") &&
      outcome === "canceled" &&
      failed &&
      because("the browser hung up", failed.reason, failed.detail),
    ...check.mismatches.flatMap(({ keys }) => (keys[1] === "headers" ? whyOf(keys[2] ?? "") : [])),
    check.hasFailed("headers", "referer") &&
      whyOf("referer").length === 0 && {
        text: `it started with the referrer policy ${started?.referrerPolicy || session.ua.constants.defaultReferrerPolicy}`,
        spec: "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer",
      },
    ...(check.hasFailed("headers", "cookie") ? whyNoCookie(session, served) : []),
  ];
}

/** The matches that `nth` picks out. */
export function chosen<Match>(matches: readonly Match[], nth: number | "all" = -1): readonly Match[] {
  if (nth === "all") return matches;
  const match = matches.at(nth > 0 ? nth - 1 : nth);
  return match === undefined ? [] : [match];
}

function compareMessage(check: Comparison, wanted: Filter, { request }: ServedRequest): void {
  const { headers } = request;
  check.each("headers", wanted.headers, (name) => decodeHeader(headers.get(name.toLowerCase())));
  if (wanted.body !== undefined)
    compareBody(check, wanted.body, decodedBody(request), headers.get("content-type"));
}

function misfitsOf(where: Filter, served: ServedRequest): Mismatch[] {
  const check = new Comparison(false);
  compareMessage(check, where, served);
  return check.mismatches;
}

/** The requests that an expectation counts, and picks from. */
export function matchesOf(
  { traffic }: Session,
  { url, method, where }: Expectation<"request">,
): readonly ServedRequest[] {
  const all = traffic.servedTo(patternOf(url), method);
  return where ? all.filter((served) => misfitsOf(where, served).length === 0) : all;
}

/** If no request for the URL even has the shape of body that `where` looks into, how the latest one differs. */
export function shapeMisfit(
  { traffic }: Session,
  { url, method, where }: Expectation<"request">,
): string | undefined {
  const isOfShape = ({ message }: Mismatch) =>
    /^body: (expected (JSON|a form)|json.*(found nothing$|expected (a list|an object),))/.test(message);
  const served =
    where?.body === undefined
      ? []
      : traffic.servedTo(patternOf(url), method).filter(({ request }) => request.body);
  const misfits = served.map((one) => misfitsOf(where ?? {}, one).find(isOfShape));
  return misfits.every(Boolean) ? misfits.at(-1)?.message : undefined;
}

/** Why the latest requests for the URL do not fit the expectation's `where`. */
function whyFilteredOut(session: Session, { url, method, where }: Expectation<"request">): Note[] {
  const notes = session.traffic.servedTo(patternOf(url), method).flatMap((served) => {
    const [misfit] = where ? misfitsOf(where, served) : [];
    const { request, time } = served;
    return misfit
      ? { text: `${request.method} ${request.url.href} at ${time} ms does not fit: ${misfit.message}` }
      : [];
  });
  return latestNotes(notes);
}

function compareRequest(check: Comparison, wanted: Expectation<"request">, served: ServedRequest): void {
  compareMessage(check, wanted, served);
  check.value("bodyBytes", wanted.bodyBytes, served.request.body?.length ?? 0);
  check.value("reused", wanted.reused, served.request.isReused ?? false);
  check.value("time", wanted.time, served.time);
  check.value("outcome", wanted.outcome, served.outcome);
}

export function request(session: Session, check: Comparison, wanted: Expectation<"request">): void {
  const { url, method, count, atMost, nth, headers, body, bodyBytes, outcome } = wanted;
  const matches = matchesOf(session, wanted);
  const picked = chosen(matches, nth);
  const least = typeof nth === "number" ? Math.abs(nth) : 1;
  const asksForOne = [nth, wanted.time, wanted.reused, headers, body, bodyBytes, outcome].some(
    (value) => value !== undefined,
  );
  check.value("count", count, matches.length);
  if (atMost !== undefined && matches.length > atMost)
    check.fail(
      ["atMost"],
      `expected at most ${plural(atMost, "request")} to ${url}, but found ${matches.length}`,
    );
  if (picked.length === 0 && !check.hasFailed() && ((count ?? atMost) === undefined || asksForOne)) {
    const enough = least === 1 ? "a request" : `${least} requests or more`;
    check.fail(
      ["request"],
      `expected ${enough} to ${url}${wanted.where ? " that fits" : ""}, but found ${matches.length || "none"}`,
    );
  }
  check.explain(() => [matches.length > 0 && listRequests("the server saw", matches)]);
  if (matches.length < (count ?? least))
    check.explain(() => {
      const others = whyFilteredOut(session, wanted);
      const wasReached = matches.length + others.length > 0;
      const missing = whyMissing(session, url, method);
      return [...others, ...missing.filter(({ text }) => !wasReached || text.startsWith("no request"))];
    });
  check.explain(() => whyCacheOrNetwork(session.ua.log, session.traffic.fetchesOf(patternOf(url))));
  const before = check.mismatches.length;
  for (const [index, served] of picked.entries()) {
    compareRequest(check, wanted, served);
    if (check.mismatches.length === before) continue;
    return check.explain(() => [
      picked.length > 1 && { text: `the first that does not fit is match ${index + 1} of ${picked.length}` },
      ...explainRequest(session, check, served),
    ]);
  }
}

export function order(session: Session, check: Comparison, { requests }: Expectation<"order">): void {
  let position = -1;
  for (const [index, key] of requests.entries()) {
    const { method, url } = splitRouteKey(key);
    const matches = session.traffic.servedTo(patternOf(url), method);
    const next = matches.find(({ seq }) => seq > position);
    if (!next) {
      const after = index === 0 ? "" : ` after ${requests[index - 1]}`;
      check.fail(["order"], `expected a request to ${key}${after}, but found none`);
      return check.explain(() =>
        matches.length > 0
          ? [listRequests("servers saw", session.traffic.served)]
          : whyMissing(session, url, method),
      );
    }
    position = next.seq;
  }
}

export function blocked(
  { traffic }: Session,
  check: Comparison,
  { url, reason, count }: Expectation<"blocked">,
): void {
  const pattern = patternOf(url);
  const stops = [
    ...traffic.fetchesOf(pattern).flatMap(({ failed }) => failed ?? []),
    ...traffic.refusalsOf(pattern),
  ];
  requireReasonCode(
    reason,
    "reason",
    stops.map((stop) => stop.reason),
  );
  const found = stops.filter((stop) => reason === undefined || stop.reason === reason).length;
  if (found === 0 && stops.length > 0 && count === undefined)
    check.value("reason", reason, stops.at(-1)?.reason ?? null);
  else check.count("blocked", count, found, `expected a request to ${url} to be blocked, but none was`);
  check.explain(() => {
    const served = traffic.servedTo(pattern);
    if (stops.length > 0)
      return stops.slice(-5).map((stop) => because(stop.url?.href ?? "", stop.reason, stop.detail));
    return served.length > 0
      ? [listRequests("the server saw", served)]
      : whyNoRequest(traffic, pattern, undefined, []);
  });
}
