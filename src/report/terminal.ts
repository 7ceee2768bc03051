import { plural } from "../infra/numbers.ts";
import { isDoubt } from "../log/doubts.ts";
import { because, type Note } from "../log/notes.ts";
import type { BrowserDifference, Failure, ScenarioResult } from "../runner/result.ts";
import { excerpt, formatPlace } from "./excerpt.ts";
import type { Style } from "./style.ts";

const MOST_FAILURES = 50;
const MOST_WARNINGS = 10;

/** What a summary needs of a result. */
export type Verdict = { [Key in "ok" | "error" | "differsIn"]: ScenarioResult[Key] };

function isUnlogged(warning: Note): boolean {
  return isDoubt(warning) || warning.reason === undefined;
}

export function indent(lines: readonly string[], depth = 2): string[] {
  return lines.map((line) => line && " ".repeat(depth) + line);
}

export function formatStack(stack: readonly string[] | undefined, style: Style): string[] {
  return (stack ?? []).map((frame) => `    ${style.dim(`at ${frame}`)}`);
}

export function formatNote({ text, reason, spec }: Note, style: Style): string[] {
  const line = style.plain(text) + (reason ? style.dim(` [${reason}]`) : "");
  return spec ? [line, `  ${style.dim(spec)}`] : [line];
}

/** A real site looks for many APIs that the model lacks. They are told in one warning, where the first stood. */
export function joinUnmodelled<Warning extends Note>(warnings: readonly Warning[]): Warning[] {
  const alike = warnings.filter(({ reason }) => reason === "not-modelled");
  const details = new Set(alike.map(({ text }) => /\((.*)\)$/s.exec(text)?.[1] ?? text));
  const { text } = because("", "not-modelled", [...details].join(", "));
  return warnings.flatMap((one) =>
    one === alike[0] ? { ...one, text } : one.reason === "not-modelled" ? [] : one,
  );
}

export function formatFailure({ step, mismatches, notes }: Failure, style: Style): string[] {
  const shown = mismatches.flatMap(({ message, place, stack }) => {
    const headline = `${style.red(`step ${step}`)}: ${style.plain(message)}`;
    const frames = formatStack(stack, style);
    return place
      ? [`${style.bold(formatPlace(place))}: ${headline}`, ...frames, ...indent(excerpt(place, style))]
      : [headline, ...frames];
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

/** Where a browser would pass, the failures that follow are already the reason. */
function formatDifference({ browser, ok, failures }: BrowserDifference, style: Style): string[] {
  const steps = [...new Set(failures.map(({ step }) => step))];
  const more = steps.length > 1 ? ` and ${plural(steps.length - 1, "other")}` : "";
  if (ok)
    return [`step ${steps[0]}${more} would hold in ${browser}; what follows is why it fails on the specs`];
  return failures
    .slice(0, 1)
    .flatMap(({ step, line, mismatches, notes }) => [
      ...mismatches.map(({ message }) =>
        style.plain(`in ${browser}, step ${step}${line ? ` (line ${line})` : ""}: ${message}`),
      ),
      ...indent(notes.flatMap((note) => formatNote(note, style))),
      ...(more ? [`and ${plural(steps.length - 1, "more step")}`] : []),
    ]);
}

/** A scenario's verdict, with its timeline if it has one, its warnings and its failures. */
export function formatResult(result: ScenarioResult, style: Style): string[] {
  const { file, name, ok, error, trace, warnings, failures, differsIn = [] } = result;
  const verdict = ok ? style.green("ok   ") : style.red(error ? "ERROR" : "FAIL ");
  // A timeline has the warnings that were logged, and no others.
  const warned = atMost(
    trace ? warnings.filter(isUnlogged) : joinUnmodelled(warnings),
    MOST_WARNINGS,
    "warning",
    ({ step, text, reason, stack }) => [
      `${style.yellow("warning")}: step ${step}: ${formatNote({ text, reason }, style).join("")}`,
      ...formatStack(stack, style),
    ],
  );
  const failed = atMost(failures, MOST_FAILURES, "failure", (failure) => [
    ...formatFailure(failure, style),
    "",
  ]);
  const remarks = differsIn.map(({ summary }) => `  ${style.yellow(`(${summary})`)}`);
  const elsewhere = differsIn.flatMap((difference) => formatDifference(difference, style));
  return [
    `${verdict} ${style.plain(file)}${name === file ? "" : `  ${style.dim(name)}`}${remarks.join("")}`,
    ...indent(elsewhere, 6),
    ...indent(warned, 6),
    ...indent(trace ? ["", ...trace, ""] : []),
    ...indent(failed.length > 0 && !trace ? ["", ...failed] : failed),
  ];
}

/** How many scenarios each browser would judge otherwise, and what to do about it. */
export function formatDifferences(results: readonly Verdict[], style: Style): string[] {
  const ids = results.flatMap(({ differsIn = [] }) => differsIn.map(({ browser }) => browser));
  return [...new Set(ids)].flatMap((id) => [
    style.yellow(
      `${plural(ids.filter((other) => other === id).length, "scenario")} would get another verdict in ${id}.`,
    ),
    style.dim(`--spec ${id} shows it. To settle it, put "spec: ${id}" or "spec: living" in the file.`),
  ]);
}

export function formatSummary(results: readonly Verdict[], style: Style): string {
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
