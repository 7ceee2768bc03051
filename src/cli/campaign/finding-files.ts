import { accessSync, constants, existsSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { Hit } from "../../check/campaign/search.ts";
import { isPatchPath } from "../../runner/patches/loader.ts";
import { BadInput, fileFault, quote } from "../../scenario/bad-input.ts";
import type { Scenario } from "../../scenario/types.ts";
import { writeScenario } from "../../scenario/write.ts";
import { holds, type WrittenFile, writeNewFile } from "../write-file.ts";
import { type FindingFile, writeOrKeep } from "./unwritten.ts";

/** So that an hour's search does not end with nowhere to put what it found. */
export function checkWritable(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) throw new Error(`${quote(nearest)} is not a folder`);
    accessSync(nearest, constants.W_OK | constants.R_OK);
  } catch (error) {
    throw new BadInput(`cannot write findings to ${quote(folder)}: ${fileFault(error)}`);
  }
}

function fileName(id: string): string {
  const stem = id
    .replace(/[^a-zA-Z\d]+/g, "-")
    .slice(0, 80)
    .replace(/^-|-$/g, "");
  return `${stem || "finding"}.yaml`;
}

/** A file names a patch file from where it lies itself. */
function withSpecFrom(folder: string, scenario: Scenario): Scenario {
  const spec = scenario.spec?.map((name) => {
    if (!isPatchPath(name)) return name;
    const path = relative(folder, name).replaceAll(sep, "/");
    return path.startsWith("../") ? path : `./${path}`;
  });
  return spec ? { ...scenario, spec } : scenario;
}

/** The finding is on the disk at every moment. A copy that another run left is used where it lies. */
function supersede(old: string, fresh: WrittenFile): WrittenFile {
  if (fresh.isNew) renameSync(fresh.path, old);
  else rmSync(old);
  return fresh.isNew ? { path: old, isNew: true } : fresh;
}

/** The folder of findings: one file for each id. A file that was there before is never changed. */
export class FindingFiles {
  readonly folder: string;
  readonly #written = new Map<string, WrittenFile & { text: string }>();

  /** Throws `BadInput`. The folder is made when there is something to put in it. */
  constructor(folder: string) {
    checkWritable(folder);
    this.folder = folder;
  }

  /** `write`, which gives the text back if it cannot be written. */
  keep(hit: Hit): FindingFile {
    return writeOrKeep(
      () => this.write(hit),
      () => writeScenario(withSpecFrom(".", hit.scenario)),
    );
  }

  /** Writes a finding in place of this run's earlier one with that id, and gives its path. */
  write({ id, scenario }: Hit): string {
    const text = writeScenario(withSpecFrom(this.folder, scenario));
    const earlier = this.#written.get(id);
    if (earlier?.text === text) return earlier.path;
    const fresh = writeNewFile(join(this.folder, fileName(id)), text);
    const isOwn = earlier?.isNew && holds(earlier.path, earlier.text);
    const file = isOwn ? supersede(earlier.path, fresh) : fresh;
    this.#written.set(id, { ...file, text });
    return file.path;
  }
}
