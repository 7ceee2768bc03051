import { resolve } from "node:path";
import type { Patch } from "../agent/patch.ts";
import { builtInPatches } from "../patches/index.ts";
import { BadInput, type Place, quote } from "./bad-input.ts";
import { limits } from "./limits.ts";
import { readLimited } from "./load/files.ts";
import { decodeSource } from "./load/source-text.ts";
import { suggest } from "./suggest.ts";

/** What a user's patch gets for `uasim` and `uasim/model`: the very modules that are running. */
async function ownModules(): Promise<Record<string, unknown>> {
  return { uasim: await import("../index.ts"), "uasim/model": await import("../model.ts") };
}

function isPatch(value: unknown): value is Patch {
  return typeof (value as Partial<Patch> | undefined)?.id === "string";
}

async function importPatch(file: string, place: Place | undefined): Promise<Patch> {
  const { text } = decodeSource(file, readLimited(file, limits.fileBytes, place));
  const { createJiti } = await import("jiti");
  const jiti = createJiti(file, { virtualModules: await ownModules(), fsCache: false, moduleCache: false });
  let exported: { default?: unknown };
  try {
    exported = (await jiti.evalModule(text, {
      filename: file,
      async: true,
      forceTranspile: true,
    })) as typeof exported;
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\s+/g, " ").trim();
    throw new BadInput(`cannot load the patch ${quote(file)}: ${cause}`, place);
  }
  if (isPatch(exported.default)) return exported.default;
  throw new BadInput(`${quote(file)} must end in: export default definePatch({ id, summary, … })`, place);
}

/** Finds patches by id or path. Each file is loaded once. */
export class PatchLoader {
  readonly #files = new Map<string, Promise<Patch>>();

  /** A path is relative to `directory`. `place` is where the user named the patch. */
  async load(name: string | Patch, directory = ".", place?: Place): Promise<Patch> {
    if (typeof name !== "string") return name;
    const builtIn = builtInPatches.find(({ id }) => id === name);
    if (builtIn) return builtIn;
    if (!/[\\/]|\.[cm]?[jt]s$/.test(name)) {
      const hint = suggest(
        name,
        builtInPatches.map(({ id }) => id),
      );
      throw new BadInput(`there is no built-in patch ${quote(name)}${hint}`, place);
    }
    const file = resolve(directory, name);
    const loading = this.#files.get(file) ?? importPatch(file, place);
    this.#files.set(file, loading);
    return loading;
  }

  async loadAll(names: readonly (string | Patch)[] = []): Promise<Patch[]> {
    const patches = [];
    for (const name of names) patches.push(await this.load(name));
    return patches;
  }
}
