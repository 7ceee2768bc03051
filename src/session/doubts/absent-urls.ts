import { urlOf } from "../../infra/url.ts";
import type { ServedRequest } from "../../log/traffic.ts";
import { quote } from "../../scenario/bad-input.ts";
import type { Expectation } from "../../scenario/types.ts";
import {
  isLiteral,
  isRegExpPattern,
  matchesMethod,
  matchesUrl,
  patternText,
  withoutQuery,
} from "../../scenario/url-pattern.ts";
import { patternOf } from "../expect/requests.ts";
import { stateOf } from "../expect/speculation.ts";
import type { Session } from "../session.ts";
import { urlIn } from "../steps/bare-fetch.ts";
import { type Suspicion, warning } from "./doubts.ts";
import type { Evidence } from "./evidence.ts";
import { isBareOrigin, type NearMiss, nearMiss, scopeMiss, scopeOf } from "./near-urls.ts";

/** An expectation that no URL of some kind fits what it has written. `found` says what there was of another. */
interface Absence {
  key: string;
  written: string;
  found: string;
}

/** A URL that the run has met is meant as written. One that the scenario spells out elsewhere probably is. */
function weigh(written: string, { kind, url }: NearMiss, evidence: Evidence): "refuse" | "warn" | "drop" {
  const pattern = patternOf(written);
  if (kind === "scope" && isBareOrigin(written)) return "refuse";
  if (evidence.wasMet(pattern)) return "drop";
  if (kind === "scope") return evidence.isSpelt(pattern) ? "warn" : "refuse";
  if (evidence.isSpelt(pattern) || evidence.isExpected(url)) return "drop";
  return kind === "spelling" ? "refuse" : "warn";
}

/** Only a pattern that can be written each way is refused. */
function ambiguity({ key, written, found }: Absence, miss: NearMiss): Suspicion {
  const { url, cause, meant } = miss;
  const text = patternText(patternOf(written));
  const query = text.slice(withoutQuery(text).length);
  const exact = query !== "" && withoutQuery(text).includes("*") ? withoutQuery(url) + query : text;
  const narrow = exact.includes("*") ? isBareOrigin(written) && text : exact !== url && `${exact}#`;
  const ways = `write ${quote(meant)} to include it${narrow ? `, or ${quote(narrow)} for exactly what you wrote` : ""}`;
  return {
    key,
    reason: "ambiguous-url",
    text: `${quote(written)} is ambiguous: ${found} ${quote(url)}, and ${cause}; ${ways}`,
    weigh(evidence) {
      const weight = weigh(written, miss, evidence);
      return weight === "refuse" && !narrow ? "warn" : weight;
    },
  };
}

function suspectPattern(absence: Absence, urls: readonly string[], search = nearMiss): Suspicion[] {
  const { key, written, found } = absence;
  const miss = search(written, [...new Set(urls)]);
  if (!miss) return [];
  if (miss.kind !== "slip") return [ambiguity(absence, miss)];
  const text = `nothing matches ${quote(written)}, but ${found} ${quote(miss.url)}, and ${miss.cause}; did you mean ${quote(miss.meant)}?`;
  return [{ key, reason: "near-miss", text, weigh: (evidence) => weigh(written, miss, evidence) }];
}

/** The same for a subject that takes one URL, where a `*` or a missing query stands for nothing more. */
export function suspectUrl(
  { key, written, found }: Absence,
  url: string,
  urls: readonly string[],
): Suspicion[] {
  if (isLiteral(written)) return [];
  const isMeant = (evidence: Evidence) => evidence.hasExactly(url);
  if (url.includes("*")) {
    const text = `${quote(key)} takes one URL, in which a * is no wildcard; name each URL, or write ${quote(`${url}#`)} for exactly that one`;
    return [
      { key, reason: "ambiguous-url", text, weigh: (evidence) => (isMeant(evidence) ? "drop" : "refuse") },
    ];
  }
  const others = urls.filter((other) => other !== url);
  const withQuery = others.find((other) => matchesUrl(patternOf(url), other));
  const miss = withQuery ? { url: withQuery, cause: "the query counts" } : nearMiss(url, others);
  if (!miss) return [];
  const text = `${found} ${quote(miss.url)}, which is not ${quote(url)}: ${miss.cause}; did you mean that one?`;
  const weigh = (evidence: Evidence) =>
    isMeant(evidence) || evidence.isExpected(miss.url) ? "drop" : "warn";
  return [{ key, reason: "near-miss", text, weigh }];
}

