import { living, type Patch } from "../agent/patch.ts";
import { profiles } from "../browsers/index.ts";
import { patchOfProfile, patchOfQuirk } from "../browsers/profile.ts";
import { getOrCreate } from "../infra/lists.ts";
import { errata } from "./errata/index.ts";
import { revisions } from "./revisions/index.ts";

export const browsers: readonly Patch[] = profiles.map(patchOfProfile);

export const builtInPatches: readonly Patch[] = [...errata, ...revisions, ...browsers];

const madeForQuirks = new Map<string, Patch>();

/** The ids, as `BROWSER/QUIRK`, of the patches that turn on one quirk each. */
export function quirkIds(): string[] {
  return profiles.flatMap(({ id, quirks }) => quirks.map((quirk) => `${id}/${quirk.id}`));
}

function quirkPatch(id: string): Patch | undefined {
  for (const profile of profiles) {
    const quirk = profile.quirks.find((one) => `${profile.id}/${one.id}` === id);
    if (quirk) return getOrCreate(madeForQuirks, id, () => patchOfQuirk(profile, quirk));
  }
  return undefined;
}

export function findBuiltInPatch(id: string): Patch | undefined {
  return [living, ...builtInPatches].find((patch) => patch.id === id) ?? quirkPatch(id);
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
  const isSuperseded = (patch: Patch) => isBaseline(patch) || madeForQuirks.get(patch.id) === patch;
  return [
    ...new Set(
      named.map((patch, index) => (index < last && isSuperseded(patch) ? (named[last] as Patch) : patch)),
    ),
  ];
}
