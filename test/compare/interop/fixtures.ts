import { profiles } from "../../../src/browsers/index.ts";
import { findScenarioFiles } from "../../../src/cli/find-scenarios.ts";
import { merged } from "../../../src/compare/interop/group.ts";
import { Parties } from "../../../src/compare/interop/parties.ts";
import { loadPages } from "../../../src/runner/pages.ts";
import { loadScenarioFile, loadScenarioText } from "../../../src/scenario/load.ts";

/** A browser that follows the specs but for these quirks and settings. */
export const browserWith = (id, quirks = [], settings = {}) => ({
  id,
  name: id.toUpperCase(),
  summary: id,
  settings,
  quirks: quirks.map((quirk) => ({ summary: `It has ${quirk.id}.`, source: "observed", ...quirk })),
});

export const redirectLimit = (limit) => ({ id: `${limit}-redirects`, constants: { redirectLimit: limit } });

export const anyOrigin = { id: "any-origin", algorithms: () => ({ corsCheck: () => null }) };

export const scenarioOf = (text) => loadScenarioText(text)[0].scenario;

/** The groups of one scenario, which is not shrunk. */
export function groupsIn(parties, scenario) {
  const found = Array.from(parties.patternsIn(scenario).found, ([pattern, cut]) => ({
    group: parties.groupOf(cut, pattern),
  }));
  return merged(found).map(({ group }) => group);
}

/** The scenarios of the manual's table. */
const tabledScenarios = () =>
  findScenarioFiles("scenarios/interop").flatMap((file) => loadScenarioFile(file));

/** Each of those with the group in which the specs stand alone, if it has one. */
export async function tabledDepartures() {
  await loadPages();
  const parties = new Parties(profiles);
  return tabledScenarios().map((loaded) => ({
    ...loaded,
    group: groupsIn(parties, loaded.scenario).find(({ kind }) => kind === "likely spec bug"),
  }));
}
