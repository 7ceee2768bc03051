import type { Departure } from "../agent/scheduler.ts";
import { formatNumber, plural } from "../infra/numbers.ts";
import { excerpt, formatPlace } from "../report/excerpt.ts";
import type { Style } from "../report/style.ts";
import { indent } from "../report/terminal.ts";
import type { Place } from "../scenario/bad-input.ts";
import type { ScenarioSource } from "../scenario/load.ts";
import type { Json } from "../scenario/types.ts";
import type { ComparisonResult } from "./comparer.ts";
import type { Difference } from "./differences.ts";

interface AtStep {
  /** Counts from 1. It is 0 for the scenario as a whole. */
  step: number;
  place?: Place | undefined;
}

export interface ComparisonReport {
  file: string;
  name: string;
  verdict: ComparisonResult["verdict"] | "bad input";
  differences: (Difference & AtStep)[];
  notObservable: ({ why: string } & AtStep)[];
  /** Set if it agrees only under this schedule. */
  schedule?: readonly Departure[] | undefined;
  /** In milliseconds. `idle` is the part of `browser` that went on waiting. */
  time: { model: number; browser: number; idle: number };
  error?: { message: string; place: Place | undefined };
}

export function comparisonReport(outcome: ComparisonResult, source: ScenarioSource): ComparisonReport {
  const at = (index: number): AtStep =>
    index < 0 ? { step: 0 } : { step: source.stepNumber(index), place: source.locateStep(index) };
  return {
    file: source.file,
    name: source.name,
    verdict: outcome.verdict,
    differences: outcome.differences.map(({ index, ...difference }) => ({ ...at(index), ...difference })),
    notObservable: outcome.gaps.map(({ index, why }) => ({ ...at(index), why })),
    schedule: outcome.schedule,
    time: { model: outcome.modelTime, browser: outcome.browserTime, idle: outcome.idleTime },
  };
}

const MOST_DIFFERENCES = 30;
const IN_ANOTHER_ORDER = "by a race, under another schedule of the model";

function show(value: Json): string {
  const text = value === null ? "(none)" : JSON.stringify(value);
  return text.length > 2000 ? `${text.slice(0, 2000)}…` : text;
}

function formatDifferences(
  differences: ComparisonReport["differences"],
  browser: string,
  style: Style,
): string[] {
  const lines = differences.slice(0, MOST_DIFFERENCES).flatMap((difference, index) => {
    const { step, place, subject } = difference;
    const heading = `${place ? `${style.bold(formatPlace(place))}: ` : ""}${style.red(`step ${step}`)}`;
    return [
      ...(step === differences[index - 1]?.step
        ? []
        : [heading, ...(place ? indent(excerpt(place, style)) : [])]),
      `  ${style.plain(subject)}`,
      `    ${"model".padEnd(browser.length)}  ${style.cyan(show(difference.model))}`,
      `    ${browser}  ${style.yellow(show(difference.browser))}`,
    ];
  });
  const rest = differences.length - MOST_DIFFERENCES;
  return rest > 0 ? [...lines, `and ${plural(rest, "more difference")}; --json has them all`] : lines;
}

export function formatComparison(report: ComparisonReport, browser: string, style: Style): string[] {
  const { file, name, verdict, differences, notObservable, schedule } = report;
  const label = {
    agrees: style.green("same  "),
    differs: style.red("DIFFER"),
    "not observable": style.yellow("unseen"),
    "bad input": style.red("ERROR "),
  }[verdict];
  const gaps = notObservable.map(({ step, why }) =>
    style.dim(`${step ? `step ${step} is ` : ""}not observable: ${why}`),
  );
  const order = schedule ? [style.dim(`${IN_ANOTHER_ORDER}; --json has the schedule`)] : [];
  return [
    `${label} ${style.plain(file)}${name === file ? "" : `  ${style.dim(name)}`}`,
    ...indent([...formatDifferences(differences, browser, style), ...gaps, ...order]),
  ];
}

export function formatTotals(reports: readonly ComparisonReport[], version: string, style: Style): string[] {
  const count = (verdict: ComparisonReport["verdict"]) =>
    reports.filter((report) => report.verdict === verdict).length;
  const total = (part: keyof ComparisonReport["time"]) =>
    `${formatNumber(Math.round(reports.reduce((sum, { time }) => sum + time[part], 0)))} ms`;
  const reordered = reports.filter(({ schedule }) => schedule).length;
  const parts = [
    `${count("agrees")} the same${reordered > 0 ? ` (${reordered} ${IN_ANOTHER_ORDER})` : ""}`,
    count("differs") > 0 && style.red(`${count("differs")} different`),
    count("not observable") > 0 && style.yellow(`${count("not observable")} not wholly observable`),
    count("bad input") > 0 && style.red(`${count("bad input")} with bad input`),
  ];
  return [
    `${plural(reports.length, "scenario")} in ${style.plain(version)}: ${parts.filter(Boolean).join(", ")}`,
    style.dim(
      `The model took ${total("model")}. The browser took ${total("browser")}, ${total("idle")} of it idle.`,
    ),
  ];
}
