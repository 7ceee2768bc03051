import type { Place } from "../../scenario/bad-input.ts";
import type { Finding } from "./problem.ts";

/** A tag or a link may begin this many lines before the words that it holds. */
const MOST_LINES = 3;

/** Where a finding's words stand in the source. Failing that, it is the whole of its line. */
export function locate(
  { line, subject, repeat = 0 }: Finding,
  lines: readonly string[],
): Omit<Place, "file"> {
  const words = subject
    .split(" ")
    .map((word) => word.replace(/[^\p{L}\d_]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`));
  // The line may end in the middle of the words.
  const written = words.reduceRight((rest, word) => `${word}(?:\\s+${rest}|\\s*$)`);
  const patterns = [
    `(?<=\\||<var[^<>]*>)${written}(?=\\||</var|$)`,
    `(?<![\\w-]|<[^<>]*)${written}(?![\\w-])`,
  ];
  for (let at = line; subject !== "" && at <= line + MOST_LINES; at++) {
    const text = lines[at - 1] ?? "";
    for (const pattern of patterns) {
      const matches = [...text.matchAll(new RegExp(pattern, "gu"))];
      const match = matches[repeat] ?? matches[0];
      if (match) return { line: at, column: match.index + 1, length: match[0].length, text };
    }
  }
  const text = lines[line - 1] ?? "";
  return { line, column: Math.max(0, text.search(/\S/)) + 1, length: Math.max(1, text.trim().length), text };
}
