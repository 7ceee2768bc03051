import type { LogEntry } from "../agent/log.ts";
import { formatNumber, plural } from "../infra/numbers.ts";
import { unusedPreloads } from "../log/explanations.ts";
import { type LedgerEntry, ledgerOf } from "../log/ledger.ts";
import type { Transcript } from "../log/transcript.ts";
import type { ScenarioResult } from "../runner/result.ts";
import type { FinishedRun } from "../runner/runner.ts";
import { verbForms } from "../scenario/format/steps.ts";
import type { ScenarioSource } from "../scenario/load.ts";
import type { Step } from "../scenario/types.ts";
import { spellStep } from "../scenario/write.ts";
import { Narrator } from "./narrator.ts";
import type { Style } from "./style.ts";
import { formatNote, indent } from "./terminal.ts";

const WIDEST = 200;

function cut(text: string): string {
  return text.length > WIDEST ? `${text.slice(0, WIDEST)}…` : text;
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{ ${fields(value)} }`;
  return value === "" ? '""' : cut(String(value)).replace(/\s*\n\s*/g, " ");
}

function fields(value: object): string {
  return Object.entries(value)
    .map(([key, item]) => `${key}: ${inline(item)}`)
    .join(", ");
}

/** A step on one line, much as a file spells it. */
export function describeStep(step: Step): string {
  return verbForms[step.verb].argument === null ? step.verb : cut(fields(spellStep(step)));
}

export function formatLedger(ledger: readonly LedgerEntry[], style: Style): string[] {
  if (ledger.length === 0) return [];
  const tones = { delivered: style.green, lost: style.red, pending: style.yellow, withdrawn: style.dim };
  const rows = ledger.flatMap(({ fate, kind, url, bodyBytes, why }) => [
    `${tones[fate](fate.padEnd(9))}  ${kind.padEnd(9)}  ${style.plain(cut(url))}${bodyBytes > 0 ? ` (${plural(bodyBytes, "byte")})` : ""}`,
    ...indent(formatNote(why, style), 22),
  ]);
  return ["", style.bold("Requests that may outlive their page"), ...indent(rows)];
}

/** What happened at each step and why, and then the ledger. */
export function formatTrace(transcript: Transcript, source: ScenarioSource, style: Style): string[] {
  const { entries, traffic, steps, failures, endTime } = transcript;
  const narrator = new Narrator();
  const failed = new Set(failures.map(({ index }) => index));
  const timeWidth = formatNumber(endTime).length;

  const formatEntry = ({ event, step, time }: LogEntry): string[] => {
    const performed = event.type === "step" ? steps[step - 1] : undefined;
    if (performed) {
      const tone = failed.has(step - 1) ? style.red : style.bold;
      return [
        tone(
          `${source.stepNumber(step - 1)}. ${describeStep(performed)}${failed.has(step - 1) ? "  <- failed" : ""}`,
        ),
      ];
    }
    const line = narrator.tell(event);
    if (!line) return [];
    const { who = "", tone = "plain", text, reason, spec, details = [] } = line;
    const head = `${style.dim(`${formatNumber(time).padStart(timeWidth)} ms`)}  ${style.cyan(who.padEnd(10))} `;
    const more = [...details.map((detail) => style.dim(cut(detail))), ...(spec ? [style.dim(spec)] : [])];
    return indent(
      [head + style[tone](text) + (reason ? style.dim(` [${reason}]`) : ""), ...indent(more, timeWidth + 18)],
      3,
    );
  };

  const unused = unusedPreloads(traffic).flatMap(({ why }) => formatNote(why, style));
  return [
    ...entries.flatMap(formatEntry),
    ...(unused.length > 0 ? ["", style.bold("Preloads that nothing used"), ...indent(unused)] : []),
    ...formatLedger(ledgerOf(traffic), style),
  ];
}

/** A run's result, with its trace if it got as far as to have one. */
export function withTrace(
  { result, transcript }: FinishedRun,
  source: ScenarioSource,
  style: Style,
): ScenarioResult {
  return transcript ? { ...result, trace: formatTrace(transcript, source, style) } : result;
}
