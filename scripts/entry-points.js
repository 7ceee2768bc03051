// What "uasim" and "uasim/model" resolve to: files that load the library, outside a test runner's sandbox if there is one.
import { mkdirSync, writeFileSync } from "node:fs";

const OUTSIDE = '"../package/outside-sandbox.cjs"';

export async function writeEntryPoints() {
  mkdirSync("dist/entry");
  for (const name of ["index", "model-entry"]) {
    const file = `"../${name}.js"`;
    // Node 20 fails to require() a module that another import() is still linking, so one entry loads after the other.
    const imported = `import("../index.js").then(() => import(${file}))`;
    const exported = Object.keys(await import(`../dist/${name}.js`));
    writeFileSync(
      `dist/entry/${name}.cjs`,
      `module.exports = require(${OUTSIDE}).requireOutside(require("node:path").join(__dirname, ${file}));\n`,
    );
    writeFileSync(
      `dist/entry/${name}.js`,
      `import outside from ${OUTSIDE};
const library = outside.isSandboxed ? (await import("./${name}.cjs")).default : await ${imported};
export const { ${exported.join(", ")} } = library;
`,
    );
  }
}
