/**
 * Node takes far longer to find and compile uasim's and jsdom's modules than to run a scenario. So the build joins them
 * into a few scripts, and V8's compiled code for each is kept beside it.
 */
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

/** The scripts that are running, by the files for their compiled code. */
const scripts = new Map<string, Script>();
let lacksCache = false;
/** What this process is. Each kind calls other functions, and so has its own caches. */
let role = "";

/** Runs a bundle, and gives its exports. The first to be loaded says what `kind` of process this is. */
export function loadBundle(name: "command" | "library" | "dom", kind: string = name): unknown {
  role ||= kind;
  const filename = fileURLToPath(import.meta.url).replace(/[^/\\]+$/, `${name}.cjs`);
  // The tag stands for V8's version, its flags and the processor's features.
  const cache = filename.replace(/cjs$/, `${role}-${process.version}-${cachedDataVersionTag()}.cache`);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  lacksCache ||= script.cachedDataRejected !== false;
  scripts.set(cache, script);
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(filename), pathToFileURL(filename).href);
  return module.exports;
}

/** Call it after a run, so that the caches have the functions that a run calls. It does nothing if they exist. */
export function saveCodeCaches(): void {
  if (!lacksCache) return;
  lacksCache = false;
  for (const [cache, script] of scripts) {
    const draft = cache.replace(/cache$/, `${process.pid}.cache`);
    try {
      // Threads share a pid. The file comes first, so that an installation that cannot be written to loses no time.
      writeFileSync(draft, "", { flag: "wx" });
    } catch {
      return;
    }
    try {
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, cache);
    } catch {
      rmSync(draft, { force: true });
    }
  }
}
