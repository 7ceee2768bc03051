import { resolve } from "node:path";
import { BadInput } from "../scenario/bad-input.ts";
import { type LoadedScenario, loadScenarioFile } from "../scenario/load.ts";
import { findScenarioFiles } from "./find-scenarios.ts";

/** A path that gave no scenario, and why. */
export interface Refused {
  readonly file: string;
  readonly error: BadInput;
}

function orRefused<Item>(file: string, read: (file: string) => Item[]): (Item | Refused)[] {
  try {
    return read(file);
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    return [{ file, error }];
  }
}

/** The scenarios of files and folders, each file once and as its turn comes. Bad input does not stop the rest. */
export function* scenariosUnder(paths: readonly string[]): Generator<LoadedScenario | Refused> {
  const seen = new Set<string>();
  for (const found of paths.flatMap((path) => orRefused(path, findScenarioFiles))) {
    if (typeof found !== "string") yield found;
    else if (!seen.has(resolve(found))) {
      seen.add(resolve(found));
      yield* orRefused(found, loadScenarioFile);
    }
  }
}

/** The same for a command that needs them all. Throws `BadInput`. */
export function allScenariosUnder(paths: readonly string[]): LoadedScenario[] {
  return Array.from(scenariosUnder(paths), (found) => {
    if ("error" in found) throw found.error;
    return found;
  });
}
