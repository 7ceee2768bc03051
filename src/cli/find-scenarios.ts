import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { BadInput, fileFault, quote } from "../scenario/bad-input.ts";

const SCENARIO_FILE = /\.(ya?ml|json)$/i;
const SKIPPED = /^[._]|^node_modules$|^(package(-lock)?|tsconfig)\.json$|\.schema\.json$/;

/** `9.yaml` goes before `10.yaml`, in any locale. */
function byName(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))) as [
    string,
    string,
  ];
  return Number(left > right) - Number(left < right) || Number(a > b) - Number(a < b);
}

function* walk(folder: string, isWanted: (path: string) => boolean, visited: Set<string>): Generator<string> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of readdirSync(folder).sort(byName)) {
    if (SKIPPED.test(name)) continue;
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) yield* walk(path, isWanted, visited);
    else if (isWanted(path)) yield path;
  }
}

/** The file itself, or the wanted files anywhere under the folder. */
export function findFiles(path: string, isWanted: (path: string) => boolean): string[] {
  try {
    return statSync(path).isDirectory() ? [...walk(path, isWanted, new Set())] : [path];
  } catch (error) {
    throw new BadInput(
      `cannot read ${quote((error as NodeJS.ErrnoException).path ?? path)}: ${fileFault(error)}`,
    );
  }
}

/** The file itself, or the scenario files anywhere under the folder. Throws `BadInput` if there are none. */
export function findScenarioFiles(path: string): string[] {
  const files = findFiles(path, (file) => SCENARIO_FILE.test(file));
  if (files.length === 0) throw new BadInput(`there is no .yaml, .yml or .json scenario in ${quote(path)}`);
  return files;
}
