// Node takes far longer to find and link the command line's several hundred modules than to run a
// scenario, so the command is bundled. The library stays as the compiler wrote it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build } from "esbuild";

const OUT = "dist/cli";

/** What every `uasim run` loads. All other packages are loaded from node_modules, when they are needed. */
const BUNDLED =
  /^(commander|yaml|zod|xstate|css-select|tldts|structured-headers|whatwg-mimetype|tough-cookie|http-cache-semantics|whatwg-url\/lib\/url-state-machine\.js)(\/|$)/;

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
      const home = JSON.stringify(relative(OUT, path).replaceAll(sep, "/"));
      return {
        contents: readFileSync(path, "utf8").replaceAll(
          "import.meta.url",
          `new URL(${home}, import.meta.url).href`,
        ),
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
    outdir: OUT,
    allowOverwrite: true,
    chunkNames: "bundle-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    lineLimit: 200,
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
    plugins: [plugin],
  });
  writeFileSync(`${OUT}/bundle-licences.txt`, licences(Object.keys(metafile.inputs)).join("\n"));
}
