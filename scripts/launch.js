#!/usr/bin/env node
// The installed command. Under another Node than the one that built it, it has no cache and starts more slowly.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { Script } = process.getBuiltinModule("node:vm");

const bundle = new URL("bundle.cjs", import.meta.url);
export const cache = new URL(
  `bundle-${process.version}-${process.platform}-${process.arch}.cache`,
  import.meta.url,
);

export const script = new Script(readFileSync(bundle, "utf8"), {
  filename: fileURLToPath(bundle),
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});

script.runInThisContext()(createRequire(bundle), bundle.href);
