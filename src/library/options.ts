import type { Patch } from "../agent/patch.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { describeValue } from "../scenario/load/check.ts";
import { isRecord } from "../scenario/load/tree.ts";
import { suggest } from "../scenario/suggest.ts";

const flags = new Set(["trace", "dom", "showSecrets", "failOnPageError"]);

/** Keys that mean something in another place, with where that is. */
export type Elsewhere = readonly [keys: readonly string[], where: string];

function unknownOption(key: string, known: readonly string[], [keys, where]: Elsewhere): string {
  return keys.includes(key) ? `; ${where}` : suggest(key, known);
}

export function wrongOption(key: string, wanted: string, found: unknown): BadInput {
  return new BadInput(`the option ${quote(key)} is ${wanted}, but found ${describeValue(found)}`);
}

/** An option that is one text or several. */
export function listOption(key: string, value: unknown): string[] | undefined {
  const list: unknown[] = [value ?? []].flat();
  if (!list.every((item) => typeof item === "string"))
    throw wrongOption(key, "text, or a list of texts", value);
  return list.length > 0 ? list : undefined;
}

/** Refuses what would otherwise be dropped, leaving a run that is not the one that was asked for. */
export function checkOptions(
  caller: string,
  options: unknown,
  known: readonly string[],
  elsewhere: Elsewhere,
): void {
  if (!isRecord(options) || Symbol.iterator in options || "then" in options)
    throw new BadInput(`${caller} takes its options as a plain object, but found ${describeValue(options)}`);
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key))
      throw new BadInput(`${caller} has no option ${quote(key)}${unknownOption(key, known, elsewhere)}`);
    if (flags.has(key) && value !== undefined && typeof value !== "boolean")
      throw wrongOption(key, "true or false", value);
  }
}

export type SpecOption = string | Patch | readonly (string | Patch)[] | undefined;

export function patchesOf(spec: SpecOption): (string | Patch)[] {
  const list = spec === undefined ? [] : [spec].flat();
  for (const patch of list as unknown[]) {
    if (typeof patch === "string" || (isRecord(patch) && typeof patch.id === "string")) continue;
    const found = isRecord(patch) ? 'an object with no "id"' : describeValue(patch);
    throw new BadInput(`the option "spec" takes ids, paths or what definePatch returns, but found ${found}`);
  }
  return list;
}
