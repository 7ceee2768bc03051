import { memoize } from "../infra/memo.ts";
import { quote } from "./bad-input.ts";
import type { TextMatch } from "./types.ts";

const compile = memoize(256, (source) => new RegExp(source));

/** Whether text fits a matcher. `null` on either side stands for a value that is absent. */
export function matchesText(wanted: TextMatch | null, actual: string | null): boolean {
  if (wanted === null || actual === null || typeof wanted === "string") return wanted === actual;
  const { contains = "", matches } = wanted;
  return actual.includes(contains) && (matches === undefined || compile(matches).test(actual));
}

export function describeMatch(wanted: TextMatch | null): string {
  if (wanted === null) return "absent";
  if (typeof wanted === "string") return quote(wanted);
  const parts = [];
  if (wanted.contains !== undefined) parts.push(`contains ${quote(wanted.contains)}`);
  if (wanted.matches !== undefined) parts.push(`matches /${wanted.matches}/`);
  return `text that ${parts.join(" and ")}`;
}
