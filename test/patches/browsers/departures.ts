import { join } from "node:path";
import { findScenarioFiles } from "../../../src/cli/find-scenarios.ts";
import { loadScenarioFile } from "../../../src/scenario/load.ts";

/** A scenario for each way in which Chromium departs from the living model, as `[name, loaded]`. */
export const departures = findScenarioFiles(join(import.meta.dirname, "chromium"))
  .flatMap((file) => loadScenarioFile(file))
  .map((loaded) => [loaded.source.name, loaded]);
