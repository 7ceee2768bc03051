import type { LogEntry } from "../agent/log.ts";
import { browsers } from "../patches/index.ts";
import { isDoubt } from "../scenario/doubts/doubts.ts";
import { realSetbacks } from "../scenario/expect/speculation.ts";
import { describeExplanation, isRoutine, unusedPreloads } from "../scenario/explanations.ts";
import { because, type Note } from "../scenario/failure.ts";
import type { ScenarioResult } from "../scenario/result.ts";
import type { Session } from "../scenario/session.ts";
import type { FetchStory, ServedRequest } from "../scenario/traffic.ts";
import { formatNumber, plural, type Style } from "./style.ts";
import { formatNote, indent } from "./terminal.ts";
import { formatLedger } from "./trace.ts";

/** One request of a fetch: a preflight, or the first or a later hop. */
interface Hop {
  method: string;
  url: string;
  status: number | null;
  isPreflight: boolean;
  /** `none` is the empty answer that stands in for a server which was not asked, and `inferred` a preflight's answer that a recording lacks. */
  source: "live" | "route" | "inferred" | "none";
}

/** One fetch of a visit, whether or not it reached a server. */
export interface VisitedFetch {
  time: number;
  /** The step during which it began: 1 opens, 2 waits and 3 closes. */
  step: number;
  method: string;
  url: string;
  /** What made it, such as `image`, `beacon` or `fetchLater`. */
  kind: string;
  /** The origin that it was made for. */
  by: string;
  hops: Hop[];
  fromCache: boolean;
  failure: Note | null;
}

/** What a visit shows besides its scenario's result. */
export interface Visit {
  fetches: VisitedFetch[];
  /** Why rules were dropped, and why speculative loads did not start or did not last until the tab closed. */
  speculation: Note[];
  /** What an author may not expect: cookies withheld, headers dropped, preloads unused and the like. */
  explanations: Note[];
}

const MOST_OF_A_REASON = 5;
const MOST_OF_A_RUNAWAY = 200;

const phases = ["While the page loads", "While it is open", "As it closes", "After it has closed"];
const moments = [
  "as the page loaded",
  "while the page was open",
  "as the page closed",
  "after the page had closed",
];

function kindOf({ started: { source, destination, initiatorType, keepalive } }: FetchStory): string {
  if (source === "deferred") return "fetchLater";
  if (source === "speculation") return "prefetch";
  if (source === "beacon" || source === "revalidation") return source;
  if (initiatorType === "xmlhttprequest") return "XMLHttpRequest";
  return destination || (source === "fetch" && keepalive ? "keepalive fetch" : (initiatorType ?? source));
}

function sourceOf({ request, route }: ServedRequest): Hop["source"] {
  if (route === null) return "none";
  if (route.startsWith("inferred from ")) return "inferred";
  return route === `live ${request.url.origin.serialized}` ? "live" : "route";
}

function hopOf(served: ServedRequest): Hop {
  const { method, url, isPreflight } = served.request;
  return { method, url: url.href, status: served.status, isPreflight, source: sourceOf(served) };
}

function visitedFetches({ traffic, ua }: Session): VisitedFetch[] {
  return [...traffic.fetches.values()].map((story) => {
    const { seq, started, served, cacheUses, failed } = story;
    const { time, step } = ua.log.entries[seq] as LogEntry;
    return {
      time,
      step,
      method: started.method,
      url: started.url.href,
      kind: kindOf(story),
      by: started.client === null ? "the user" : started.origin.serialized,
      hops: served.map(hopOf),
      fromCache: cacheUses.some(({ how }) => how !== "preflight"),
      failure: failed && because("", failed.reason, failed.detail),
    };
  });
}

function explanationsOf({ ua, traffic }: Session): Note[] {
  const logged = ua.log.entries.flatMap(({ event }) =>
    event.type === "explanation" && !isRoutine(event) ? describeExplanation(event) : [],
  );
  const notes = [
    ...logged.map((note) => ({ ...note, text: `the browser ${note.text}` })),
    ...unusedPreloads(traffic).map(({ why }) => why),
  ];
  return [...new Map(notes.map((note) => [note.text, note])).values()];
}

export function visitOf(session: Session): Visit {
  const notes = realSetbacks(session).map(({ note }) => note);
  return {
    fetches: visitedFetches(session),
    speculation: notes.filter(({ reason }) => reason !== "owner-destroyed"),
    explanations: explanationsOf(session),
  };
}

function shorten(url: string): string {
  return url.length > 160 ? `${url.slice(0, 160)}…` : url;
}

function formatFetch(fetch: VisitedFetch, home: string, timeWidth: number, style: Style): string[] {
  const { time, method, url, kind, by, hops, fromCache, failure } = fetch;
  const row = (status: string, request: string, ...remarks: (string | false)[]) =>
    `${(failure ? style.red : style.green)(status.padEnd(5))} ${style.plain(request)}  ${style.dim(remarks.filter(Boolean).join(", "))}`;
  const what = by === home || by === "the user" ? kind : `${kind} by ${by}`;
  const rows = hops.map((hop, index) => {
    const isRedirect = hops.slice(0, index).some(({ isPreflight }) => !isPreflight);
    const role = hop.isPreflight ? `preflight of a ${what}` : isRedirect ? "redirected" : what;
    return row(
      String(hop.status ?? "-"),
      `${hop.method} ${shorten(hop.url)}`,
      role,
      hop.source === "none" && "not asked",
      hop.source === "inferred" && "inferred",
    );
  });
  if (hops.every(({ isPreflight }) => isPreflight))
    rows.push(row(fromCache ? "cache" : "-", `${method} ${shorten(url)}`, what));
  const [first, ...rest] = [...rows, ...indent(failure ? formatNote(failure, style) : [], 6)];
  return [
    `${style.dim(`${formatNumber(time).padStart(timeWidth)} ms`)}  ${first}`,
    ...indent(rest, timeWidth + 5),
  ];
}

