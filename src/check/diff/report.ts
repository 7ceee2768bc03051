import { formatNumber, plural } from "../../infra/numbers.ts";
import { safeText } from "../../infra/safe-text.ts";
import type { Style } from "../../report/style.ts";
import type { Scenario } from "../../scenario/types.ts";
import { writeScenario } from "../../scenario/write.ts";
import { describeCause, describeMiss } from "./cause-text.ts";
import type { EditedLine } from "./edits/index.ts";
import type { Explanation } from "./explain.ts";

export interface DiffFinding {
  readonly id: string;
  readonly message: string;
  readonly file: string | null;
  /** Why its file could not be written, and the text that it was to hold. */
  readonly error?: string;
  readonly yaml?: string;
  readonly scenario: Scenario;
  /** How many scenarios showed it. */
  readonly cases: number;
  /** Which, if they were the user's. */
  readonly sources?: readonly string[];
  readonly explanation?: Explanation | undefined;
}

export interface DiffReport {
  /** It is `incomplete` if nothing was found, but some of the edited code never ran or the search was interrupted. */
  readonly verdict: "different" | "incomplete" | "same";
  readonly base: string;
  readonly head: string;
  readonly findings: readonly DiffFinding[];
  readonly runs: number;
  readonly steps: number;
  /** Null when the scenarios were given. */
  readonly seed: number | null;
  /** How often the head ran each algorithm that it changes, or read each constant. */
  readonly uses: Readonly<Record<string, number>>;
  readonly neverRan: readonly EditedLine[];
  readonly warnings: readonly string[];
}

export type Row = readonly [what: string, base: string, head: string];

const MOST_DIFFERENCES = 6;
const MOST_LINES = 60;
const MOST_MISSES = 15;
const COLUMN = 44;
export const scheduleNote =
  "The base also does this under another schedule: only the order of work has changed.";

export function rowsOf({ differences, base, head }: Explanation): Row[] {
  const rows = differences.slice(0, MOST_DIFFERENCES).map(({ what, base, head }): Row => [what, base, head]);
  if (differences.length > rows.length) rows.push([`and ${differences.length - rows.length} more`, "", ""]);
  for (let index = 0; index < Math.max(base.events.length, head.events.length); index++)
    rows.push([index === 0 ? "what happens" : "", base.events[index] ?? "", head.events[index] ?? ""]);
  const [old = "", now = ""] = [base, head].map(
    ({ broken }) => broken.map(({ id }) => id).join(", ") || "none",
  );
  return [...rows, ["invariants broken", old, now]];
}

export function scenarioLines({ name: _name, description: _description, ...rest }: Scenario): string[] {
  const lines = writeScenario(rest).trimEnd().split("\n");
  return lines.length > MOST_LINES ? [] : lines.map((line) => line.replace(/^(.{199}).{2,}$/su, "$1…"));
}

export function whereOf({ file, scenario, cases, sources }: DiffFinding): string {
  const seen = sources
    ? [...new Set(sources)].slice(0, 5).join(", ") + (sources.length > 5 ? " and more" : "")
    : plural(cases, "case");
  return `${file ?? "no file"}: ${plural(scenario.steps.length, "step")}, seen in ${seen}`;
}

export function usesLine({ uses }: DiffReport): string[] {
  const all = Object.entries(uses);
  const total = all.reduce((sum, [, times]) => sum + times, 0);
  if (all.length === 0) return [];
  if (all.length <= 8)
    return [
      `The patched code ran: ${all.map(([name, times]) => `${name} ${plural(times, "time")}`).join(", ")}`,
    ];
  return [
    `The patched code ran ${plural(total, "time")}: ${all.filter(([, times]) => times > 0).length} of ${all.length} algorithms and constants`,
  ];
}

export function causeLines({ explanation }: DiffFinding): string[] {
  return explanation ? describeCause(explanation.cause) : [];
}

export const missHeading = "Edited code that no scenario reached, and of which this says nothing:";

