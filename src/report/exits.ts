// The table of `uasim exits`, as the terminal and the HTML report both show it.
import type {
  ExitRequest,
  ExitResult,
  ExitsFailure,
  ExitsResult,
  Fate,
  Watched,
} from "../check/exits/result.ts";
import { getOrCreate } from "../infra/lists.ts";
import { formatNumber } from "../infra/numbers.ts";
import { safeText } from "../infra/safe-text.ts";
import { withoutQuery } from "../scenario/url-pattern.ts";
import type { ExitsCell, ExitsTable } from "./html/data.ts";
import type { RecordedCase } from "./html/page.ts";
import type { Style } from "./style.ts";
import { formatNote, indent } from "./terminal.ts";

const LONGEST_URL = 100;
const MOST_FAILURES = 20;
const fates: readonly Fate[] = ["delivered", "lost", "duplicated", "racy"];
const tones = { delivered: "good", lost: "bad", duplicated: "bad", racy: "doubtful" } as const;
const colors = { good: "green", bad: "red", doubtful: "yellow", faint: "dim", plain: "plain" } as const;

function requestOf({ method, url }: Watched): string {
  return `${method} ${url.length > LONGEST_URL ? `${url.slice(0, LONGEST_URL)}…` : url}`;
}

export function labelOf(kind: Watched): string {
  return kind.event ?? `${requestOf(kind)} ${kind.body ?? ""}`.trim();
}

function cellOf(
  request: ExitRequest | undefined,
  notes: Map<string, ExitsTable["notes"][number]>,
): Omit<ExitsCell, "run"> {
  if (!request) return { text: "-", tone: "faint" };
  const { fate, why, advice } = request;
  const note =
    why && getOrCreate(notes, `${why.text} ${advice}`, () => ({ ...why, advice, number: notes.size + 1 }));
  return { text: fate, tone: tones[fate], note: note?.number, step: request.step ?? undefined };
}

/** In the order of a report's cases. */
export const allExits = ({ exits, otherBrowsers }: ExitsResult): ExitResult[] => [...exits, ...otherBrowsers];

const browsersOf = (result: ExitsResult): string[] => [
  ...new Set(allExits(result).map(({ browser }) => browser)),
];

/** Each kind of event has a line for each network and browser, and a column for each exit. */
export function tableOf(result: ExitsResult): ExitsTable {
  const { watched, warnings } = result;
  const exits = allExits(result);
  const hasBrowsers = browsersOf(result).length > 1;
  const byNetwork = exits.toSorted((a, b) => Number(a.network === "slow") - Number(b.network === "slow"));
  const lineOf = ({ browser, network }: ExitResult): string =>
    hasBrowsers ? `${network}, ${browser}` : network;
  const columns = [...new Set(exits.map(({ exit }) => exit))];
  const notes = new Map<string, ExitsTable["notes"][number]>();
  const rows = watched.map((kind, row) => ({
    name: labelOf({ ...kind, body: "" }),
    url: withoutQuery(kind.url),
    detail: kind.event === null ? (kind.body ?? "") : requestOf(kind),
    lines: [...new Set(byNetwork.map(lineOf))].map((label) => ({
      label,
      cells: columns.map((column): ExitsCell => {
        const run = exits.findIndex((one) => one.exit === column && lineOf(one) === label);
        if (run < 0) return { text: "not run", tone: "doubtful" };
        return {
          ...cellOf(
            exits[run]?.requests.find((one) => one.row === row),
            notes,
          ),
          run,
        };
      }),
    })),
  }));
  return {
    lineHeading: hasBrowsers ? "network, browser" : "network",
    columns,
    rows,
    notes: [...notes.values()],
    warnings,
  };
}

function totalsOf(exits: readonly ExitResult[]): string {
  const requests = exits.flatMap((exit) => exit.requests);
  const counts = fates.map(
    (fate) => [fate, requests.filter((request) => request.fate === fate).length] as const,
  );
  const found = counts
    .filter(([, count]) => count > 0)
    .map(([fate, count]) => `${formatNumber(count)} ${fate}`);
  return found.join(", ") || "Nothing was judged";
}

export function summaryOf(result: ExitsResult): string {
  const [exits, browsers] = [allExits(result), browsersOf(result)];
  if (browsers.length < 2) return totalsOf(exits);
  return browsers
    .map((id) => `${totalsOf(exits.filter(({ browser }) => browser === id))} in ${id}`)
    .join("; ");
}