function formatTimeline(fetches: readonly VisitedFetch[], style: Style): string[] {
  const home = new URL(fetches[0]?.hops.at(-1)?.url ?? "about:blank").origin;
  const timeWidth = formatNumber(fetches.at(-1)?.time ?? 0).length;
  return phases.flatMap((phase, index) => {
    const lines = fetches
      .filter(({ step }) => step === index + 1)
      .flatMap((fetch) => formatFetch(fetch, home, timeWidth, style));
    return lines.length > 0 ? [style.bold(phase), ...indent(lines)] : [];
  });
}

function formatByReason(title: string, notes: readonly Note[], style: Style): string[] {
  const lines = [...new Set(notes.map(({ reason }) => reason))].flatMap((code) => {
    const alike = notes.filter(({ reason }) => reason === code);
    const more = alike.length - MOST_OF_A_REASON;
    return [
      ...alike.slice(0, MOST_OF_A_REASON).flatMap((note) => formatNote(note, style)),
      ...(more > 0 ? [style.dim(`and ${formatNumber(more)} more [${code}]`)] : []),
    ];
  });
  return lines.length > 0 ? ["", style.bold(title), ...indent(lines)] : [];
}

/** Doubts are about routes, which a visitor has not written. The timeline shows what was not asked. */
function formatWarnings({ warnings }: ScenarioResult, style: Style): string[] {
  const lines = new Set(
    warnings
      .filter((note) => !isDoubt(note))
      .map(({ text, reason }) => formatNote({ text, reason }, style).join("")),
  );
  return lines.size > 0 ? ["", style.bold("Warnings"), ...indent([...lines])] : [];
}

function formatTotals(fetches: readonly VisitedFetch[], style: Style): string[] {
  const hops = fetches.flatMap((fetch) => fetch.hops);
  const failed = fetches.filter(({ failure }) => failure).length;
  const unasked = new Set(
    hops.filter(({ source }) => source === "none").map(({ url }) => new URL(url).origin),
  );
  const totals = `${plural(hops.length, "request")}${failed > 0 ? `; ${plural(failed, "fetch", "fetches")} failed` : ""}`;
  const hint = `"not asked" is an empty 200 in place of the server's answer. To ask: ${[...unasked].map((origin) => `--live ${origin}`).join(" ")}`;
  return ["", totals, ...(unasked.size > 0 ? [style.dim(hint)] : [])];
}

function pageFailure([page]: readonly VisitedFetch[]): string | undefined {
  if (page === undefined) return "The page was never requested";
  if (page.failure) return `The page could not be fetched: ${page.failure.text}`;
  const last = page.hops.at(-1);
  if (last?.source !== "none") return last?.status === null ? "The page had no answer by the end" : undefined;
  const ask = `--live ${new URL(last.url).origin}`;
  return `The page was not loaded, since nothing answers for ${shorten(last.url)}; to ask its server, add ${ask}`;
}

/** Why a visit does not count as done. There is no `visit` if the process that ran it was lost. */
export function failuresOfVisit({ failures, error }: ScenarioResult, visit: Visit | undefined): string[] {
  const stops = failures.map(({ step, message }) => `The visit stopped ${moments[step - 1]}. ${message}`);
  const page = visit && !error && stops.length === 0 ? pageFailure(visit.fetches) : undefined;
  return page ? [page] : stops;
}

function formatBehaviour({ spec }: ScenarioResult, style: Style): string[] {
  const browser = spec.find((id) => browsers.some((patch) => patch.id === id));
  return browser ? [style.dim(`This is what ${browser} does. For the specs: --spec living`)] : [];
}

function formatSeen(
  result: ScenarioResult,
  { fetches, speculation, explanations }: Visit,
  style: Style,
): string[] {
  const listed = result.ok ? fetches : fetches.slice(0, MOST_OF_A_RUNAWAY);
  const more = fetches.length - listed.length;
  const body = result.trace ?? [
    ...formatTimeline(listed, style),
    ...(more > 0 ? [`and ${plural(more, "more fetch", "more fetches")}; --json has them all`] : []),
    ...formatLedger(result.ok ? result.ledger : result.ledger.slice(0, MOST_OF_A_RUNAWAY), style),
    ...formatByReason("Speculative loads", speculation, style),
    ...formatByReason("Cookies, headers and preloads", explanations, style),
    ...formatWarnings(result, style),
  ];
  return [...body, ...formatTotals(fetches, style), ...formatBehaviour(result, style)];
}

/** Every fetch of a visit by phase, or the whole trace if the result has one. */
export function formatVisit(result: ScenarioResult, visit: Visit | undefined, style: Style): string[] {
  return visit ? formatSeen(result, visit, style) : ["The page's requests are not known."];
}
