// The files that package.json names: the command, and one pair for each entry point of the library.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The modules of `src` that are entry points. They are all in one bundle, and so share one copy of the model. */
export const entryNames = Object.values(manifest.exports).flatMap(
  (entry) => /^\.\/dist\/entry\/(.*)\.cjs$/.exec(entry.require ?? "")?.[1] ?? [],
);

export async function writeEntryPoints() {
  mkdirSync("dist/entry");
  for (const name of entryNames) {
    const exported = Object.keys(await import(`../dist/${name}.js`));
    writeFileSync(
      `dist/entry/${name}.cjs`,
      `const { requireOutside } = require("../package/outside-sandbox.cjs");
module.exports = requireOutside(require.resolve("./bundle.cjs"))["${name}"]();
`,
    );
    writeFileSync(
      `dist/entry/${name}.js`,
      `import { createRequire } from "node:module";
export const { ${exported.join(", ")} } = createRequire(import.meta.url)("./${name}.cjs");
`,
    );
  }
  writeFileSync(
    "dist/entry/bundle.cjs",
    `const { loadBundle, saveCodeCaches } = require("../bundle/load.cjs");
process.on("exit", saveCodeCaches);
module.exports = loadBundle("library");
`,
  );

  const { uasim } = manifest.bin;
  writeFileSync(
    uasim,
    readFileSync("scripts/launch.js", "utf8").replace("NODE_RANGE", manifest.engines.node),
  );
  chmodSync(uasim, 0o755);
  // The first run leaves the code cache.
  spawnSync(process.execPath, [uasim, "run", "--trace", "scenarios/basics", "scenarios/deferred"]);
}
