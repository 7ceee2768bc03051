import { statSync } from "node:fs";
import { resolve } from "node:path";
import { BadInput } from "../scenario/bad-input.ts";
import { emptinessOf, type LoadedScenario, loadScenarioFile } from "../scenario/load.ts";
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

function unlessEmpty(loaded: LoadedScenario): LoadedScenario | Refused {
  const error = emptinessOf(loaded);
  return error ? { file: loaded.source.file, error } : loaded;
}

function scenariosIn(file: string): (LoadedScenario | Refused)[] {
  return orRefused(file, () => loadScenarioFile(file).map(unlessEmpty));
}

function* inTurn(items: readonly (string | LoadedScenario | Refused)[]): Generator<LoadedScenario | Refused> {
  for (const item of items) yield* typeof item === "string" ? scenariosIn(item) : [item];
}

/**
 * The scenarios of files and folders, each file once and as its turn comes. Bad input does not stop the rest.
 * A pipe or a terminal is read at once, since a caller that has begun to catch signals could not be stopped as it waits.
 */
export function scenariosUnder(paths: readonly string[]): Generator<LoadedScenario | Refused> {
  const seen = new Set<string>();
  const found = paths.flatMap((path) => orRefused(path, findScenarioFiles));
  return inTurn(
    found.flatMap((file): (string | LoadedScenario | Refused)[] => {
      if (typeof file !== "string") return [file];
      if (seen.has(resolve(file))) return [];
      seen.add(resolve(file));
      return statSync(file, { throwIfNoEntry: false })?.isFile() ? [file] : scenariosIn(file);
    }),
  );
}

/** The same for a command that needs them all. Throws `BadInput`. */
export function allScenariosUnder(paths: readonly string[]): LoadedScenario[] {
  return Array.from(scenariosUnder(paths), (found) => {
    if ("error" in found) throw found.error;
    return found;
  });
}
