import { join } from "node:path";
import { chromium } from "../../../src/browsers/chromium/profile.ts";
import { firefox } from "../../../src/browsers/firefox/profile.ts";
import { findScenarioFiles } from "../../../src/cli/find-scenarios.ts";
import { loadScenarioFile } from "../../../src/scenario/load.ts";
import { quirkScenarios as chromiums } from "../chromium/scenarios.ts";

const own = findScenarioFiles(join(import.meta.dirname, "quirks")).flatMap((file) => loadScenarioFile(file));

/** This one measures the budget with a beacon, which has none in Firefox. */
const BY_BEACON = /after a redirect has dropped it/;

/** A quirk whose code both browsers have is shown by the same scenarios in both. */
const shared = firefox.quirks
  .filter(({ algorithms }) => algorithms && chromium.quirks.some((other) => other.algorithms === algorithms))
  .flatMap(({ id }) =>
    chromiums
      .filter(([name, { scenario }]) => scenario.spec?.[0] === `chromium/${id}` && !BY_BEACON.test(name))
      .map(([, loaded]) => ({ ...loaded, scenario: { ...loaded.scenario, spec: [`firefox/${id}`] } })),
  );

/** A scenario for each way in which Firefox departs from the living model, as `[name, loaded]`. */
export const quirkScenarios = [...own, ...shared].map((loaded) => [loaded.source.name, loaded]);
