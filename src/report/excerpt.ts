import { safeText } from "../infra/safe-text.ts";
import type { BadInput, Place } from "../scenario/bad-input.ts";
import type { Style } from "./style.ts";

const CONTEXT = 100;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}]/gu;

/** The columns that text takes up in a terminal. */
function widthOf(text: string): number {
  return Array.from(text.replace(/\p{M}/gu, "").replace(WIDE, "  ")).length;
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** The user's line, cut down if it is long, and under it a caret at the place. */
export function excerpt({ text, line, column, length }: Place, style: Style): string[] {
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  const show = (from: number, to: number) =>
    safeText(text.slice(Math.max(0, from), to).replaceAll("\t", " "));
  const before = (start > CONTEXT ? "…" : "") + show(start - CONTEXT, start);
  const marked = show(start, end);
  const after = show(end, end + CONTEXT) + (text.length > end + CONTEXT ? "…" : "");
  const gutter = " ".repeat(String(line).length);
  return [
    `${style.dim(`${line} |`)} ${before}${marked}${after}`.trimEnd(),
    `${style.dim(`${gutter} |`)} ${" ".repeat(widthOf(before))}${style.red("^".repeat(widthOf(marked) || 1))}`,
  ];
}

export function formatBadInput({ reason, place }: Pick<BadInput, "reason" | "place">, style: Style): string {
  const headline = `${style.red("error")}: ${style.plain(reason)}`;
  if (!place) return headline;
  const lines = excerpt(place, style).map((line) => `  ${line}`);
  return [`${style.bold(formatPlace(place))}: ${headline}`, ...lines].join("\n");
}
