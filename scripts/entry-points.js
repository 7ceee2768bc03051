// Node resolves "uasim" to the library itself, by the "node-addons" condition that only it has. A test runner's
// resolver gets these files, which load the library outside the runner's sandbox if it has one.
import { mkdirSync, writeFileSync } from "node:fs";

const OUTSIDE = '"../package/outside-sandbox.cjs"';

export async function writeEntryPoints() {
  mkdirSync("dist/entry");
  for (const name of ["index", "model-entry"]) {
    const file = `"../${name}.js"`;
    const exported = Object.keys(await import(`../dist/${name}.js`));
    writeFileSync(
      `dist/entry/${name}.cjs`,
      `module.exports = require(${OUTSIDE}).requireOutside(require("node:path").join(__dirname, ${file}));\n`,
    );
    writeFileSync(
      `dist/entry/${name}.js`,
      `import outside from ${OUTSIDE};
const library = outside.isSandboxed ? (await import("./${name}.cjs")).default : await import(${file});
export const { ${exported.join(", ")} } = library;
`,
    );
  }
}
