// Node takes far longer to find and compile the command line's several hundred modules than to run a
// scenario. So the command is one script, with V8's compiled code beside it. The library is left as it is.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build } from "esbuild";

const OUT = "dist/cli";

/** What every `uasim run` or search loads. All other packages are loaded from node_modules, when they are needed. */
const BUNDLED =
  /^(@exodus\/bytes\/encoding-lite\.js|mime|commander|fast-check|yaml|zod|xstate|css-select|tldts|structured-headers|whatwg-mimetype|data-urls|tough-cookie|urlpattern-polyfill|whatwg-url\/lib)(\/|$)/;

const isOurs = (path) => !path.includes("node_modules");

const plugin = {
  name: "uasim",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer }) =>
      isOurs(importer) && !BUNDLED.test(path) ? { external: true } : undefined,
    );
    // A module that looks for files beside itself must still find them.
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!isOurs(path)) return undefined;
      const source = readFileSync(path, "utf8");
      const home = JSON.stringify(relative(OUT, path).replaceAll(sep, "/"));
      return {
        contents: source.includes("import.meta.url")
          ? `const moduleUrl = new URL(${home}, bundleUrl).href;${source}`
          : source,
      };
    });
  },
};

function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) => `# ${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`,
      ),
  );
}

export async function bundleCommandLine() {
  const { metafile } = await build({
    entryPoints: [`${OUT}/main.js`],
    outfile: `${OUT}/bundle.cjs`,
    bundle: true,
    format: "cjs",
    platform: "node",
    mainFields: ["module", "main"],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "moduleUrl" },
    logOverride: { "empty-import-meta": "error" },
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (require, bundleUrl) { "use strict";' },
    footer: { js: "})" },
    metafile: true,
    plugins: [plugin],
  });
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(
    `${OUT}/main.js`,
    readFileSync("scripts/launch.js", "utf8").replace("NODE_RANGE", engines.node),
  );
  // The first run leaves the code cache.
  spawnSync(process.execPath, [`${OUT}/main.js`, "run", "--trace", "scenarios/basics", "scenarios/deferred"]);
  writeFileSync(`${OUT}/bundle-licences.txt`, licences(Object.keys(metafile.inputs)).join("\n"));
}
