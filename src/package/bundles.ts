/**
 * Node takes far longer to find and compile uasim's and jsdom's modules than to run a scenario. So the build joins them
 * into a few scripts, and V8's compiled code for each is kept beside it.
 */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { cachedDataVersionTag, deserialize, serialize } from "node:v8";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";

/** The scripts that are running, by the files for their compiled code. */
const scripts = new Map<string, Script>();
let lacksCache = false;
/** What this process is. Each kind calls other functions, and so has its own caches. */
let role = "";

function beside(name: string): string {
  return join(dirname(fileURLToPath(import.meta.url)), name);
}

/** Runs a bundle, and gives its exports. The first to be loaded says what `kind` of process this is. */
export function loadBundle(name: "command" | "library" | "dom", kind: string = name): unknown {
  role ||= kind;
  const filename = beside(`${name}.cjs`);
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

/** No reader ever sees a part of the file. An installation that cannot be written to does without it. */
function save(file: string, make: () => Uint8Array): void {
  const draft = file.replace(/cache$/, `${process.pid}-${threadId}.cache`);
  try {
    // The file comes first, so that no time is lost on what cannot be kept.
    writeFileSync(draft, "");
    writeFileSync(draft, make());
    renameSync(draft, file);
  } catch {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** Call it after a run, so that the caches have the functions that a run calls. It does nothing if they exist. */
export function saveCodeCaches(): void {
  if (!lacksCache) return;
  lacksCache = false;
  // A search changes V8's flags as it starts. What it saved under the earlier tag, every later process would refuse.
  const ending = `-${cachedDataVersionTag()}.cache`;
  for (const [cache, script] of scripts)
    if (cache.endsWith(ending)) save(cache, () => script.createCachedData());
}

/**
 * Keeps plain data that was made of a text for later processes, beside the bundles, so that it goes when they change.
 * There are 256 files at most, each with the latest of the texts whose hashes start alike.
 */
export function keptOnDisk<Value>(text: string, make: () => Value): Value {
  if (role === "") return make();
  const hash = createHash("sha256").update(text).digest();
  const file = beside(`made-${hash.toString("hex", 0, 1)}.cache`);
  try {
    const kept = readFileSync(file);
    if (hash.equals(kept.subarray(0, hash.length))) return deserialize(kept.subarray(hash.length));
  } catch {
    // There is none yet, or it is from a later Node.
  }
  const value = make();
  save(file, () => Buffer.concat([hash, serialize(value)]));
  return value;
}
