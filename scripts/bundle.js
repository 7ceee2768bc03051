// Writes the scripts that src/package/bundles.ts loads: the command, the library, and the packages that only pages need.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { build } from "esbuild";
import { entryNames } from "./entry-points.js";

const OUT = "dist/bundle";
const require = createRequire(import.meta.url);

/** These stay in node_modules. Few runs need them, and they are CommonJS, which `require()` loads safely at any time. */
const EXTERNAL = /^(@babel\/parser|adm-zip|canvas|esbuild|jiti|puppeteer-core|undici)(\/|$)/;
/** These come from the `dom` bundle, so that a run without pages does not read them. */
const FOR_PAGES =
  /^(@exodus\/bytes\/(encoding|multi-byte|single-byte)\.js|acorn|html-encoding-sniffer|lru-cache|parse5|whatwg-url)$/;

const isOurs = (path) => !path.includes("node_modules");
const posixPath = (path) => path.replaceAll(sep, "/");
const inOrder = (a, b) => (a < b ? -1 : 1);
const lazyTable = (names, pathOf = (name) => name) =>
  `{ ${names.map((name) => `${JSON.stringify(name)}: () => require(${JSON.stringify(pathOf(name))})`).join()} }`;

/** The packages that the command and the library ask of the `dom` bundle. */
const askedOfDom = new Set();

function ourModules(isExternal) {
  return {
    name: "uasim",
    setup(bundler) {
      bundler.onResolve({ filter: /\/bundles\.js$/ }, () => ({ path: "./load.cjs", external: true }));
      bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
        if (isExternal(path)) return { external: true };
        return isOurs(importer) && FOR_PAGES.test(path) ? { path, namespace: "dom" } : undefined;
      });
      bundler.onLoad({ filter: /^/, namespace: "dom" }, ({ path }) => {
        askedOfDom.add(path);
        const files = `require("./page/jsdom/files.js")`;
        return { contents: `module.exports = ${files}.requirePackage("${path}");`, resolveDir: "dist" };
      });
      bundler.onLoad({ filter: /page.jsdom.files\.js$/ }, () => ({
        contents: `import { loadBundle } from "../../package/bundles.js";
          export const { definitionOf, requirePackage } = loadBundle("dom");`,
      }));
      // A module that looks for files beside itself must still find them.
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
        const source = isOurs(path) ? readFileSync(path, "utf8") : "";
        if (!source.includes("import.meta.url")) return undefined;
        const home = JSON.stringify(posixPath(relative(OUT, path)));
        return {
          contents: `const moduleUrl = new (require("node:url").URL)(${home}, bundleUrl).href;${source}`,
        };
      });
    },
  };
}

/** The ES modules of css-tree read their data from files as they run, and its CommonJS modules do not. */
const oneCssTree = {
  name: "css-tree",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^css-tree/ }, ({ path }) => ({ path: require.resolve(path) })),
};

/** It has the exports of src/page/jsdom/files.ts. jsdom's own files go in as they are, since esbuild renames classes. */
async function bundleDom() {
  const { changedSource, parameters } = await import("../dist/page/jsdom/changes.js");
  const root = dirname(require.resolve("jsdom"));
  const files = readdirSync(root, { recursive: true })
    .map(posixPath)
    .filter((path) => path.endsWith(".js") && path !== "api.js")
    .sort(inOrder)
    .map((path) => [path, changedSource(path, readFileSync(join(root, path), "utf8"))]);
  const required = files.flatMap(([, source]) => source.match(/(?<=\brequire\(")[^."][^"]*/g) ?? []);
  const packages = [...new Set([...required, ...askedOfDom])].sort(inOrder);
  const definitions = files.map(([path, source]) => `"${path}"(${parameters.join()}) {${source}\n}`);
  const contents = `const packages = ${lazyTable(packages)};
    module.exports = { definitionOf: (path) => jsdomFiles[path], requirePackage: (name) => packages[name]() };`;
  return [
    root,
    ...(await bundle("dom", contents, oneCssTree, `const jsdomFiles = { ${definitions.join()} };`)),
  ];
}

/** Gives the paths of the files that went into it. */
async function bundle(name, contents, plugin, prologue = '"use strict";') {
  const { metafile, outputFiles } = await build({
    stdin: { contents, resolveDir: "dist" },
    write: false,
    bundle: true,
    format: "cjs",
    platform: "node",
    mainFields: ["module", "main"],
    supported: { "dynamic-import": false },
    external: ["canvas", "undici"],
    define: { "import.meta.url": "moduleUrl" },
    logOverride: { "empty-import-meta": "error" },
    minifyWhitespace: true,
    legalComments: "none",
    lineLimit: 200,
    metafile: true,
    plugins: [plugin],
  });
  // V8 keeps an ASCII script in half the room. esbuild escapes all but regular expressions and tagged templates.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = `(function (module, require, bundleUrl) { ${prologue}\n${outputFiles[0].text}})`;
  writeFileSync(`${OUT}/${name}.cjs`, text.replace(/[^\0-\x7f]/g, escape));
  return Object.keys(metafile.inputs);
}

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

export async function writeBundles() {
  await build({
    entryPoints: ["dist/package/bundles.js"],
    outfile: `${OUT}/load.cjs`,
    format: "cjs",
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
  const isExternal = (path) => isBuiltin(path) || EXTERNAL.test(path);
  const inputs = [
    ...(await bundle("command", 'import "./cli/main.js";', ourModules(isExternal))),
    // Users' properties run in their own fast-check.
    ...(await bundle(
      "library",
      `module.exports = ${lazyTable(entryNames, (name) => `./${name}.js`)};`,
      ourModules((path) => isExternal(path) || path === "fast-check"),
    )),
    ...(await bundleDom()),
  ];
  writeFileSync(`${OUT}/licences.txt`, licences(inputs.map(posixPath)).join("\n"));
}
