import { formatNumber, plural } from "../infra/numbers.ts";
import type { Style } from "../report/style.ts";
import { indent } from "../report/terminal.ts";
import { hasFlag, type WptTest } from "./discovery.ts";
import type { HarnessResult } from "./runner.ts";

export interface TestResult extends WptTest, Partial<HarnessResult> {
  /** The argument that it was found under. */
  readonly path: string;
  readonly unexpected: readonly string[];
}

export interface Tally {
  path: string;
  files: number;
  /** These three count tests, and add up to all of them. */
  passed: number;
  failed: number;
  notRunnable: number;
  subtests: number;
  subtestsPassed: number;
  /** In windows, and in files that are not tentative. */
  coreSubtestsPassed: number;
}

const MOST_LINES = 20;

function passedSubtests({ subtests = [] }: TestResult): number {
  return subtests.filter(({ status }) => status === "pass").length;
}

function passesWhole(result: TestResult): boolean {
  return result.status === "ok" && passedSubtests(result) === result.subtests?.length;
}

function isCore({ global, file }: TestResult): boolean {
  return global === "window" && !hasFlag(file, "tentative") && !file.includes("/tentative/");
}

export function tally(path: string, results: readonly TestResult[]): Tally {
  const sum = (count: (result: TestResult) => number | boolean) =>
    results.reduce((total, result) => total + Number(count(result)), 0);
  return {
    path,
    files: new Set(results.map(({ file }) => file)).size,
    passed: sum(passesWhole),
    failed: sum((result) => result.obstacle === null && !passesWhole(result)),
    notRunnable: sum(({ obstacle }) => obstacle !== null),
    subtests: sum(({ subtests = [] }) => subtests.length),
    subtestsPassed: sum(passedSubtests),
    coreSubtestsPassed: sum((result) => isCore(result) && passedSubtests(result)),
  };
}

export function formatTest(result: TestResult, style: Style): string[] {
  const { id, obstacle, unexpected, subtests = [], trace = [] } = result;
  if (obstacle !== null) return [`${style.dim("skip ")} ${style.plain(id)}  ${style.dim(obstacle)}`];
  const verdict =
    unexpected.length > 0
      ? style.red("FAIL ")
      : passesWhole(result)
        ? style.green("ok   ")
        : style.yellow("known");
  const rest =
    unexpected.length > MOST_LINES ? [`and ${unexpected.length - MOST_LINES} more; --json has them all`] : [];
  const lines = [...unexpected.slice(0, MOST_LINES), ...rest].map((line) => style.plain(line.slice(0, 400)));
  return [
    `${verdict} ${style.plain(id)}  ${style.dim(`${passedSubtests(result)}/${subtests.length}`)}`,
    ...indent([...trace, ...lines], 6),
  ];
}

export function formatTallies(tallies: readonly Tally[], unexpected: number, style: Style): string[] {
  const head = ["", "files", "tests passed", "failed", "not runnable", "subtests passed", "of", "core"];
  const rows = tallies.map((row) => [
    row.path,
    ...[
      row.files,
      row.passed,
      row.failed,
      row.notRunnable,
      row.subtestsPassed,
      row.subtests,
      row.coreSubtestsPassed,
    ].map(formatNumber),
  ]);
  const widths = head.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const align = (row: string[]) =>
    row.map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0)).join("  ");
  const verdict =
    unexpected === 0
      ? style.green("All as expected")
      : style.red(`${plural(unexpected, "test")} not as expected`);
  return ["", style.bold(align(head)), ...rows.map((row) => style.plain(align(row))), "", verdict];
}
