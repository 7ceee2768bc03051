import { living, type Patch } from "../agent/patch.ts";
import { profiles } from "../browsers/index.ts";
import { patchOfProfile, patchOfQuirk } from "../browsers/profile.ts";
import { errata } from "./errata/index.ts";
import { revisions } from "./revisions/index.ts";

export const browsers: readonly Patch[] = profiles.map(patchOfProfile);

export const builtInPatches: readonly Patch[] = [...errata, ...revisions, ...browsers];

let singleQuirks: readonly Patch[] | undefined;

/** The patches that turn on one quirk each. */
function quirkPatches(): readonly Patch[] {
  return (singleQuirks ??= profiles.flatMap((profile) =>
    profile.quirks.map((quirk) => patchOfQuirk(profile, quirk)),
  ));
}

/** The ids, as `BROWSER/QUIRK`, of the patches that turn on one quirk each. */
export function quirkIds(): string[] {
  return quirkPatches().map(({ id }) => id);
}

export function findBuiltInPatch(id: string): Patch | undefined {
  const hasId = (patch: Patch) => patch.id === id;
  return [living, ...builtInPatches].find(hasId) ?? quirkPatches().find(hasId);
}

/** Whether a patch says whose behaviour is wanted: the specs' or a browser's. */
export function isBaseline(patch: Patch): boolean {
  return patch === living || browsers.includes(patch);
}

/**
 * The patches that apply, each once. Of `living` and the browsers, the last named takes the place of the first, and of
 * any quirk that was named before it.
 */
export function stackPatches(named: readonly Patch[]): Patch[] {
  const last = named.findLastIndex(isBaseline);
  const isSuperseded = (patch: Patch) => isBaseline(patch) || quirkPatches().includes(patch);
  return [
    ...new Set(
      named.map((patch, index) => (index < last && isSuperseded(patch) ? (named[last] as Patch) : patch)),
    ),
  ];
}
