import { living, type Patch } from "../agent/patch.ts";
import chromium from "./browsers/chromium.ts";
import { errata } from "./errata/index.ts";
import { revisions } from "./revisions/index.ts";

export const browsers: readonly Patch[] = [chromium];

export const builtInPatches: readonly Patch[] = [...errata, ...revisions, ...browsers];

/** Whether a patch says whose behaviour is wanted: the specs' or a browser's. */
export function isBaseline(patch: Patch): boolean {
  return patch === living || browsers.includes(patch);
}

/** The patches that apply, each once. Of `living` and the browsers, the last named takes the place of the first. */
export function stackPatches(named: readonly Patch[]): Patch[] {
  const baseline = named.findLast(isBaseline);
  return [...new Set(named.map((patch) => (baseline && isBaseline(patch) ? baseline : patch)))];
}