function formatTable({ columns, rows, notes }: ExitsTable, style: Style): string[] {
  if (rows.length === 0) return [];
  const lines = rows.flatMap((row) => row.lines);
  const mark = ({ note }: ExitsCell): string => (note ? `[${note}]` : "");
  const widthOf = (cell: ExitsCell | undefined): number => (cell ? cell.text.length + mark(cell).length : 0);
  const widest = (least: number, widths: number[]): number => widths.reduce((a, b) => Math.max(a, b), least);
  const widths = columns.map((name, index) =>
    widest(
      name.length,
      lines.map(({ cells }) => widthOf(cells[index])),
    ),
  );
  const labelWidth = widest(
    0,
    lines.map(({ label }) => label.length),
  );
  const line = (label: string, cells: string[]): string =>
    `  ${style.dim(label.padEnd(labelWidth))}  ${cells.join("  ")}`.trimEnd();
  const formatCell = (cell: ExitsCell, index: number): string =>
    style[colors[cell.tone]](cell.text) +
    (cell.note ? style.dim(mark(cell)) : "") +
    " ".repeat((widths[index] ?? 0) - widthOf(cell));
  return [
    line(
      "",
      columns.map((name, index) => style.bold(name) + " ".repeat((widths[index] ?? 0) - name.length)),
    ),
    ...rows.flatMap(({ name, detail, lines }) => [
      style.bold(name) + (detail && `  ${style.dim(detail)}`),
      ...lines.map(({ label, cells }) => line(label, cells.map(formatCell))),
    ]),
    ...(notes.length > 0 ? [""] : []),
    ...notes.flatMap(({ number, text, reason, advice }) => [
      `[${number}] ${formatNote({ text, reason }, style).join("")}`,
      ...(advice ? indent([style.cyan(`Instead: ${advice}`)], `[${number}] `.length) : []),
    ]),
  ];
}

export function formatExitsFailure({ exit, network, browser, message }: ExitsFailure): string {
  const where = [exit, network, browser].filter(Boolean).join(", ");
  return safeText(where ? `${where}: ${message}` : message);
}

function section(title: string, lines: readonly string[], style: Style): string[] {
  return lines.length > 0 ? ["", style.bold(title), ...indent(lines)] : [];
}

export function formatExits(result: ExitsResult, style: Style): string[] {
  const { warnings, failures, standIns } = result;
  const more = failures.length - MOST_FAILURES;
  const failed = [
    ...failures.slice(0, MOST_FAILURES).map((failure) => style.red(formatExitsFailure(failure))),
    ...(more > 0 ? [style.dim(`and ${formatNumber(more)} more`)] : []),
  ];
  const simulated = browsersOf(result).filter((id) => id !== "living");
  const lines = [
    ...formatTable(tableOf(result), style),
    ...section(
      "Warnings",
      warnings.flatMap((note) => formatNote(note, style)),
      style,
    ),
    ...section("Failures", failed, style),
    "",
    summaryOf(result),
    ...(simulated.length > 0 ? [style.dim(`Simulated as ${simulated.join(" and ")}`)] : []),
    ...(standIns.length > 0 ? [style.dim(`An empty 200 stood in for ${standIns.join(", ")}`)] : []),
  ];
  return lines[0] === "" ? lines.slice(1) : lines;
}

/** One run as the HTML report, JUnit and annotations tell it. A fate that fails nothing is a warning. */
export function caseOfExit(
  { exit, network, browser, requests }: ExitResult,
  { exits, failures }: Pick<ExitsResult, "exits" | "failures">,
  file: string,
): Omit<RecordedCase, "runs"> {
  const first = exits[0]?.browser;
  const own = failures.filter(
    (failure) =>
      failure.exit === exit && failure.network === network && (failure.browser ?? first) === browser,
  );
  const mishaps = requests
    .filter(({ fate }) => fate !== "delivered")
    .map((request) => ({
      message: `${labelOf(request)} is ${request.fate}: ${request.why?.text}`,
      reason: request.why?.reason,
      notes: request.advice ? [{ text: `Instead: ${request.advice}` }] : [],
    }));
  return {
    name: browser === first ? `${exit}, ${network}` : `${exit}, ${network}, ${browser}`,
    file,
    description: `The exit "${exit}" on the ${network} network, simulated as ${browser}.`,
    verdict: own.length > 0 ? "failed" : "passed",
    problems: own.map(({ message }) => mishaps.find((one) => one.message === message) ?? { message }),
    warnings: own.length > 0 ? [] : mishaps,
  };
}
