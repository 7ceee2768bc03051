import { parseUrl } from "../../infra/url.ts";
import { whyCacheOrNetwork } from "../../log/explanations.ts";
import { because, type Note } from "../../log/notes.ts";
import { usedHistorySteps } from "../../navigables/history-entries.ts";
import type { Document } from "../../navigables/records.ts";
import { describeMatch, matchesText } from "../../scenario/match.ts";
import type { Expectation } from "../../scenario/types.ts";
import type { Session } from "../session.ts";
import { type Comparison, requireReasonCode } from "./comparison.ts";
import { whyUnused } from "./speculation.ts";

/** What became of the navigable's latest navigation, unless it went well. */
function lastNavigation({ ua }: Session, { id, navigable }: Document): Note | null {
  if (navigable.ongoingNavigation)
    return { text: `a navigation to ${navigable.ongoingNavigation.entry.url.href} is still waiting` };
  const ends = new Map<number, Note | null>();
  for (const { event } of ua.log.entries.toReversed()) {
    if (event.type === "document-created" && event.document === id && event.error)
      return because("it is an error page", event.error, event.detail);
    if (event.type === "navigation-ended")
      ends.set(event.navigation, event.reason && because("", event.reason, event.detail));
    if (event.type !== "navigation-started" || event.navigable !== navigable.id) continue;
    const end = ends.get(event.navigation);
    return end ? { ...end, text: `the navigation to ${event.url.href} made no document: ${end.text}` } : null;
  }
  return null;
}

function whyNotRestored({ ua }: Session, { id, navigable }: Document): Note {
  const { entries } = ua.log;
  const made = entries.findLastIndex(
    ({ event }) => event.type === "document-created" && event.document === id,
  );
  for (const { event } of entries.slice(0, made).toReversed()) {
    if (event.type === "document-not-kept" && event.when === "returning")
      return because("the earlier document was not restored", event.reason, event.detail);
    if (event.type !== "navigation-started" || event.navigable !== navigable.id) continue;
    if (event.historyHandling !== "traverse") return { text: "it was not reached by going back or forward" };
    break;
  }
  return { text: "the earlier document was replaced, or was only a frame's" };
}

export function document(session: Session, check: Comparison, wanted: Expectation<"document">): void {
  const active = session.names.navigable(wanted.name, "expect", "document").activeDocument;
  if (active.state === "destroyed")
    return check.fail(["document"], "that tab has crashed or been discarded, so it has no document");
  const url = typeof wanted.url === "string" ? (parseUrl(wanted.url)?.href ?? wanted.url) : wanted.url;
  check.text(["url"], url, () => active.url.href);
  check.value("source", wanted.source, active.source);
  check.value(
    "origin",
    wanted.origin && (parseUrl(wanted.origin)?.origin.serialized ?? wanted.origin),
    active.origin.serialized,
  );
  check.value("visibility", wanted.visibility, active.visibility);
  check.text(["referrer"], wanted.referrer, () => active.referrer);
  check.text(
    ["controller"],
    wanted.controller,
    () => active.environment.activeServiceWorker?.scriptUrl.href ?? null,
  );
  check.value("frames", wanted.frames, active.containers.length);
  if (wanted.historyLength !== undefined)
    check.value("historyLength", wanted.historyLength, usedHistorySteps(active.navigable.tab).length);
  check.explain(() => [lastNavigation(session, active)]);
  if (!check.hasFailed("source")) return;
  if (wanted.source === "cache" || active.source === "cache") {
    const stories = session.traffic.fetchesOf({ url: active.url.hrefWithoutFragment, prefix: false });
    check.explain(() => whyCacheOrNetwork(session.ua.log, stories.slice(-1)));
  }
  if (wanted.source === "bfcache") check.explain(() => [whyNotRestored(session, active)]);
  if (wanted.source === "prefetch" || wanted.source === "prerender")
    check.explain(() => whyUnused(session, active));
}

export function warning(
  { traffic }: Session,
  check: Comparison,
  { text, count }: Expectation<"warning">,
): void {
  const all = traffic.warnings.map(({ event }) => because("", event.reason, event.detail));
  if (typeof text === "string")
    requireReasonCode(
      text,
      "warning",
      all.map(({ reason = "" }) => reason),
    );
  const found = all.filter((note) =>
    typeof text === "string" ? note.reason === text : matchesText(text, note.text),
  );
  check.count(
    "warning",
    count,
    found.length,
    `expected a warning with ${describeMatch(text)}, but there is none`,
  );
  check.explain(() =>
    (found.length > 0 ? found : all).slice(-5).map((note) => ({ ...note, text: `warned: ${note.text}` })),
  );
}

export function consoleLines({ ua }: Session): string[] {
  return ua.log.entries.flatMap(({ event }) => (event.type === "console" ? event.text : []));
}

export function consoleOutput(
  session: Session,
  check: Comparison,
  { text, count }: Expectation<"console">,
): void {
  const all = consoleLines(session);
  const found = all.filter((line) => matchesText(text, line)).length;
  check.count(
    "console",
    count,
    found,
    `expected a console line with ${describeMatch(text)}, but there is none`,
  );
  check.explain(() => all.slice(-5).map((line) => ({ text: `logged: ${line}` })));
}
