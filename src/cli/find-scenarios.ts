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

function* walk(folder: string, visited: Set<string>): Generator<string> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of readdirSync(folder).sort(byName)) {
    if (SKIPPED.test(name)) continue;
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) yield* walk(path, visited);
    else if (SCENARIO_FILE.test(name)) yield path;
  }
}

/** The file itself, or the scenario files anywhere under the folder. Throws `BadInput` if there are none. */
export function findScenarioFiles(path: string): string[] {
  let files: string[];
  try {
    files = statSync(path).isDirectory() ? [...walk(path, new Set())] : [path];
  } catch (error) {
    throw new BadInput(
      `cannot read ${quote((error as NodeJS.ErrnoException).path ?? path)}: ${fileFault(error)}`,
    );
  }
  if (files.length === 0) throw new BadInput(`there is no .yaml, .yml or .json scenario in ${quote(path)}`);
  return files;
}
