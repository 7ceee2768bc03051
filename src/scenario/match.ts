import { memoize } from "../infra/memo.ts";
import { quote } from "./bad-input.ts";
import type { TextMatch } from "./types.ts";

const compile = memoize(
  256,
  (key) => new RegExp(key.slice(key.indexOf("/") + 1), key.slice(0, key.indexOf("/"))),
);

/** Whether text fits a matcher. `null` on either side stands for a value that is absent. */
export function matchesText(wanted: TextMatch | null, actual: string | null): boolean {
  if (wanted === null || actual === null || typeof wanted === "string") return wanted === actual;
  const { contains = "", matches, flags = "" } = wanted;
  return (
    actual.includes(contains) && (matches === undefined || actual.search(compile(`${flags}/${matches}`)) >= 0)
  );
}

export function describeMatch(wanted: TextMatch | null): string {
  if (wanted === null) return "absent";
  if (typeof wanted === "string") return quote(wanted);
  const parts = [];
  if (wanted.contains !== undefined) parts.push(`contains ${quote(wanted.contains)}`);
  if (wanted.matches !== undefined) parts.push(`matches /${wanted.matches}/${wanted.flags ?? ""}`);
  return `text that ${parts.join(" and ")}`;
}
