import { apiBaseUrl } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { describeQuotaHolders } from "../../fetch/deferred/holders.ts";
import { responseUrl } from "../../fetch/response.ts";
import type { TimingEntry } from "../../fetch/timing-info.ts";
import { parseUrl, urlOf } from "../../infra/url.ts";
import { whyCacheOrNetwork } from "../../log/explanations.ts";
import { fateOfDeferred, whyNotServed } from "../../log/ledger.ts";
import { because, type Note } from "../../log/notes.ts";
import { describeQuota } from "../../log/quota-holders.ts";
import type { FetchStory, Traffic } from "../../log/traffic.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { Expectation } from "../../scenario/types.ts";
import { literalPattern, matchesUrl } from "../../scenario/url-pattern.ts";
import { poolOf } from "../quota-tree.ts";
import type { Session } from "../session.ts";
import { compareBody } from "./bodies.ts";
import { type Comparison, requireReasonCode } from "./comparison.ts";
import { patternOf } from "./requests.ts";

/** Where a fetch has got to. */
function progress(traffic: Traffic, story: FetchStory | undefined): Note | null {
  if (!story) return null;
  if (story.failed)
    return because(`it failed at ${story.failed.url.href}`, story.failed.reason, story.failed.detail);
  const last = story.served.at(-1);
  if (!last) return story.isDone ? null : whyNotServed(traffic, story).why;
  const { method, url } = last.request;
  if (last.outcome === "pending")
    return { text: `${method} ${url.href} is held or delayed by the route ${last.route}` };
  return {
    text: `${method} ${url.href} was answered with ${last.response?.status ?? null}${last.route === null ? ", having no route" : ""}`,
  };
}

export function fetch(session: Session, check: Comparison, wanted: Expectation<"fetch">): void {
  const { state, error, response, body, callbacks, controller, owner } = session.names.find(
    wanted.name,
    ["fetch"],
    "expect",
    "fetch",
  );
  const exception = error instanceof WebException ? error : null;
  const hasResponse = response !== null && !response.type.startsWith("opaque") && response.error === null;
  requireReasonCode(wanted.reason, "reason", exception ? [exception.reason] : []);
  check.value("state", wanted.state, state);
  check.value("error", wanted.error, exception?.name ?? null);
  check.value("reason", wanted.reason, exception?.reason ?? null);
  check.value("status", wanted.status, response?.status ?? null);
  check.value("type", wanted.type, response?.type ?? null);
  check.value("redirected", wanted.redirected, response && hasResponse && response.urlList.length > 1);
  check.text(["url"], wanted.url, () => response && (responseUrl(response)?.hrefWithoutFragment ?? ""));
  if (response === null && wanted.headers) check.fail(["headers"], "headers: there is no response");
  else
    check.each("headers", wanted.headers, (name) =>
      decodeHeader(response?.headerList.get(name.toLowerCase()) ?? null),
    );
  if (wanted.body !== undefined)
    compareBody(check, wanted.body, body, response?.headerList.get("content-type") ?? null);
  check.value("callbacks", wanted.callbacks, callbacks);
  check.value("controller", wanted.controller, controller?.state ?? null);
  const story = controller ? session.traffic.fetches.get(controller.id) : undefined;
  check.explain(() => [
    controller
      ? progress(session.traffic, story)
      : exception && because("", exception.reason, exception.message),
    ...whyCacheOrNetwork(session.ua.log, story ? [story] : []),
    owner.activity === "frozen" && { text: "its document is in the back/forward cache, where no task runs" },
    response?.type === "cors" &&
      check.hasFailed("headers") && {
        text: "a CORS response shows only the safelisted headers and those in Access-Control-Expose-Headers",
      },
    response?.type.startsWith("opaque") && {
      text: "an opaque response hides its status, headers and body from the page",
    },
  ]);
}

