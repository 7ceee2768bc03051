#!/usr/bin/env node
// The installed command: it runs the bundle, with V8's compiled code for it if there is any for this Node.
// It imports nothing, which starts faster, and on a Node that is too old for that it says so.
if (!process.getBuiltinModule) {
  console.error(`error: uasim needs Node.js NODE_RANGE, and this is ${process.versions.node}`);
  process.exit(2);
}
const { existsSync, readFileSync, renameSync, rmSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { Script } = process.getBuiltinModule("node:vm");

// V8 refuses compiled code that was made under other flags. A worker's have sized its heap by now, and are done with.
if (process.argv[2] === "--worker")
  process.getBuiltinModule("node:v8").setFlagsFromString("--max-old-space-size=0 --max-semi-space-size=0");

const bundle = new URL("bundle.cjs", import.meta.url);
const filename = fileURLToPath(bundle);
const cache = filename.replace(/\.cjs$/, `-${process.version}-${process.platform}-${process.arch}.cache`);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });

/** It is saved after a run, so that it has the functions that a run calls and not only the top level. */
function saveCache() {
  const draft = `${cache}.${process.pid}`;
  try {
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, cache);
  } catch {
    // An installation that cannot be written to does without.
    if (existsSync(draft)) rmSync(draft);
  }
}

if (cachedData === undefined && process.argv[2] === "run") process.on("exit", saveCache);
script.runInThisContext()(createRequire(bundle), bundle.href);
