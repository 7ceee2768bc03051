import type { Replacements } from "../../../agent/patch.ts";

/** A later part wraps an earlier one that replaces the same algorithm. */
export function combine(parts: readonly Replacements[]): Replacements {
  return (base) => parts.reduce((replaced, part) => ({ ...replaced, ...part({ ...base, ...replaced }) }), {});
}
