import { resolve } from "node:path";
import { living, type Patch } from "../../agent/patch.ts";
import { browsers, builtInPatches, findBuiltInPatch, quirkIds, stackPatches } from "../../patches/index.ts";
import { BadInput, type Place, quote } from "../../scenario/bad-input.ts";
import { suggest } from "../../scenario/suggest.ts";
import { loadPatchFile } from "./file.ts";

/** Whether a patch's name is a file's, and not an id. */
export function isPatchPath(name: string): boolean {
  if (/\.[cm]?[jt]s$/.test(name)) return true;
  return /[\\/]/.test(name) && !browsers.some(({ id }) => name.startsWith(`${id}/`));
}

/** Finds patches by id or path. Each file is loaded once. */
export class PatchLoader {
  readonly #files = new Map<string, Promise<Patch>>();

  /** A path is relative to `directory`. `place` is where the user named the patch. */
  async load(name: string | Patch, directory = ".", place?: Place): Promise<Patch> {
    if (typeof name !== "string") return name;
    const builtIn = findBuiltInPatch(name);
    if (builtIn) return builtIn;
    if (!isPatchPath(name)) {
      const hint = suggest(name, [living.id, ...builtInPatches.map(({ id }) => id), ...quirkIds()]);
      throw new BadInput(`there is no built-in patch ${quote(name)}${hint}`, place);
    }
    const file = resolve(directory, name);
    const loading = this.#files.get(file) ?? loadPatchFile(file, place);
    this.#files.set(file, loading);
    return loading;
  }

  async loadAll(names: readonly (string | Patch)[] = []): Promise<Patch[]> {
    const patches = [];
    for (const name of names) patches.push(await this.load(name));
    return stackPatches(patches);
  }
}
