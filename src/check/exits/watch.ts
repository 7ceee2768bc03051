// Which requests matter.
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { closest } from "../../scenario/suggest.ts";
import { matchesMethod, matchesUrl, parseUrlPattern, splitRouteKey } from "../../scenario/url-pattern.ts";
import { nearMiss } from "../../session/doubts/near-urls.ts";
import { isOfFirstPage, isPlain, type Outcome, type Sending } from "./sendings.ts";

export interface Pattern {
  readonly text: string;
  matches(sending: Sending): boolean;
}

const MOST_LISTED = 8;

const isUrlLike = (text: string): boolean => /^(\/|\*$|(https?|\*):\/\/)/i.test(text);

/** Whether the whole of a text fits a pattern in which `*` stands for anything. */
function fits(pattern: string, text: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined) return text === first;
  let at = first.length;
  for (const part of rest) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}

/** A route key, a path on any origin, or else an event's name. A name with a `*` may also fit a whole URL. */
export function readPattern(text: string): Pattern {
  if (text.trim() === "") throw new BadInput("--watch needs a URL pattern or the name of an event");
  const { method, url } = splitRouteKey(text);
  if (!isUrlLike(url) || (method !== undefined && url === "*"))
    return { text, matches: ({ name, attempt }) => fits(text, name ?? "") || fits(text, attempt.url) };
  const pattern = parseUrlPattern(url.startsWith("/") ? `*://*:*${url}` : url);
  if (pattern === null) throw new BadInput(`--watch: ${quote(url)} is not a valid URL pattern`);
  return {
    text,
    matches: ({ attempt }) => matchesMethod(method, attempt.method) && matchesUrl(pattern, attempt.url),
  };
}

/** What a page sends for its server's sake: by its means, by the event that it names, or since it is being left. */
function reportsIn(outcome: Outcome): Sending[] {
  return outcome.sendings.filter((sending) => {
    const { attempt, stage, id } = sending;
    if (attempt.isReport) return true;
    const isWorkersOwn = attempt.kind === "service worker";
    if (!isWorkersOwn && !["fetch", "XMLHttpRequest", "image"].includes(attempt.kind)) return false;
    const isLast = !isWorkersOwn && isPlain(outcome) && isOfFirstPage(sending) && stage === "leave";
    const namesEvent = /[?&](event|event_?name|en|ea|ev|evt|e)=/i.test(attempt.url);
    return id !== null || namesEvent || (isLast && attempt.time === outcome.pointTime);
  });
}

/** Whether a sending is watched. With no patterns, all are that go where some report goes. */
export function watcherOf(
  patterns: readonly Pattern[],
  outcomes: readonly Outcome[],
): (sending: Sending) => boolean {
  if (patterns.length > 0) return (sending) => patterns.some((pattern) => pattern.matches(sending));
  const keyOf = ({ attempt, endpoint }: Sending): string => `${attempt.method} ${endpoint}`;
  const keys = new Set(outcomes.flatMap(reportsIn).map(keyOf));
  return (sending) => keys.has(keyOf(sending));
}

function some(items: readonly string[]): string {
  const all = [...new Set(items)];
  const more = all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : "";
  return all.slice(0, MOST_LISTED).map(quote).join(", ") + more;
}

/** The bad input that a pattern is if the page never sends anything that fits it. */
export function unmatched({ text }: Pattern, outcomes: readonly Outcome[]): BadInput {
  const sendings = outcomes.flatMap((outcome) => outcome.sendings);
  const reports = outcomes.flatMap(reportsIn);
  const names = reports.flatMap(({ name }) => name ?? []);
  const urls = [...new Set(sendings.map(({ attempt }) => attempt.url))];
  const meant = isUrlLike(text)
    ? nearMiss(text, urls)?.meant
    : (closest(text, names) ?? (urls.some((url) => url.includes(text)) ? `*${text}*` : undefined));
  const sent = [
    reports.length > 0
      ? `it reports to ${some(reports.map(({ endpoint }) => endpoint))}`
      : "it reports nothing",
    names.length > 0 && `its events are ${some(names)}`,
  ];
  const hint = meant ? `did you mean ${quote(meant)}?` : sent.filter(Boolean).join(", and ");
  return new BadInput(`--watch ${quote(text)} matches nothing that the page sends; ${hint}`);
}
