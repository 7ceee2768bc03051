import type { Settings } from "../../agent/settings.ts";
import type { Scenario } from "../../scenario/types.ts";
import { NotObservable } from "../observation.ts";

/** The agent's choices that real browsers have a switch for. */
export type Switchable = Pick<Settings, "bfcache" | "thirdPartyCookies" | "timeZone" | "locale">;

/** Throws `NotObservable` if a scenario wants any other change to how the browser starts. */
export function switchableSettings(browser: string, scenario: Scenario, settings: Settings): Switchable {
  const { agent = {}, schedule, state } = scenario;
  const { bfcache, thirdPartyCookies, timeZone, locale, ...rest } = { ...settings, ...agent };
  const fixed = Object.entries(rest).find(([key, value]) => value !== settings[key as keyof typeof rest]);
  if (fixed) throw new NotObservable(`${browser} has no switch for "${fixed[0]}"`);
  if (schedule?.length) throw new NotObservable("a real browser cannot be held to a schedule");
  if (state) throw new NotObservable("a real browser cannot be given a starting state");
  return { bfcache, thirdPartyCookies, timeZone, locale };
}
