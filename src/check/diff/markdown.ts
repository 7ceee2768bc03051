import { plural } from "../../infra/numbers.ts";
import { safeText } from "../../infra/safe-text.ts";
import {
  causeLines,
  type DiffFinding,
  type DiffReport,
  missHeading,
  missLines,
  type Row,
  rowsOf,
  scenarioLines,
  scheduleNote,
  usesLine,
  verdictOf,
  whereOf,
} from "./report.ts";

/** GitHub refuses a longer comment. */
export const LONGEST_COMMENT = 65_536;
/** Escaping makes a text up to eight times as long, and these three keep the fixed parts well within a comment. */
const LONGEST_TEXT = 500;
const LONGEST_MISS = 200;
const MOST_WARNINGS = 5;

function clipped(text: string): string {
  const safe = safeText(text);
  if (safe.length <= LONGEST_TEXT) return safe;
  const start = safe.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, "");
  return `${start}… (${plural(safe.length - start.length, "more character")})`;
}

/** Text that Markdown shows as it is, and that mentions nobody, links to nothing and makes no emoji. */
export function inert(text: string): string {
  return clipped(text)
    .replace(/[\\`*_[\]<>!|&~$]/g, "\\$&")
    .replace(/[@#]|:(?=[\w+/\\-])|www(?=\.)|GH(?=-\d)/gi, "$&&#8203;");
}

/** More backticks than any run of them in the text. */
function fenceFor(text: string, least: number): string {
  return "`".repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));
}

export function codeCell(whole: string): string {
  const text = clipped(whole);
  const fence = fenceFor(text, 1);
  return text && `${fence} ${text.replaceAll("|", "\\|")} ${fence}`;
}

export function fenced(lines: readonly string[], language = "yaml"): string[] {
  const fence = fenceFor(lines.join("\n"), 3);
  return [`${fence}${language}`, ...lines.map(safeText), fence];
}

function listed(heading: string, items: readonly string[]): string[] {
  return items.length > 0 ? [heading, "", ...items.map((item) => `- ${inert(item)}`), ""] : [];
}

function inFull(finding: DiffFinding, hashes: string): string[] {
  const { id, message, scenario, explanation } = finding;
  const row = ([what, base, head]: Row) => `| ${inert(what)} | ${codeCell(base)} | ${codeCell(head)} |`;
  const lines = scenarioLines(scenario);
  return [
    `${hashes} ${inert(id)}`,
    "",
    ...listed("Cause:", causeLines(finding)),
    ...(explanation?.isScheduleOnly ? [scheduleNote, ""] : []),
    ...(explanation
      ? [
          `| After step ${explanation.step} | Base | Head |`,
          "| --- | --- | --- |",
          ...rowsOf(explanation).map(row),
        ]
      : [inert(message)]),
    "",
    ...(lines.length > 0 ? fenced(lines) : ["The scenario is too long to show here."]),
    "",
    inert(whereOf(finding)),
    "",
  ];
}

function inBrief({ id, message, file }: DiffFinding): string {
  return `- **${inert(id)}**: ${inert(message)}${file === null ? "" : ` (${inert(file)})`}`;
}

export function sizeOf(lines: readonly string[]): number {
  return lines.reduce((size, line) => size + line.length + 1, 0);
}

function omission(hashes: string, brief: number, unnamed: number): string[] {
  const parts = [
    brief > 0 && `the tables and scenarios of ${plural(brief, "finding")}, listed below`,
    unnamed > 0 && `all of ${plural(unnamed, "finding")}`,
  ];
  const told = parts.filter(Boolean).join(", and ");
  return [
    `${hashes} Left out`,
    "",
    `To fit in a comment, this leaves out ${told}. \`--report\` and \`--json\` have them all.`,
    "",
  ];
}

/** Each finding gets a line while there is room, and what is then left goes to showing the first ones in full. */
export function fitted(findings: readonly DiffFinding[], room: number, headingLevel = 3): string[] {
  const hashes = "#".repeat(headingLevel);
  const entries = findings.map((finding) => ({ full: inFull(finding, hashes), brief: inBrief(finding) }));
  const whole = entries.flatMap(({ full }) => full);
  if (sizeOf(whole) <= room) return whole;
  let left = room - sizeOf([...omission(hashes, findings.length, findings.length), ""]);
  const takes = (size: number, kept: number) => left - size >= kept && ((left -= size), true);
  const named = entries.filter(({ brief }) => takes(sizeOf([brief]), room / 2));
  const shown = new Set(named.filter(({ full, brief }) => takes(sizeOf(full) - sizeOf([brief]), 0)));
  const briefs = named.filter((entry) => !shown.has(entry)).map(({ brief }) => brief);
  return [
    ...[...shown].flatMap(({ full }) => full),
    ...omission(hashes, briefs.length, entries.length - named.length),
    ...briefs,
    "",
  ];
}

/** A comment for a pull request, which fits in one however much was found. */
export function formatAsMarkdown(report: DiffReport): string[] {
  const { findings, warnings } = report;
  const more = warnings.length - MOST_WARNINGS;
  const notes = [
    ...warnings.slice(0, MOST_WARNINGS).map((text) => `> **Warning:** ${inert(text)}`),
    ...(more > 0 ? [`> And ${plural(more, "more warning")}, which \`--json\` lists.`] : []),
    ...usesLine(report).map(inert),
  ];
  const head = ["## uasim diff", "", `${inert(verdictOf(report))}.`, ""];
  const misses = missLines(report).map((line) => line.slice(0, LONGEST_MISS));
  const foot = [...listed(missHeading, misses), ...notes.flatMap((note) => [note, ""])];
  return [...head, ...fitted(findings, LONGEST_COMMENT - sizeOf(head) - sizeOf(foot)), ...foot];
}
