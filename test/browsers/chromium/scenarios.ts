import { join } from "node:path";
import { chromium } from "../../../src/browsers/chromium/profile.ts";
import { patchOfProfile } from "../../../src/browsers/profile.ts";
import { findScenarioFiles } from "../../../src/cli/find-scenarios.ts";
import { loadScenarioFile } from "../../../src/scenario/load.ts";

/** A scenario for each way in which Chromium departs from the living model, as `[name, loaded]`. */
export const quirkScenarios = findScenarioFiles(join(import.meta.dirname, "quirks"))
  .flatMap((file) => loadScenarioFile(file))
  .map((loaded) => [loaded.source.name, loaded]);

/** The scenario without the quirk that it names, and without the settings that the profile makes. */
export function withoutBrowser(loaded) {
  const { spec: _, agent = {}, ...scenario } = loaded.scenario;
  const own = Object.entries(agent).filter(([name]) => !(name in chromium.settings));
  return { ...loaded, scenario: own.length > 0 ? { ...scenario, agent: Object.fromEntries(own) } : scenario };
}

/** The quirks that declare no order among themselves are applied the other way round. */
export const reversed = patchOfProfile({ ...chromium, quirks: chromium.quirks.toReversed() });

/** All that is wrong in a result. */
export const messages = ({ error, failures }) =>
  [error?.message, ...failures.map(({ message }) => message)].filter(Boolean);
