import type { Patch } from "../agent/patch.ts";
import { inOrder, type Quirk, withNeeds } from "./quirk.ts";

/** All that is known of one browser. */
export interface BrowserProfile extends Pick<Patch, "id" | "summary" | "settings" | "breaks"> {
  /** Its name in sentences. */
  readonly name: string;
  readonly quirks: readonly Quirk[];
}

function breaksOf(parts: readonly Pick<Patch, "breaks">[]): Record<string, string> {
  return Object.assign({}, ...parts.map(({ breaks }) => breaks));
}

/** The patch that makes the model behave as the browser does. */
export function patchOfProfile(profile: BrowserProfile): Patch {
  const { id, summary, settings = {}, quirks } = profile;
  return { id, summary, settings, parts: inOrder(quirks), breaks: breaksOf([profile, ...quirks]) };
}

/** The patch that turns on one quirk, and no more than it needs. */
export function patchOfQuirk(profile: BrowserProfile, quirk: Quirk): Patch {
  const parts = withNeeds(quirk, inOrder(profile.quirks));
  return { id: `${profile.id}/${quirk.id}`, summary: quirk.summary, parts, breaks: breaksOf(parts) };
}
