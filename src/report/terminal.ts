import type { Note } from "../scenario/failure.ts";
import type { Failure, ScenarioResult } from "../scenario/result.ts";
import { excerpt, formatPlace } from "./excerpt.ts";
import { plural, type Style } from "./style.ts";

const MOST_FAILURES = 50;
const MOST_WARNINGS = 10;

export function indent(lines: readonly string[], depth = 2): string[] {
  return lines.map((line) => line && " ".repeat(depth) + line);
}

export function formatNote({ text, reason, spec }: Note, style: Style): string[] {
  const line = style.plain(text) + (reason ? style.dim(` [${reason}]`) : "");
  return spec ? [line, `  ${style.dim(spec)}`] : [line];
}

export function formatFailure({ step, mismatches, notes }: Failure, style: Style): string[] {
  const shown = mismatches.flatMap(({ message, place }) => {
    const headline = `${style.red(`step ${step}`)}: ${style.plain(message)}`;
    return place
      ? [`${style.bold(formatPlace(place))}: ${headline}`, ...indent(excerpt(place, style))]
      : [headline];
  });
  return [...shown, ...indent(notes.flatMap((note) => formatNote(note, style)))];
}

function atMost<Item>(
  items: readonly Item[],
  most: number,
  noun: string,
  format: (item: Item) => string[],
): string[] {
  const rest =
    items.length > most ? [`and ${plural(items.length - most, `more ${noun}`)}; --json has them all`] : [];
  return [...items.slice(0, most).flatMap(format), ...rest];
}

/** A scenario's verdict, with its timeline if it has one, its warnings and its failures. */
export function formatResult(result: ScenarioResult, style: Style): string[] {
  const { file, name, ok, error, trace, warnings, failures } = result;
  const verdict = ok ? style.green("ok   ") : style.red(error ? "ERROR" : "FAIL ");
  const warned = atMost(warnings, MOST_WARNINGS, "warning", ({ step, text, reason }) => [
    `${style.yellow("warning")}: step ${step}: ${formatNote({ text, reason }, style).join("")}`,
  ]);
  const failed = atMost(failures, MOST_FAILURES, "failure", (failure) => [
    ...formatFailure(failure, style),
    "",
  ]);
  return [
    `${verdict} ${style.plain(file)}${name === file ? "" : `  ${style.dim(name)}`}`,
    ...indent(trace ? ["", ...trace, ""] : warned, trace ? 2 : 6),
    ...indent(failed.length > 0 && !trace ? ["", ...failed] : failed),
  ];
}

export function formatSummary(
  results: readonly Pick<ScenarioResult, "ok" | "error">[],
  style: Style,
): string {
  const passed = results.filter(({ ok }) => ok).length;
  const refused = results.filter(({ error }) => error).length;
  const failed = results.length - passed - refused;
  const parts = [
    (passed === results.length ? style.green : style.plain)(`${passed} passed`),
    failed > 0 && style.red(`${failed} failed`),
    refused > 0 && style.red(`${refused} with bad input`),
  ];
  return `${plural(results.length, "scenario")}: ${parts.filter(Boolean).join(", ")}`;
}
