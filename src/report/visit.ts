import type { LogEntry } from "../agent/log.ts";
import { formatNumber, plural } from "../infra/numbers.ts";
import { isDoubt } from "../log/doubts.ts";
import { describeExplanation, isRoutine, unusedPreloads } from "../log/explanations.ts";
import { fateInRace } from "../log/ledger.ts";
import { because, type Note } from "../log/notes.ts";
import { realSetbacks } from "../log/setbacks.ts";
import type { FetchStory, ServedRequest } from "../log/traffic.ts";
import type { Transcript } from "../log/transcript.ts";
import { browsers } from "../patches/index.ts";
import type { ScenarioResult } from "../runner/result.ts";
import type { Style } from "./style.ts";
import { formatNote, formatStack, indent, joinUnmodelled } from "./terminal.ts";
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
  /** Whether it is a preload, or took the response of one. */
  preload: "is" | "took" | null;
  /** Whether a service worker took it in place of the network, or made it. */
  serviceWorker: "took" | "made" | null;
  /** Whether it got out ahead of its page's end only because the network is instant. */
  isRacy: boolean;
  failure: Note | null;
}

/** A call that an API refused, so that there was no fetch. */
interface RefusedCall extends Pick<VisitedFetch, "time" | "step" | "url"> {
  api: string;
  why: Note;
}

/** What a visit shows besides its scenario's result. */
export interface Visit {
  fetches: VisitedFetch[];
  refusals: RefusedCall[];
  /** Why rules were dropped, and why speculative loads did not start or did not last until the tab closed. */
  speculation: Note[];
  /** What an author may not expect: cookies withheld, headers dropped, preloads unused and the like. */
  explanations: Note[];
}

const MOST_OF_A_REASON = 5;
const MOST_OF_A_RUNAWAY = 200;
const CLOSING_STEP = 3;
const RACY = "a real network may lose it, since it races with the page's end; use sendBeacon or keepalive";

const phases = ["While the page loads", "While it is open", "As it closes", "After it has closed"];
const moments = [
  "as the page loaded",
  "while the page was open",
  "as the page closed",
  "after the page had closed",
];

export function kindOf({ started: { source, destination, initiatorType, keepalive } }: FetchStory): string {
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
  return {
    method,
    url: url.href,
    status: served.response?.status ?? null,
    isPreflight,
    source: sourceOf(served),
  };
}

function visitedFetches({ traffic, entries }: Transcript): VisitedFetch[] {
  return [...traffic.fetches.values()].map((story) => {
    const { seq, started, served, cacheUses, failed } = story;
    const { time, step } = entries[seq] as LogEntry;
    return {
      time,
      step,
      method: started.method,
      url: started.url.href,
      kind: kindOf(story),
      by: started.client === null ? "the user" : started.origin.serialized,
      hops: served.map(hopOf),
      fromCache: cacheUses.some(({ how }) => how !== "preflight"),
      preload: started.isPreload ? "is" : cacheUses.some(({ how }) => how === "preload") ? "took" : null,
      serviceWorker: traffic.relays.isByWorker(story)
        ? "made"
        : traffic.relays.copiesOf(story)
          ? "took"
          : null,
      isRacy: fateInRace(traffic, story)?.fate === "delivered",
      failure: failed && because("", failed.reason, failed.detail),
    };
  });
}

function refusedCalls({ traffic }: Transcript): RefusedCall[] {
  return traffic.refusals.map(({ time, step, event: { api, url, reason, detail } }) => ({
    time,
    step,
    url: url?.href ?? "",
    api,
    why: because("", reason, detail),
  }));
}

function explanationsOf({ entries, traffic }: Transcript): Note[] {
  const logged = entries.flatMap(({ event }) =>
    event.type === "explanation" && !isRoutine(event) ? describeExplanation(event) : [],
  );
  const notes = [
    ...logged.map((note) => ({ ...note, text: `the browser ${note.text}` })),
    ...unusedPreloads(traffic).map(({ why }) => why),
  ];
  return [...new Map(notes.map((note) => [note.text, note])).values()];
}

export function visitOf(transcript: Transcript): Visit {
  const notes = realSetbacks(transcript.entries).map(({ note }) => note);
  return {
    fetches: visitedFetches(transcript),
    refusals: refusedCalls(transcript),
    speculation: notes.filter(({ reason }) => reason !== "owner-destroyed"),
    explanations: explanationsOf(transcript),
  };
}

function shorten(url: string): string {
  return url.length > 160 ? `${url.slice(0, 160)}…` : url;
}

