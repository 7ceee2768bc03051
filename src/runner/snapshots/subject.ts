// Which request a failed step is about, so that a report can open on it.
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { EventOf } from "../../agent/events.ts";
import { parseUrl } from "../../infra/url.ts";
import type { FetchStory, Traffic } from "../../log/traffic.ts";
import type { Expectation } from "../../scenario/types.ts";
import { literalPattern, matchesMethod, matchesUrl, splitRouteKey } from "../../scenario/url-pattern.ts";
import { chosen, patternOf } from "../../session/expect/requests.ts";
import { BadStep, type StepFailure } from "../../session/failure.ts";
import type { Session } from "../../session/session.ts";

/** The number of a fetch or of a deferred fetch record, or a call that made neither. */
export type RequestKey = number | EventOf<"call-refused">;

type Found = RequestKey | undefined;

/** What a document has from the request that loaded it. */
const FROM_NAVIGATION = ["url", "source", "origin", "referrer"];

function latestFetch(
  traffic: Traffic,
  url: string,
  fits: (story: FetchStory) => boolean = () => true,
): Found {
  return traffic.fetchesOf(patternOf(url)).findLast(fits)?.started.fetch;
}

/** One that was asked for, and that no server has seen at this URL. */
function latestUnserved(traffic: Traffic, url: string, method: string | undefined): Found {
  const pattern = patternOf(url);
  const served = new Set(traffic.servedTo(pattern, method).map(({ request }) => request.fetch));
  const hasMethod = (own: string) => method === undefined || matchesMethod(method, own);
  return (
    latestFetch(traffic, url, ({ started }) => !served.has(started.fetch) && hasMethod(started.method)) ??
    [...traffic.deferred.values()].findLast(
      ({ fetch, queued }) =>
        !fetch && hasMethod(queued.method) && matchesUrl(pattern, queued.url.hrefWithoutFragment),
    )?.queued.deferred ??
    traffic.refusalsOf(pattern).at(-1)
  );
}

function ofRequest(
  traffic: Traffic,
  { url, method, count, nth = -1 }: Expectation<"request">,
  { notes }: StepFailure,
): Found {
  const matches = traffic.servedTo(patternOf(url), method);
  const misfit = notes.flatMap(({ text }) => /does not fit is match (\d+)/.exec(text)?.[1] ?? [])[0];
  const [served = matches.at(-1)] = chosen(matches, nth === "all" ? Number(misfit ?? -1) : nth);
  const isShort = matches.length < (count ?? (nth === "all" ? 1 : Math.abs(nth)));
  return (isShort ? latestUnserved(traffic, url, method) : undefined) ?? served?.request.fetch;
}

function ofOrder(traffic: Traffic, { requests }: Expectation<"order">, failure: StepFailure): Found {
  const missed = /request to (.+?)(?: after |, but )/.exec(failure.mismatches[0]?.message ?? "")?.[1];
  if (missed === undefined || !requests.includes(missed)) return undefined;
  return ofRequest(traffic, { subject: "request", ...splitRouteKey(missed) }, failure);
}

function refusalBehind(traffic: Traffic, owner: Environment, error: unknown): Found {
  if (!(error instanceof WebException)) return undefined;
  return traffic.refusals.findLast(({ event }) => event.client === owner.id && event.reason === error.reason)
    ?.event;
}

function latestSpeculation(traffic: Traffic, url: string): Found {
  return latestFetch(traffic, url, ({ started }) => started.source === "speculation");
}

function ofDocument({ ua, names, traffic }: Session, { name, source }: Expectation<"document">): Found {
  const { id, activeDocument } = names.navigable(name);
  const speculation = latestSpeculation(traffic, literalPattern(activeDocument.url.hrefWithoutFragment));
  if (speculation !== undefined && (source === "prefetch" || source === "prerender")) return speculation;
  const latest = ua.log.entries.findLast(
    ({ event }) => event.type === "navigation-started" && event.navigable === id,
  )?.event;
  if (latest?.type !== "navigation-started") return undefined;
  return [...traffic.fetches.values()].findLast(({ started }) => started.record === latest.navigation)
    ?.started.fetch;
}

function ofHandle({ names, traffic }: Session, name: string, kind: "fetch" | "deferred" | "load"): Found {
  const handle = names.lookUp(name, [kind]);
  if (handle === undefined) return undefined;
  if (handle.kind !== "load") {
    const made = handle.kind === "fetch" ? handle.controller : handle.record;
    return made?.id ?? refusalBehind(traffic, handle.owner, handle.error);
  }
  const href = parseUrl(handle.url, apiBaseUrl(handle.owner))?.href;
  return [...traffic.fetches.values()].find(
    ({ seq, started }) => seq >= handle.since && started.url.href === href,
  )?.started.fetch;
}

function ofExpectation(session: Session, wanted: Expectation, failure: StepFailure): Found {
  const { traffic } = session;
  switch (wanted.subject) {
    case "request":
      return ofRequest(traffic, wanted, failure);
    case "order":
      return ofOrder(traffic, wanted, failure);
    case "blocked":
      return (
        latestFetch(traffic, wanted.url, ({ failed }) => failed !== null) ??
        traffic.refusalsOf(patternOf(wanted.url)).at(-1) ??
        latestFetch(traffic, wanted.url)
      );
    case "fetch":
    case "deferred":
    case "load":
      return ofHandle(session, wanted.name, wanted.subject);
    case "document":
      return failure.mismatches.some(({ keys }) => FROM_NAVIGATION.includes(keys[1] ?? ""))
        ? ofDocument(session, wanted)
        : undefined;
    case "prefetch":
    case "prerender":
      return latestSpeculation(traffic, wanted.url);
    case "timing":
    case "cache":
      return latestFetch(traffic, wanted.url);
    default:
      return undefined;
  }
}

/** A script may start any number of requests, which have nothing to do with its value. */
function ofAction({ ua: { log } }: Session, isScript: boolean): Found {
  const since = log.entries.findLastIndex(({ event }) => event.type === "step");
  for (const { event } of log.entries.slice(since)) {
    if (event.type === "call-refused") return event;
    if (event.type === "deferred-queued" && !isScript) return event.deferred;
    if (event.type === "fetch-started" && !isScript) return event.fetch;
  }
  return undefined;
}

/** Ask as soon as the step has failed, since names and the latest match move on. */
export function subjectOf(session: Session, failure: StepFailure): Found {
  const step = session.steps[failure.index];
  if (step?.verb !== "expect") return ofAction(session, step?.verb === "eval");
  try {
    return ofExpectation(session, step.that, failure);
  } catch (error) {
    // An expectation lets the agent settle after it, which may take away what it named.
    if (error instanceof BadStep) return undefined;
    throw error;
  }
}
