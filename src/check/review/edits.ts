import type { Draft, Lines } from "../../editing/draft/index.ts";
import { align } from "../../editing/specs/alignment.ts";

/** Lines that take the place of those from `start` up to `end`. */
interface Hunk {
  readonly start: number;
  end: number;
  readonly lines: string[];
}

const linesOf = (text: string): string[] => text.split(/\r?\n/);

function hunksBetween(old: readonly string[], now: readonly string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [at, open]: [number, Hunk | undefined] = [0, undefined];
  for (const [i, j] of align(old, now)) {
    if (i !== null && j !== null) open = undefined;
    else if (!open) hunks.push((open = { start: at, end: at, lines: [] }));
    if (i !== null) at++;
    if (open && j !== null) open.lines.push(now[j] ?? "");
    if (open) open.end = at;
  }
  return hunks;
}

/** The edits that made `edited` from `old`, made to `fresh`. It is null where both change a line, or insert at one place. */
export function carryEdits(old: string, edited: string, fresh: string): string | null {
  const lines = linesOf(old);
  const both = [edited, fresh].flatMap((text) => hunksBetween(lines, linesOf(text)));
  const hunks = [...new Map(both.map((hunk) => [JSON.stringify(hunk), hunk])).values()];
  hunks.sort((a, b) => b.start - a.start || b.end - a.end);
  let next = Number.POSITIVE_INFINITY;
  for (const { start, end, lines: replacement } of hunks) {
    if (end > next || start === next) return null;
    lines.splice(start, end - start, ...replacement);
    next = start;
  }
  return lines.join("\n");
}

/** The draft, with its steps and holes at the lines that they have in an edited copy of its text. */
export function relocated(draft: Draft, text: string): Draft {
  const hunks = hunksBetween(linesOf(draft.text), linesOf(text));
  const moved = (line: number, side: keyof Lines): number => {
    let shift = 0;
    for (const { start, end, lines } of hunks) {
      if (line <= start) break;
      if (line <= end) return start + shift + (side === "first" ? 1 : Math.max(1, lines.length));
      shift += lines.length - (end - start);
    }
    return line + shift;
  };
  const place = <Item extends { readonly lines?: Lines | undefined }>(item: Item): Item =>
    item.lines
      ? { ...item, lines: { first: moved(item.lines.first, "first"), last: moved(item.lines.last, "last") } }
      : item;
  const passages = draft.passages.map((passage) => ({ ...passage, steps: passage.steps.map(place) }));
  return { ...draft, text, passages, holes: draft.holes.map(place), steps: draft.steps.map(place) };
}