export function load({ names, traffic }: Session, check: Comparison, wanted: Expectation<"load">): void {
  const { element, owner, since, url } = names.find(wanted.name, ["load"], "expect", "load");
  const href = parseUrl(url, apiBaseUrl(owner))?.href;
  const story = traffic
    .fetchesOf(patternOf(href === undefined ? "*" : literalPattern(href)))
    .find(({ seq, started }) => seq >= since && started.client === owner.id && started.url.href === href);
  requireReasonCode(wanted.reason, "reason", story?.failed ? [story.failed.reason] : []);
  check.value("state", wanted.state, element.state);
  check.value("reason", wanted.reason, story?.failed?.reason ?? null);
  check.explain(() => [progress(traffic, story)]);
}

export function exceptionAttributes({ name, fields }: WebException): Record<string, string> {
  return Object.fromEntries(Object.entries({ name, ...fields }).map(([key, value]) => [key, String(value)]));
}

export function deferred(session: Session, check: Comparison, wanted: Expectation<"deferred">): void {
  const { record, owner, error } = session.names.find(wanted.name, ["deferred"], "expect", "deferred");
  check.each("exception", wanted.exception, (name) => (error && exceptionAttributes(error)[name]) ?? null);
  if (wanted.exception && wanted.activated === undefined && wanted.state === undefined) return;
  if (record === null) return check.fail(["deferred"], "that call to fetchLater threw, so it has no result");
  check.value("activated", wanted.activated, record.activated);
  check.value("state", wanted.state, record.state);
  check.explain(() => {
    const story = session.traffic.deferred.get(record.id);
    const waits = owner.activity === "frozen" && record.state === "sent" && !record.activated;
    return [
      story && fateOfDeferred(session.traffic, story).why,
      waits && { text: "activated turns true once its document runs tasks again" },
    ];
  });
}

export function quota({ ua, names }: Session, check: Comparison, wanted: Expectation<"quota">): void {
  const document = names.document(wanted.in, "expect", "in");
  const origin = wanted.origin === undefined ? null : urlOf(wanted.origin).origin;
  check.value("quota", wanted.bytes, ua.availableDeferredFetchQuota(document, origin));
  check.explain(() => {
    const { left } = poolOf(ua, ua.deferredFetchControlDocument(document));
    const hasPools = left === ua.availableDeferredFetchQuota(document, null);
    return describeQuota(describeQuotaHolders(ua, document), hasPools).map((text) => ({ text }));
  });
}

/** What an entry tells besides its name, type and duration. A time that never came is left out. */
export function timingDetails({
  timing,
  bodyInfo,
  cacheState,
  responseStatus,
}: TimingEntry): Record<string, string> {
  const all = {
    ...timing,
    finalConnectionTimingInfo: null,
    ...timing.finalConnectionTimingInfo,
    serviceWorkerTimingInfo: null,
    ...timing.serviceWorkerTimingInfo,
    ...bodyInfo,
    cacheState,
    responseStatus,
    serverTiming: timing.serverTimingHeaders.join(", "),
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([key, value]) => (value === null ? [] : [[key, String(value)]])),
  );
}

export function timing({ names }: Session, check: Comparison, wanted: Expectation<"timing">): void {
  const pattern = patternOf(wanted.url);
  const all = names.actor(wanted.in, "expect", "in").timingEntries;
  const entries = all.filter(({ name }) => matchesUrl(pattern, urlOf(name).hrefWithoutFragment));
  const last = entries.at(-1);
  check.count(
    "timing",
    wanted.count,
    entries.length,
    `expected a timing entry for ${wanted.url}, but there is none`,
  );
  if (last || wanted.count === 0) {
    check.value("initiatorType", wanted.initiatorType, last?.initiatorType ?? null);
    check.each("details", wanted.details, (name) => (last && timingDetails(last)[name]) ?? null);
    check.value("opaque", wanted.opaque, last?.isOpaque ?? null);
    check.value(
      "duration",
      wanted.duration,
      last ? (last.timing.endTime ?? last.timing.startTime) - last.timing.startTime : null,
    );
  }
  check.explain(() => [
    !last &&
      all.length > 0 && {
        text: `the latest entries are for ${all
          .slice(-5)
          .map(({ name }) => name)
          .join(", ")}`,
      },
  ]);
}