export function missLines({ neverRan }: DiffReport): string[] {
  const more = neverRan.length - MOST_MISSES;
  return [
    ...neverRan.slice(0, MOST_MISSES).map(describeMiss),
    ...(more > 0 ? [`and ${more} more, which --json lists`] : []),
  ];
}

export function verdictOf({
  verdict,
  neverRan,
  findings,
  base,
  head,
  runs,
  steps,
  seed,
}: DiffReport): string {
  const count =
    verdict === "incomplete"
      ? "Incomplete: nothing found"
      : verdict === "same"
        ? "No difference"
        : plural(findings.length, "difference");
  const gap =
    verdict === "incomplete" && neverRan.length > 0
      ? `, but ${plural(neverRan.length, "piece")} of edited code never ran`
      : "";
  const effort = `${plural(runs, seed === null ? "scenario" : "case")} and ${formatNumber(steps)} steps`;
  return `${count} between ${base} and ${head}, in ${effort}${seed === null ? "" : `, seed ${seed}`}${gap}`;
}

function wrap(text: string): string[] {
  return safeText(text).match(new RegExp(`\\S.{0,${COLUMN - 1}}(?=\\s|$)|\\S{${COLUMN}}`, "g")) ?? [""];
}

function table(rows: readonly Row[], { dim, green, red, bold }: Style): string[] {
  const cells = rows.map((row) => row.map(wrap));
  const widths = [0, 1].map((column) =>
    Math.max(...cells.flatMap((row) => row[column]?.map(({ length }) => length) ?? 0)),
  );
  return cells.flatMap((row, index) => {
    const tones = index === 0 ? [bold, bold, bold] : [dim, green, red];
    return Array.from({ length: Math.max(...row.map(({ length }) => length)) }, (_, line) =>
      `  ${tones.map((tone, column) => tone((row[column]?.[line] ?? "").padEnd(widths[column] ?? 0))).join("  ")}`.trimEnd(),
    );
  });
}

export function formatFinding(finding: DiffFinding, style: Style): string[] {
  const { id, message, scenario, explanation } = finding;
  return [
    `${style.red("✗")} ${style.bold(id)}${style.plain(`: ${message}`)}`,
    style.plain(`  ${whereOf(finding)}`),
    ...causeLines(finding).map((line, at) => style.plain(`  ${at === 0 ? "cause:" : "      "} ${line}`)),
    ...(explanation?.isScheduleOnly ? [style.yellow(`  ${scheduleNote}`)] : []),
    ...scenarioLines(scenario).map((line) => style.dim(`    ${line}`)),
    ...(explanation
      ? table([[`after step ${explanation.step}`, "base", "head"], ...rowsOf(explanation)], style)
      : []),
    "",
  ];
}

export function formatForTerminal(report: DiffReport, style: Style): string[] {
  const findings = report.findings.flatMap((finding) => formatFinding(finding, style));
  const misses = missLines(report).map((line) => style.plain(`  ${line}`));
  const isClean = report.verdict === "same" && report.warnings.length === 0;
  const tone = report.verdict === "different" ? style.red : isClean ? style.green : style.yellow;
  return [
    ...findings,
    ...(misses.length > 0 ? [style.yellow(missHeading), ...misses] : []),
    ...usesLine(report).map(style.plain),
    tone(verdictOf(report)),
  ];
}

export function jsonOfFinding(finding: DiffFinding): object {
  const { id, message, file, error, yaml, scenario, cases, sources, explanation } = finding;
  return { id, message, file, error, yaml, steps: scenario.steps.length, cases, sources, ...explanation };
}

/** The fields of `--json`. */
export function jsonOf({
  verdict,
  runs,
  steps,
  seed,
  findings,
  neverRan,
  uses,
  warnings,
}: DiffReport): object {
  return { verdict, runs, steps, seed, findings: findings.map(jsonOfFinding), neverRan, uses, warnings };
}
