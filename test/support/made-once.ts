// In tests this stands in for src/package/built.ts. Some of what the build writes takes seconds to make from the
// sources, so the first process of a run that needs it leaves it for the others.
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

/** Vitest calls this before it starts its workers, and its result at the end. */
export function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "uasim-made-"));
  project.provide("madeFolder", folder);
  return () => rmSync(folder, { recursive: true });
}

export function builtOrMade(file, make) {
  async function load() {
    const { inject } = await import("vitest");
    const path = join(inject("madeFolder"), basename(file.pathname));
    if (!existsSync(path)) {
      writeFileSync(`${path}.${process.pid}`, JSON.stringify(await make()));
      renameSync(`${path}.${process.pid}`, path);
    }
    return JSON.parse(readFileSync(path, "utf8"));
  }
  let loading;
  return () => (loading ??= load());
}