function formatFetch(fetch: VisitedFetch, home: string, style: Style): string[] {
  const { method, url, by, hops, fromCache, preload, serviceWorker, isRacy, failure } = fetch;
  const kind = preload === "is" ? `${fetch.kind} preload` : fetch.kind;
  const row = (status: string, request: string, ...remarks: (string | false)[]) =>
    `${(failure ? style.red : style.green)(status.padEnd(5))} ${style.plain(request)}  ${style.dim(remarks.filter(Boolean).join(", "))}`;
  const maker = by === home || by === "the user" ? "" : by;
  const sender = serviceWorker === "made" ? `the service worker${maker && ` of ${maker}`}` : maker;
  const what = sender ? `${kind} by ${sender}` : kind;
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
    rows.push(
      row(
        fromCache ? "cache" : "-",
        `${method} ${shorten(url)}`,
        what,
        preload === "took" && "from its preload",
        serviceWorker === "took" && "to the service worker",
      ),
    );
  const remarks = [...(isRacy ? [style.yellow(RACY)] : []), ...(failure ? formatNote(failure, style) : [])];
  return [...rows, ...indent(remarks, 6)];
}

function formatRefusal({ url, api, why }: RefusedCall, style: Style): string[] {
  const row = `${style.red("-    ")} ${style.plain(shorten(url))}  ${style.dim(`${api}, refused`)}`;
  return [row, ...indent(formatNote(why, style), 6)];
}

function formatTimeline(
  fetches: readonly VisitedFetch[],
  refusals: readonly RefusedCall[],
  wasClosed: boolean,
  style: Style,
): string[] {
  const home = new URL(fetches[0]?.hops.at(-1)?.url ?? "about:blank").origin;
  const entries = [
    ...fetches.map((fetch) => ({ ...fetch, lines: formatFetch(fetch, home, style) })),
    ...refusals.map((call) => ({ ...call, lines: formatRefusal(call, style) })),
  ].sort((a, b) => a.time - b.time);
  const timeWidth = formatNumber(entries.at(-1)?.time ?? 0).length;
  return phases.flatMap((phase, index) => {
    const rows = entries
      .filter(({ step }) => step === index + 1)
      .flatMap(({ time, lines: [first, ...rest] }) => [
        `${style.dim(`${formatNumber(time).padStart(timeWidth)} ms`)}  ${first}`,
        ...indent(rest, timeWidth + 5),
      ]);
    if (rows.length === 0 && wasClosed && index + 1 === CLOSING_STEP) rows.push(style.dim("nothing is sent"));
    return rows.length > 0 ? [style.bold(phase), ...indent(rows)] : [];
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
  const shown = new Map(
    joinUnmodelled(warnings)
      .filter((note) => !isDoubt(note))
      .map(({ text, reason, stack }) => [
        formatNote({ text, reason }, style).join(""),
        formatStack(stack, style),
      ]),
  );
  return shown.size > 0 ? ["", style.bold("Warnings"), ...indent([...shown].flat(2))] : [];
}

function formatTotals({ fetches, refusals }: Visit, style: Style): string[] {
  const hops = fetches.flatMap((fetch) => fetch.hops);
  const failed = fetches.filter(({ failure }) => failure).length;
  const unasked = new Set(
    hops.filter(({ source }) => source === "none").map(({ url }) => new URL(url).origin),
  );
  const racy = fetches.filter(({ isRacy }) => isRacy).length;
  const totals = [
    plural(hops.length, "request"),
    failed > 0 && `${plural(failed, "fetch", "fetches")} failed`,
    refusals.length > 0 && `${plural(refusals.length, "call")} refused`,
    racy > 0 && `${formatNumber(racy)} may be lost on a real network`,
  ];
  const hint = `"not asked" is an empty 200 in place of the server's answer. To ask: ${[...unasked].map((origin) => `--live ${origin}`).join(" ")}`;
  return ["", totals.filter(Boolean).join("; "), ...(unasked.size > 0 ? [style.dim(hint)] : [])];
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
  return browser ? [style.dim(`Simulated as ${browser}. For the specs: --spec living`)] : [];
}

function formatSeen(result: ScenarioResult, visit: Visit, style: Style): string[] {
  const { fetches, refusals, speculation, explanations } = visit;
  const listed = <Item>(items: Item[]) => (result.ok ? items : items.slice(0, MOST_OF_A_RUNAWAY));
  const more = fetches.length - listed(fetches).length;
  const body = result.trace ?? [
    ...formatTimeline(listed(fetches), listed(refusals), result.ok, style),
    ...(more > 0 ? [`and ${plural(more, "more fetch", "more fetches")}; --json has them all`] : []),
    ...formatLedger(listed(result.ledger), style),
    ...formatByReason("Speculative loads", speculation, style),
    ...formatByReason("Cookies, headers and preloads", explanations, style),
    ...formatWarnings(result, style),
  ];
  return [...body, ...formatTotals(visit, style), ...formatBehaviour(result, style)];
}

/** Every fetch of a visit by phase, or the whole trace if the result has one. */
export function formatVisit(result: ScenarioResult, visit: Visit | undefined, style: Style): string[] {
  return visit ? formatSeen(result, visit, style) : ["The page's requests are not known."];
}