/** Whether no page has been there to make a request. */
function hasHadNoPage({ ua }: Session): boolean {
  return !ua.log.entries.some(
    ({ event }) => event.type === "document-created" && !event.error && event.url.href !== "about:blank",
  );
}

export function noRequest(session: Session, { url, method }: Expectation<"request">): Suspicion[] {
  const { traffic, suspicions } = session;
  if (suspicions.isThorough && traffic.fetches.size <= session.names.opened.length && hasHadNoPage(session)) {
    const text = `no page has loaded, so nothing could have asked for ${quote(url)}`;
    const weigh = (evidence: Evidence) =>
      evidence.wasMet(patternOf(url)) || evidence.isSpelt(patternOf(url)) ? "drop" : "warn";
    return [{ key: "request", reason: "nothing-checked", text, weigh }];
  }
  if (isRegExpPattern(url)) return [];
  if (!/^(https?|\*)/i.test(url.trim()))
    return [
      warning(
        "request",
        "nothing-checked",
        `only http and https URLs reach a server, so ${quote(url)} never matches`,
      ),
    ];
  const absence = { key: "request", written: url, found: "a server saw" };
  const among = (served: readonly ServedRequest[]) =>
    suspicions
      .sample(served)
      .filter(({ request }) => matchesMethod(method, request.method))
      .map(({ request }) => request.url.href);
  if (suspicions.isThorough) return suspectPattern(absence, among(traffic.served));
  const scope = scopeOf(url);
  return scope ? suspectPattern(absence, among(traffic.servedTo(scope)), scopeMiss) : [];
}

export function notBlocked(
  { traffic, suspicions }: Session,
  { url, reason }: Expectation<"blocked">,
): Suspicion[] {
  const stories = suspicions.sample([...traffic.fetches.values()]);
  const counts = (stop: { reason: string } | null) =>
    stop !== null && (reason ?? stop.reason) === stop.reason;
  const stopped = [
    ...stories.flatMap(({ failed, urls }) => (counts(failed) ? urls : [])),
    ...suspicions.sample(traffic.refusals).flatMap(({ event }) => (counts(event) && event.url) || []),
  ].map(({ hrefWithoutFragment }) => hrefWithoutFragment);
  const suspected = suspectPattern({ key: "blocked", written: url, found: "the browser blocked" }, stopped);
  if (suspected.length > 0) return suspected;
  const asked = () => stories.map(({ started }) => started.url.hrefWithoutFragment);
  const pattern = patternOf(url);
  if (traffic.fetchesOf(pattern).length > 0) return [];
  const meant = nearMiss(url, asked())?.meant;
  return [
    {
      key: "blocked",
      reason: "nothing-checked",
      text: `nothing asked for ${quote(url)}, so it could not be blocked${meant ? `; did you mean ${quote(meant)}?` : ""}`,
      weigh: (evidence) => (evidence.wasMet(pattern) ? "drop" : "warn"),
    },
  ];
}

export function noTiming({ names, suspicions }: Session, wanted: Expectation<"timing">): Suspicion[] {
  const entries = suspicions.sample(names.actor(wanted.in).timingEntries);
  return suspectPattern(
    { key: "timing", written: wanted.url, found: "there is an entry for" },
    entries.map(({ name }) => urlOf(name).hrefWithoutFragment),
  );
}

export function noSpeculation(
  { names, suspicions }: Session,
  { subject, url: written, in: name }: Expectation<"prefetch" | "prerender">,
): Suspicion[] {
  const { environment, speculation } = names.document(name);
  const records = suspicions.sample(speculation?.prefetchRecords ?? []);
  return suspectUrl(
    { key: subject, written, found: `there is a ${subject} of` },
    urlIn(environment, written).hrefWithoutFragment,
    records.flatMap((record) =>
      stateOf([record], subject) === "none" ? [] : record.url.hrefWithoutFragment,
    ),
  );
}
